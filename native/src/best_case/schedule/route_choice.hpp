#pragma once

#include <vector>

#include "base/monitor.hpp"
#include "best_case/schedule/stream.hpp"

namespace contraflow::solver {

/// Shares every source's vehicles among ways out, to be sent at even rates: so that the bottlenecks finish
/// together, every district is out as early as it can be, and there is no more driving than that takes.
/// Far sources come first in the result. The graph must have a source.
Streams<Stream> even_streams(const RoadGraph& graph, const Rates& rates, const TravelTimes& times,
                             double evacuation_ticks, const Monitor& monitor);

}  // namespace contraflow::solver
