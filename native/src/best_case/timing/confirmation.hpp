// Confirming is needed: where trips are long and queues short, the first cut can be 7% low. A detour of less
// than half a layer counts for nothing, so a confirmed time can still be about 1% short.
#pragma once

#include "base/monitor.hpp"
#include "best_case/timing/evacuation_time.hpp"

namespace contraflow::solver {

/// Static cuts then miss much of what is late.
inline bool has_long_trips(const TravelTimes& times, double evacuation_ticks) {
  return static_cast<double>(times.farthest_source) > evacuation_ticks / 3;
}

/// Raises an estimate until a flow over time confirms that everyone gets out by then.
EvacuationTime confirm_time(const RoadGraph& graph, const Rates& rates, EvacuationTime estimate,
                            Volume allowance = 0, const Monitor& monitor = {});

/// The time, or that of the suspect if it needs longer. For a plain graph.
EvacuationTime with_suspect(const RoadGraph& graph, const Rates& rates, EvacuationTime time,
                            const Area& suspect, Volume allowance);

/// About how many copies of the vertices one such flow has: a measure of its cost.
std::size_t copies_to_confirm(const RoadGraph& graph, const TravelTimes& times, Ticks horizon);

/// The evacuation time in continuous time, with perfect routing.
inline EvacuationTime evacuation_time(const RoadGraph& graph, const Rates& rates, Volume allowance = 0,
                                      const Monitor& monitor = {}) {
  return confirm_time(graph, rates, estimate_time(graph, rates, allowance), allowance, monitor);
}

/// An area of a plain graph that cannot be out by the horizon, if one rough flow over time shows any.
Area late_area(const RoadGraph& graph, const Rates& rates, Ticks horizon, Volume allowance,
               const Monitor& monitor);

/// Per vertex, the volume that cannot be out before its roads shut for good, in one of the ways to get the
/// most out. Empty if every source keeps a way out. Every source must have one at first.
PerVertex<Volume> cut_off_volumes(const RoadGraph& graph, const Rates& rates, const Monitor& monitor);

}  // namespace contraflow::solver
