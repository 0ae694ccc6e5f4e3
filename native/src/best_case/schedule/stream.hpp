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

}  // namespace contraflow::solver
