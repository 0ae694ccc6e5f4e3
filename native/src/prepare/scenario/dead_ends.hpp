// Dead ends and enclaves beyond the zone. They are exits only for those who have no other way out.
#pragma once

#include <vector>

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"
#include "prepare/scenario/outside_roads.hpp"

namespace contraflow::io {

/// Call it once the other exits are in place. `starts` are the boundary nodes of the components with no safe
/// node. None becomes an exit if anyone who has a better way could drive to it, so no solver and no simulated
/// driver needs to know what a dead end is.
void exit_into_dead_ends(RoadMap& map, const OutsideRoads& outside, const std::vector<NodeId>& starts,
                         Remarks& remarks);

struct DeadEndCount {
  double vehicles = 0;  ///< The evacuees who can drive to such an exit.
  double overflow = 0;  ///< Those of them who do not fit on the roads beyond.
};

DeadEndCount count_in_dead_ends(const Network& network);

}  // namespace contraflow::io
