#pragma once

#include "model/result.hpp"

namespace contraflow::solver {

/// Every approach from which a driver could enter a corridor against its new direction. Where such an
/// approach has no other way on, it is closed in advance too, at its last way off. No route needs a turn that
/// they stop.
std::vector<RoadBlock> barriers_for(const Scenario& scenario, const Reversals& plan,
                                    const std::vector<Corridor>& corridors, const FlowHistory& traffic);

}  // namespace contraflow::solver
