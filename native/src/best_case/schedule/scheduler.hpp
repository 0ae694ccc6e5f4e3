// A schedule that just misses a closure must wait for the road to open, and can then be much slower than
// perfect routing.
#pragma once

#include <vector>
#include "base/monitor.hpp"
#include "best_case/network/road_graph.hpp"
#include "best_case/schedule/stream.hpp"

namespace contraflow::solver {

/// Routes and departures on exact travel times, within every capacity, with every district out about as early
/// as it can be. `evacuation_ticks` is the evacuation time, or an estimate. Every source must have a way out
/// at first. It leaves out the vehicles that it cannot place before their roads shut for good or their
/// shelters fill.
Schedule make_schedule(const RoadGraph& graph, const Rates& rates, double evacuation_ticks,
                       const Monitor& monitor = {});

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

/// Shares every source's vehicles among ways out, to be sent at even rates: so that the bottlenecks finish
/// together, every district is out as early as it can be, and there is no more driving than that takes.
/// Far sources come first in the result. The graph must have a source.
Streams<Stream> even_streams(const RoadGraph& graph, const Rates& rates, const TravelTimes& times,
                             double evacuation_ticks, const Monitor& monitor);

}  // namespace contraflow::solver
