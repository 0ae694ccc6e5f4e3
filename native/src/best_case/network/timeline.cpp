#include "best_case/network/timeline.hpp"

#include <set>

namespace contraflow::solver {

Timeline::Timeline(const std::vector<Closure>& closures, Ticks drive) {
  const auto start_of = [&](const Closure& closure) {
    return ticks_of_seconds(60 * closure.start_min) - drive;
  };
  const auto end_of = [](const Closure& closure) {
    return closure.end_min == Closure::kForGood ? kNever : ticks_of_seconds(60 * closure.end_min);
  };
  std::set<Ticks> changes{-kNever};
  for (const Closure& closure : closures) changes.insert({start_of(closure), end_of(closure)});
  changes.erase(kNever);
  for (const Ticks time : changes) {
    double share = 1;
    for (const Closure& closure : closures) {
      if (start_of(closure) <= time && time < end_of(closure)) share = std::min(share, closure.factor);
    }
    steps_.push_back({time, share});
  }
}

Ticks Timeline::open_between(Ticks from, Ticks to) const {
  double open = 0;
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    const Ticks overlap = std::min(to, end_of(i)) - std::max(from, steps_[i].from);
    if (overlap > 0) open += steps_[i].share * static_cast<double>(overlap);
  }
  return ticks_up(open);
}

double Timeline::least_between(Ticks from, Ticks to) const {
  double least = 1;
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    if (steps_[i].from < to && from < end_of(i)) least = std::min(least, steps_[i].share);
  }
  return least;
}

}  // namespace contraflow::solver
