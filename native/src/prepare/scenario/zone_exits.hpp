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
/// longer cause a queue, or removes it if it leads to a dead end that nobody needs. Then drops the other
/// outside roads. `trimmed` is what ends_at_its_exits() said of the input.
void lead_exits_to_safety(RoadMap& map, const Zone& zone, const std::vector<NodeId>& at_edge, bool trimmed,
                          Remarks& remarks);

/// Whether the roads are those that lead_exits_to_safety() kept in an earlier run. Their outline then says
/// nothing of where the data ends, and only their exits lead on.
bool ends_at_its_exits(const RoadMap& map);

/// Whether lead_exits_to_safety() kept the road outside the zone, with no travel time, in this run or an
/// earlier one.
bool is_beyond_zone(const RoadMap& map, const Road& road);

/// For an earlier plan that gets a new zone: gives such roads the speed of their class again, and closes its
/// exits into dead ends.
void forget_zone(RoadMap& map);

/// Warns of reversals beyond the zone, and of each that runs to the edge of the road data.
void check_corridor_ends(const RoadMap& map, const Reversals& plan, Remarks& remarks);

}  // namespace contraflow::io
