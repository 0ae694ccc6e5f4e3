// Each slot counts those ready at its start against those booked by its end, so the limit holds in between.
#include "best_case/schedule/readiness.hpp"

namespace contraflow::solver {

Readiness::Readiness(const RoadGraph& graph, const Catchment& source, const Schedule& booked,
                     Ticks first_leaves, Ticks slot_length, Slot slots) {
  const auto length = static_cast<double>(slot_length);
  const auto slots_until = [&](double minute) {
    return (minute * kTicksPerMinute - static_cast<double>(first_leaves)) / length;
  };
  for (const Route& route : booked) {
    for (const Departure& departure : route.departures)
      slots = std::max(slots, static_cast<Slot>(std::ceil(slots_until(departure.end_min))));
  }
  // The change, from each slot to the next, in what sets off in it.
  std::vector<double> changes(slots + 2);
  const auto change_at = [&](double at, double rate) {
    const auto slot = static_cast<Slot>(std::clamp<double>(std::floor(at), 0, slots));
    const double late = std::min(at - slot, 1.0);
    changes[slot] += rate * (1 - late);
    changes[slot + 1] += rate * late;
  };
  for (const Route& route : booked) {
    for (const Departure& departure : route.departures) {
      const double rate = departure.vehicles * kVolumePerVehicle /
                          ((departure.end_min - departure.start_min) * kTicksPerMinute);
      change_at(slots_until(departure.start_min), rate);
      change_at(slots_until(departure.end_min), -rate);
    }
  }
  // Once all are ready, no rounding may keep the last of them at home.
  unbooked_.assign(slots, kUnlimited);
  double leaving = 0;
  double left = 0;
  for (Slot i = 0; i < slots; ++i) {
    const double ready = source.ready_by(graph, first_leaves + i * slot_length);
    if (ready == 1) break;
    leaving += changes[i];
    left += leaving;
    unbooked_[i] = ready * source.volume / length - left;
  }
  find_least();
}

void Readiness::find_least() {
  least_from_ = unbooked_;
  for (std::size_t i = unbooked_.size(); i-- > 1;)
    least_from_[i - 1] = std::min(least_from_[i - 1], least_from_[i]);
}

Block Readiness::part_of(const Block& block) const {
  Block best;
  // The starts that are tried lie closest together at the two ends.
  const Slot slots = block.end - block.begin;
  for (Slot delay = 0; delay < slots; delay += 1 + std::min(delay, slots - delay - 1) / 2) {
    Block part{block.begin + delay, block.end, block.rate};
    if (part.size() <= best.size()) break;
    for (Slot i = part.begin; i < part.end; ++i)
      part.rate = std::min(part.rate, least_from_[i] / (i + 1 - part.begin));
    if (part.size() > best.size()) best = part;
  }
  return best;
}

void Readiness::take(const Block& block) {
  for (Slot i = block.begin; i < static_cast<Slot>(unbooked_.size()); ++i)
    unbooked_[i] -= block.rate * (std::min(i + 1, block.end) - block.begin);
  find_least();
}

}  // namespace contraflow::solver
