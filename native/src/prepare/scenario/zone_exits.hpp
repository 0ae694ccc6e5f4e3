#pragma once

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"
#include "import/map/zone.hpp"
#include "model/plan.hpp"

namespace contraflow::io {

/// Splits the roads where they cross the zone's edge, so that each is either inside or outside.
void split_at_edge(RoadMap& map, const Zone& zone);

/// After split_at_edge(): a flag per road.
std::vector<bool> roads_inside(const RoadMap& map, const Zone& zone);

/// After split_at_edge(): makes a provisional exit of every node where a road leaves the zone, so that nobody
/// is placed there. Returns the nodes that were not exits before.
std::vector<NodeId> exit_at_edge(RoadMap& map, const Zone& zone);

/// Once the people and the closures are in place: moves each provisional exit out to where the roads can no
/// longer cause a queue, limits it to what a dead end holds, or removes it. Then drops the other outside
/// roads.
void lead_exits_to_safety(RoadMap& map, const Zone& zone, const std::vector<NodeId>& at_edge,
                          Remarks& remarks);

/// Whether lead_exits_to_safety() kept the road outside the zone, with no travel time, in this run or an
/// earlier one.
bool is_beyond_zone(const RoadMap& map, const Road& road);

/// Gives such roads the speed of their class again, for an earlier plan that gets a new zone.
void restore_outside_times(RoadMap& map);

/// Warns of reversals beyond the zone, and of each that runs to the edge of the road data.
void check_corridor_ends(const RoadMap& map, const Reversals& plan, Remarks& remarks);

}  // namespace contraflow::io
