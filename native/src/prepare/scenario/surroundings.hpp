#pragma once

#include <vector>

#include "import/map/network_checks.hpp"
#include "import/map/road_map.hpp"
#include "import/map/zone.hpp"

namespace contraflow::io {

/// Whether the roads beyond a node need no more looking at, and why.
enum class Safety {
  none,
  spread,   ///< There are so many roads by now that they take whatever comes.
  data_end  ///< The roads may go on, but we do not see them.
};

/// The roads outside a zone, once they have been split at its edge.
struct Surroundings {
  Surroundings(const RoadMap& map, std::vector<bool> roads_in_zone);

  /// Whether roads of the zone and roads outside it meet here.
  bool is_gate(NodeId node) const { return touches_zone[node] && !roads_at[node].empty(); }

  std::vector<bool> inside;                   ///< Per road.
  std::vector<bool> touches_zone;             ///< Per node.
  std::vector<std::vector<RoadId>> roads_at;  ///< Per node, its roads outside the zone, without loops.
  std::vector<std::uint32_t> piece;           ///< Per node: the first node that those roads join it to.
  std::vector<NodeId> gates;
};

inline NodeId other_end(const Road& road, NodeId node) { return road.from == node ? road.to : road.from; }

/// The vehicles that can stand on a road, in the lanes of one direction.
double room_on(const Road& road);

/// Gives a node to each road that runs beyond kSurroundingsM and comes back, for it may have junctions there.
void split_far_loops(RoadMap& map, const Zone& zone);

/// Per node. A piece without any safe node is a bridge, a dead end or an enclave.
std::vector<Safety> find_safety(const RoadMap& map, const Zone& zone, const Surroundings& around,
                                const DataEdge& data_edge);

/// Per node, the metres by outside roads from the nearest gate.
std::vector<double> metres_from_gates(const RoadMap& map, const Surroundings& around);

}  // namespace contraflow::io
