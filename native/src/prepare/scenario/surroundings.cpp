#include "prepare/scenario/surroundings.hpp"

#include <algorithm>
#include <limits>
#include <queue>

#include "base/disjoint_sets.hpp"

namespace contraflow::io {
namespace {

/// Data that was cut along a border has several roads that end on its rim, side by side. A headland has one.
constexpr double kNeighbouringEndM = 3000;
constexpr int kFewestNeighbouringEnds = 2;

}  // namespace

Surroundings::Surroundings(const RoadMap& map, std::vector<bool> roads_in_zone)
    : inside(std::move(roads_in_zone)), touches_zone(map.nodes().size()), roads_at(map.nodes().size()) {
  DisjointSets pieces(map.nodes().size());
  for (RoadId id; id < inside.size(); ++id) {
    const Road& road = map.roads()[id];
    if (inside[id]) {
      touches_zone[road.from] = touches_zone[road.to] = true;
    } else if (road.from != road.to) {
      roads_at[road.from].push_back(id);
      roads_at[road.to].push_back(id);
      pieces.join(road.from, road.to);
    }
  }
  for (NodeId id; id < roads_at.size(); ++id) {
    piece.push_back(pieces.root(id));
    if (is_gate(id)) gates.push_back(id);
  }
}

double room_on(const Road& road) {
  return road.length_m * std::max(road.ab.lanes, road.ba.lanes) / kQueuedVehicleM;
}

void split_far_loops(RoadMap& map, const Zone& zone) {
  const Box window = zone.box.grown(kSurroundingsM);
  const std::size_t count = map.roads().size();
  for (RoadId id; id < count; ++id) {
    const Polyline& shape = map.shapes[id];
    if (!window.holds(shape.front()) || !window.holds(shape.back())) continue;
    const auto far = std::find_if(shape.begin(), shape.end(), [&](Point at) { return !window.holds(at); });
    if (far != shape.end()) map.split_road(id, length_of(Polyline(shape.begin(), far + 1)));
  }
}

std::vector<Safety> find_safety(const RoadMap& map, const Zone& zone, const Surroundings& around,
                                const DataEdge& data_edge) {
  std::vector<Safety> safety(map.nodes().size(), Safety::none);
  const auto& [edges, at_bounds] = data_edge;
  const Box window = zone.box.grown(kSurroundingsM);
  std::vector<NodeId> on_rim;
  for (NodeId id; id < safety.size(); ++id) {
    if (around.touches_zone[id] || around.roads_at[id].empty()) continue;
    const bool is_end = around.roads_at[id].size() == 1;
    if (map.nodes()[id].exit) {
      safety[id] = Safety::spread;
    } else if (!window.holds(map.positions[id]) || edges[id] == Edge::cut || (is_end && at_bounds[id])) {
      safety[id] = Safety::data_end;
    }
    if (edges[id] != Edge::inland) on_rim.push_back(id);
  }
  for (const NodeId id : on_rim) {
    const auto is_neighbour = [&](NodeId other) {
      return around.piece[other] != around.piece[id] &&
             distance(map.positions[other], map.positions[id]) < kNeighbouringEndM;
    };
    if (safety[id] == Safety::none &&
        std::count_if(on_rim.begin(), on_rim.end(), is_neighbour) >= kFewestNeighbouringEnds)
      safety[id] = Safety::data_end;
  }

  // Data with no loose ends, such as a model's grid, stops at its outermost junctions.
  std::vector<bool> leads_on(safety.size());
  for (NodeId id; id < safety.size(); ++id) {
    if (safety[id] != Safety::none) leads_on[around.piece[id]] = true;
  }
  for (NodeId id; id < safety.size(); ++id) {
    if (at_bounds[id] && !around.touches_zone[id] && !leads_on[around.piece[id]])
      safety[id] = Safety::data_end;
  }
  return safety;
}

std::vector<double> metres_from_gates(const RoadMap& map, const Surroundings& around) {
  using Step = std::pair<double, NodeId>;
  std::priority_queue<Step, std::vector<Step>, std::greater<>> steps;
  for (const NodeId gate : around.gates) steps.emplace(0, gate);
  std::vector<double> nearest(around.roads_at.size(), std::numeric_limits<double>::infinity());
  while (!steps.empty()) {
    const auto [metres, node] = steps.top();
    steps.pop();
    if (metres >= nearest[node]) continue;
    nearest[node] = metres;
    for (const RoadId id : around.roads_at[node])
      steps.emplace(metres + map.roads()[id].length_m, other_end(map.roads()[id], node));
  }
  return nearest;
}

}  // namespace contraflow::io
