#pragma once

#include <vector>

#include "base/monitor.hpp"
#include "best_case/network/road_graph.hpp"

namespace contraflow::solver {

/// A steady rate is counted as the volume that passes in this time. That is finer than a Rate, since a source
/// may hold a fraction of a vehicle.
constexpr Ticks kSteadySpan = 1024;

/// The steady rate that sends this volume in this many ticks, rounded down.
inline Volume steady_rate(Volume volume, double ticks) {
  return static_cast<Volume>(
      std::min(static_cast<double>(volume) / ticks * static_cast<double>(kSteadySpan), 1e13));
}

/// For each source, in the graph's order, the ticks that it needs at a steady rate if roads took no time to
/// drive: the longest as short as can be, then the next longest, and so on. All those rates fit the
/// capacities together, which are steady rates too. `guess` is about the longest, and matters only to speed.
std::vector<double> clearing_times(const RoadGraph& graph, const PerArc<Volume>& capacities, double guess,
                                   const Monitor& monitor);

}  // namespace contraflow::solver
