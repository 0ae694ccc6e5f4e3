#include "prepare/scenario/outside_roads.hpp"

#include <algorithm>

#include "base/disjoint_sets.hpp"
#include "base/text.hpp"
#include "import/gis/shape.hpp"

namespace contraflow::io {
namespace {

/// Data that was cut along a border has several roads that end on its rim, side by side. A headland has one.
constexpr double kNeighbouringEndM = 3000;
constexpr int kFewestNeighbouringEnds = 2;

/// Where the data was cut through a town, its local streets end this near each other.
constexpr double kNeighbouringStreetM = 500;

constexpr double kOnOutlineM = 50;

/// The roads at a node, other than local streets. Those are the ones that usually go on somewhere.
std::ptrdiff_t through_roads_at(const RoadMap& map, const OutsideRoads& outside, NodeId node) {
  return std::count_if(outside.leaving[node].begin(), outside.leaving[node].end(), [&](Leg leg) {
    const RoadClass& usual = map.profile.find_or_minor(outside.road_of(leg).road_class);
    return !usual.last_resort && !is_one_of(usual.name, {"residential", "living_street", "service"});
  });
}

Shape outline_of_roads(const RoadMap& map) {
  Polyline points;
  for (const Polyline& shape : map.shapes) points.insert(points.end(), shape.begin(), shape.end());
  Shape hull = Shape::line(points).convex_hull();
  return hull.area() > 0 ? hull.boundary() : std::move(hull);
}

/// Whether enough of these ends lie near the node, on roads that are not connected to it outside the zone.
bool has_neighbours(const RoadMap& map, const OutsideRoads& outside, NodeId node,
                    const std::vector<NodeId>& ends, double within_m) {
  return std::count_if(ends.begin(), ends.end(), [&](NodeId other) {
           return outside.component[other] != outside.component[node] &&
                  distance(map.positions[other], map.positions[node]) < within_m;
         }) >= kFewestNeighbouringEnds;
}

}  // namespace

OutsideRoads::OutsideRoads(const RoadMap& map, std::vector<bool> roads_in_zone)
    : network(map.scenario.network),
      inside(std::move(roads_in_zone)),
      touches_zone(map.nodes().size()),
      leaving(map.nodes().size()) {
  DisjointSets components(map.nodes().size());
  for (RoadId id; id < inside.size(); ++id) {
    const Road& road = map.roads()[id];
    if (inside[id]) {
      touches_zone[road.from] = touches_zone[road.to] = true;
    } else if (road.from != road.to) {
      leaving[road.from].push_back({id, true});
      leaving[road.to].push_back({id, false});
      components.join(road.from, road.to);
    }
  }
  for (NodeId id; id < leaving.size(); ++id) {
    component.push_back(components.root(id));
    if (is_boundary(id)) boundary_nodes.push_back(id);
  }
}

std::vector<bool> OutsideRoads::safe_components(const std::vector<Safety>& safety) const {
  std::vector<bool> safe(safety.size());
  for (NodeId id; id < safety.size(); ++id) {
    if (safety[id] != Safety::none) safe[component[id]] = true;
  }
  return safe;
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

std::vector<Safety> find_safety(const RoadMap& map, const Zone& zone, const OutsideRoads& outside,
                                const DataEdge& data_edge) {
  std::vector<Safety> safety(map.nodes().size(), Safety::none);
  const auto& [edges, at_bounds] = data_edge;
  const Box window = zone.box.grown(kSurroundingsM);
  std::vector<NodeId> on_rim;
  std::vector<NodeId> near_bounds;
  std::vector<NodeId> ends_near_bounds;
  for (NodeId id; id < safety.size(); ++id) {
    if (outside.touches_zone[id] || outside.leaving[id].empty()) continue;
    // In open country the bounds are a wide band, which also holds true cul-de-sacs.
    const bool is_cut =
        edges[id] == Edge::cut ||
        (at_bounds[id] && (edges[id] != Edge::inland || through_roads_at(map, outside, id) == 1));
    if (map.nodes()[id].exit) {
      safety[id] = Safety::dispersed;
    } else if (!window.holds(map.positions[id]) || is_cut) {
      safety[id] = Safety::data_end;
    }
    if (edges[id] != Edge::inland) on_rim.push_back(id);
    if (at_bounds[id]) near_bounds.push_back(id);
    if (at_bounds[id] && outside.leaving[id].size() == 1) ends_near_bounds.push_back(id);
  }
  for (const NodeId id : on_rim) {
    if (safety[id] == Safety::none && has_neighbours(map, outside, id, on_rim, kNeighbouringEndM))
      safety[id] = Safety::data_end;
  }

  // Weaker signs count only for roads that have no other way on. Data with no loose ends, such as a model's
  // grid, stops at its outermost junctions.
  const std::vector<bool> leads_on = outside.safe_components(safety);
  const Shape outline = outline_of_roads(map);
  for (const NodeId id : near_bounds) {
    if (leads_on[outside.component[id]]) continue;
    if (through_roads_at(map, outside, id) > 0 || outline.distance_to(map.positions[id]) < kOnOutlineM ||
        (outside.leaving[id].size() == 1 &&
         has_neighbours(map, outside, id, ends_near_bounds, kNeighbouringStreetM)))
      safety[id] = Safety::data_end;
  }
  return safety;
}

}  // namespace contraflow::io
