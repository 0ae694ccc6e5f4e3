// A schedule that just misses a closure must wait for the road to open, and can then be much slower than
// perfect routing.
#pragma once

#include "base/monitor.hpp"
#include "best_case/network/road_graph.hpp"

namespace contraflow::solver {

/// Routes and departures on exact travel times, within every capacity, with every district out about as early
/// as it can be. `evacuation_ticks` is the evacuation time, or an estimate. Every source must have a way out
/// at first. It leaves out the vehicles that it cannot place before their roads shut for good or their
/// shelters fill.
Schedule make_schedule(const RoadGraph& graph, const Rates& rates, double evacuation_ticks,
                       const Monitor& monitor = {});

}  // namespace contraflow::solver
