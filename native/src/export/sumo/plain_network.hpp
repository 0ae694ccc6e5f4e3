#pragma once

#include <set>

#include "export/sumo/netconvert.hpp"
#include "export/sumo/stage.hpp"

namespace contraflow::sumo {

/// An edge for each open direction of each road, named as in the plan's routes, with the right of way,
/// signals and officers of our own simulation. `no_zippers` are the ids of junctions where SUMO cannot have
/// streams take turns.
PlainNetwork plain_network(const Stage& stage, const std::set<std::string>& no_zippers);

}  // namespace contraflow::sumo
