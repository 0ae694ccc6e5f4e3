// Which roads beyond the zone can hold up those who leave it?
//
// Each gate is fed all that the zone's roads could bring it, reversed wherever they may be, and that flow is
// sent on to safety over the outside roads as they are. Where it does not all get through, the nodes that it
// can still reach lie behind a minimum cut. They join the plan, and since the plan may reverse the roads of
// the cut, their far ends are fed what that would add. In the end every node next to those that joined can
// pass on all that may reach it, and all can at once, so that making them the exits changes no flow's fate.
//
// In a town, the nodes that join may be a whole district, and its cut says more of where the data happens to
// stop than of the roads. There the roads have spread out: its farther junctions count as safe, and we start
// again.
#pragma once

#include <vector>

#include "prepare/scenario/surroundings.hpp"

namespace contraflow::io {

struct RoadsBeyond {
  std::vector<bool> roads;  ///< Per road: it is outside the zone, and belongs in the plan.
  std::vector<bool> exits;  ///< Per node: a gate that needs none of them, or where they end.
};

/// `gates` are those whose piece has a safe node.
RoadsBeyond find_roads_beyond(const RoadMap& map, const Surroundings& around,
                              const std::vector<NodeId>& gates, std::vector<Safety> safety);

/// Takes the travel time off those roads, so that times count to the zone's edge. Whoever turns back into
/// the zone was not out, so the last road before a gate takes the shortest drive from any other gate.
void stop_the_clock(RoadMap& map, const Surroundings& around, const std::vector<bool>& roads);

/// Whether stop_the_clock() made it so, in this run or an earlier one.
bool is_beyond_zone(const RoadMap& map, const Road& road);

/// Gives such roads the speed of their class again, for an earlier plan that gets a new zone.
void restart_the_clock(RoadMap& map);

}  // namespace contraflow::io
