// The roads outside a zone: how far they go, and which of them the plan needs.
#pragma once

#include <vector>

#include "import/map/network_checks.hpp"
#include "import/map/road_map.hpp"
#include "import/map/zone.hpp"

namespace contraflow::io {

/// Whether traffic that reaches a node counts as safe, and why.
enum class Safety {
  none,
  dispersed,  ///< From here on there are so many roads that no queue forms.
  data_end    ///< The roads may go on, but the data does not.
};

/// The graph of the roads outside a zone, once they have been split at its edge. A boundary node is one where
/// they meet the zone's own roads.
struct OutsideRoads {
  OutsideRoads(const RoadMap& map, std::vector<bool> roads_in_zone);

  bool is_boundary(NodeId node) const { return touches_zone[node] && !leaving[node].empty(); }
  const Road& road_of(Leg leg) const { return network.roads[leg.road]; }
  const Way& way_of(Leg leg) const { return leg.forward ? road_of(leg).ab : road_of(leg).ba; }
  NodeId head_of(Leg leg) const { return end_of(network, leg); }

  /// By component: whether it has a safe node. One that has none is a bridge, a dead end or an enclave.
  std::vector<bool> safe_components(const std::vector<Safety>& safety) const;

  const Network& network;
  std::vector<bool> inside;               ///< Per road.
  std::vector<bool> touches_zone;         ///< Per node.
  std::vector<std::vector<Leg>> leaving;  ///< Per node, its legs outside the zone, without loops.
  std::vector<std::uint32_t> component;   ///< Per node: the first node that those legs connect it to.
  std::vector<NodeId> boundary_nodes;
};

/// The vehicles that can stand on a road, in the lanes of one direction.
double room_on(const Road& road);

/// Adds a node to each road that runs beyond kSurroundingsM and comes back, since it may have junctions there
/// that were not read.
void split_far_loops(RoadMap& map, const Zone& zone);

/// Per node.
std::vector<Safety> find_safety(const RoadMap& map, const Zone& zone, const OutsideRoads& outside,
                                const DataEdge& data_edge);

struct RoadsBeyond {
  std::vector<bool> roads;  ///< Per road: it is outside the zone, and belongs in the plan.
  std::vector<bool> exits;  ///< Per node: where those roads end, or a boundary node that needs none of them.
};

/// The outside roads that could cause a queue. `starts` are the boundary nodes of the safe components.
RoadsBeyond find_roads_beyond(const RoadMap& map, const OutsideRoads& outside,
                              const std::vector<NodeId>& starts, std::vector<Safety> safety);

/// Sets the travel time of those roads to 0, so that times count to the zone's edge. A driver who re-enters
/// the zone was not yet out, so the last road before a boundary node takes the shortest drive from any other.
void zero_outside_times(RoadMap& map, const OutsideRoads& outside, const std::vector<bool>& roads);

}  // namespace contraflow::io
