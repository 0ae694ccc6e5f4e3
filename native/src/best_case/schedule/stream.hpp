#pragma once

#include <optional>
#include <vector>
#include "best_case/schedule/catchments.hpp"

namespace contraflow::solver {

/// A slice of time on the exits' clock: a vehicle's slot is when it would arrive if it took the quickest
/// way from where it is. Along that way its slot stays the same, and only a detour moves it on.
using Slot = std::int32_t;

/// An arc that a share of a stream's vehicles enters, with so long still to drive.
struct Passage {
  Arc arc;
  float share;
  Ticks ahead;
};

/// A way from a catchment to an exit, and the vehicles that should take it.
struct Stream {
  CatchmentId source;
  std::vector<Arc> arcs;          ///< From the root on.
  std::vector<Passage> passages;  ///< Those arcs, and the ones by which the homes reach them.
  Ticks trip = 0;                 ///< Of the home that takes longest.
  double volume = 0;
  double due = 0;  ///< When the source's district can be out, in ticks.

  Ticks trip_from_root() const { return passages.front().ahead; }
};

/// How a member of a catchment gets onto a way from its root. That may lead back past it.
struct Approach {
  Ticks trip = 0;
  std::optional<std::uint32_t> joins;  ///< The first arc that it takes of the way, if it lies on that.
};

std::vector<Approach> approaches_to(const RoadGraph& graph, const Catchment& catchment,
                                    const std::vector<Arc>& way);

/// It has no vehicles on it.
Stream stream_on(const RoadGraph& graph, const Catchments& catchments, CatchmentId source,
                 std::vector<Arc> way);

/// The way that follows one arc from each vertex until there is none.
Stream stream_along(const RoadGraph& graph, const PerVertex<Arc>& first_arcs, const Catchments& catchments,
                    CatchmentId source);

/// The streams of each catchment follow each other.
template <typename Kind>
struct Streams {
  Catchments catchments;
  std::vector<Kind> all;
};

/// Flags the arcs that can fill up. The rest get all their traffic from, or give it all to, a narrower one.
PerArc<std::uint8_t> arcs_that_can_fill(const RoadGraph& graph, const Rates& rates);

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
