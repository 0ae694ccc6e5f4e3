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

/// After split_at_edge(): makes an exit, for now, of every place where a road leaves the zone, so that nobody
/// is put to live there. Returns those that were none before.
std::vector<NodeId> exit_at_edge(RoadMap& map, const Zone& zone);

/// Once the people and the closures are in place: moves each of those exits out to where the roads beyond it
/// take all that can come, limits it to what a dead end holds, or takes it back. Drops the outside roads
/// that the plan then has no use for.
void lead_exits_to_safety(RoadMap& map, const Zone& zone, const std::vector<NodeId>& at_edge,
                          Remarks& remarks);

/// Warns of reversals beyond the zone, and of each that runs into the end of the data. Forgets the other such
/// ends.
void check_corridor_ends(const RoadMap& map, const Reversals& plan, Remarks& remarks);

}  // namespace contraflow::io
