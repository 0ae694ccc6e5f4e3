#pragma once

#include <vector>

#include "best_case/schedule/stream.hpp"

namespace contraflow::solver {

/// A steady rate of arrivals over the slots from `begin` up to `end`.
struct Block {
  Slot begin = 0;
  Slot end = 0;
  double rate = 0;

  double size() const { return rate * (end - begin); }
};

/// How many more vehicles a source has ready, slot by slot, after those that are booked from it.
class Readiness {
 public:
  /// Slot 0 sets off at `first_leaves`. Nothing will be asked beyond `slots`.
  Readiness(const RoadGraph& graph, const Catchment& source, const Schedule& booked, Ticks first_leaves,
            Ticks slot_length, Slot slots);

  /// Whether any vehicle could still leave in that slot.
  bool has_any(Slot slot) const { return least_from_[slot] > 0; }

  /// As much of a block as is ready in time: it may start later, and be thinner.
  Block part_of(const Block& block) const;

  void take(const Block& block);

 private:
  void find_least();

  std::vector<double> unbooked_;    ///< What may have left by the end of each slot, in a rate for a slot.
  std::vector<double> least_from_;  ///< The least of that from each slot on.
};

}  // namespace contraflow::solver
