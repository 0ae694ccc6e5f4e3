#include "simulate/scorer.hpp"

#include <algorithm>

namespace contraflow::simulation {

// For a goal of 90% the tail runs from 78% to 97%, and for one of 100% from 97%.
Scorer::Scorer(double vehicles, std::size_t packets, double goal)
    : tail_from_(std::max(0.0, goal - std::clamp(1.2 * (1 - goal), 0.03, 0.12))),
      tail_to_(goal + 0.7 * std::min(0.1, 1 - goal)) {
  score_.vehicles = vehicles;
  arrivals_.reserve(packets);
}

double Scorer::in_tail(double before, double after, double all) const {
  return std::max(0.0, std::min(after, tail_to_ * all) - std::max(before, tail_from_ * all));
}

void Scorer::add(const Trip& trip, double now_s) {
  if (trip.margin_min < 0) score_.caught += trip.vehicles;
  if (!trip.exit) {
    score_.left_behind += trip.vehicles;
    return;
  }
  score_.margin_min = std::min(score_.margin_min, trip.margin_min);
  score_.min_100 = std::max(score_.min_100, trip.end_min);
  if (trip.vehicles == 0) return;
  arrivals_.emplace_back(trip.end_min, trip.vehicles);
  tail_so_far_s_ += now_s * in_tail(out_, out_ + trip.vehicles, score_.vehicles - score_.left_behind);
  out_ += trip.vehicles;
}

Score Scorer::best_possible(double now_s) const {
  Score best = score_;
  const double all = score_.vehicles - score_.left_behind;
  if (all > 0) best.tail_min = (tail_so_far_s_ + now_s * in_tail(out_, all, all)) / in_tail(0, all, all) / 60;
  return best;
}

Score Scorer::close() && {
  std::sort(arrivals_.begin(), arrivals_.end());
  double before = 0;
  for (const auto& [minute, vehicles] : arrivals_) {
    if (before < (0.9 - 1e-9) * out_) score_.min_90 = minute;
    score_.tail_min += minute * in_tail(before, before + vehicles, out_) / in_tail(0, out_, out_);
    before += vehicles;
  }
  return score_;
}

}  // namespace contraflow::simulation
