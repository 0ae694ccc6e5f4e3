#pragma once

#include <vector>

#include "model/junctions.hpp"
#include "model/plan.hpp"

namespace contraflow {

/// The units of a reversal, so that corridors begin and end where police can turn traffic. A stretch is the
/// roads from one such place to the next, or as many of them in a row as may be reversed alike.
class Stretches {
 public:
  Stretches(const Network& network, const Junctions& junctions);

  std::size_t count() const { return legs_.size(); }
  std::size_t index_of(RoadId road) const { return index_[road]; }

  /// The legs of the stretch that holds this road, end to end.
  const std::vector<Leg>& around(RoadId road) const { return legs_[index_[road]]; }

  /// Calls set(road, direction) for each road of this one's stretch, with the direction that goes with its
  /// own.
  template <typename Set>
  void for_stretch(RoadId road, Direction direction, Set set) const {
    const bool along = forward_[road] == (direction == Direction::ab);
    for (const Leg leg : around(road))
      set(leg.road, direction == Direction::unchanged ? direction : direction_of(along ? leg : leg.back()));
  }

  /// The plan, with each reversal carried on to the ends of its stretch.
  Reversals completed(const Reversals& plan) const;

 private:
  std::vector<std::vector<Leg>> legs_;
  IdVector<RoadId, std::uint32_t> index_;
  std::vector<bool> forward_;  ///< Whether its stretch drives a road from a to b.
};

}  // namespace contraflow
