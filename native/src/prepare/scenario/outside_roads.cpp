#include "prepare/scenario/outside_roads.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/dijkstra.hpp"
#include "base/disjoint_sets.hpp"
#include "base/message.hpp"
#include "base/text.hpp"
#include "import/map/problems.hpp"

namespace contraflow::io {
namespace {

/// Data that was cut along a border has several roads that end on its rim, side by side. A headland has one.
constexpr double kNeighbouringEndM = 3000;
constexpr int kFewestNeighbouringEnds = 2;

/// A dead end with less room than a kilometre of lane, or than this share of the vehicles, is not used. That
/// errs toward a longer time, whereas one exit with a limit makes every time slower to find and less exact.
constexpr double kLeastRoom = 130;
constexpr double kLeastShare = 0.03;

/// A component with this much room, some 110 km of street, is a region and not a dead end.
constexpr double kRegionRoom = 15000;

using ShortestPaths = Dijkstra<NodeId, double, RoadId>;

/// The vehicles that fit on the roads beyond these boundary nodes, without the shortest paths between them.
double room_behind(const OutsideRoads& outside, const std::vector<NodeId>& starts, ShortestPaths& paths) {
  std::set<RoadId> reached;
  std::set<RoadId> through;
  for (const NodeId start : starts) {
    paths.clear();
    paths.offer(start, 0);
    for (NodeId node; paths.next(node);) {
      for (const Leg leg : outside.leaving[node]) {
        if (outside.way_of(leg).capacity_vph <= 0) continue;
        reached.insert(leg.road);
        paths.offer(outside.head_of(leg), paths.distance(node) + outside.road_of(leg).length_m, leg.road);
      }
      for (NodeId at = node; outside.is_boundary(node) && at != start;) {
        const Road& road = outside.network.roads[paths.via(at)];
        through.insert(paths.via(at));
        at = road.to == at ? road.from : road.to;
      }
    }
  }
  double room = 0;
  for (const RoadId id : reached) room += through.count(id) > 0 ? 0 : room_on(outside.network.roads[id]);
  return std::floor(room);
}

double vph_out_of(const OutsideRoads& outside, NodeId node) {
  double vph = 0;
  for (const Leg leg : outside.leaving[node]) vph += outside.way_of(leg).capacity_vph;
  return vph;
}

/// Per node: whether one can drive from it to an exit without a limit, on roads that never close for good.
std::vector<bool> nodes_with_a_way_out(const RoadMap& map) {
  std::vector<std::vector<NodeId>> tails(map.nodes().size());
  const auto shuts = [](const Closure& closure) {
    return closure.factor == 0 && closure.end_min == Closure::kForGood;
  };
  for (const Road& road : map.roads()) {
    if (std::any_of(road.closures.begin(), road.closures.end(), shuts)) continue;
    if (road.ab.capacity_vph > 0) tails[road.to].push_back(road.from);
    if (road.ba.capacity_vph > 0) tails[road.from].push_back(road.to);
  }
  std::vector<bool> has_way(tails.size());
  std::vector<NodeId> open;
  for (NodeId id; id < tails.size(); ++id) {
    if (map.nodes()[id].exit && !map.nodes()[id].holds) open.push_back(id);
  }
  while (!open.empty()) {
    const NodeId node = open.back();
    open.pop_back();
    if (has_way[node]) continue;
    has_way[node] = true;
    open.insert(open.end(), tails[node].begin(), tails[node].end());
  }
  return has_way;
}

/// Per node: the vehicles on all the roads that are connected to it.
std::vector<double> vehicles_joined_to(const RoadMap& map) {
  DisjointSets sets(map.nodes().size());
  for (const Road& road : map.roads()) sets.join(road.from, road.to);
  std::vector<double> vehicles(map.nodes().size());
  for (NodeId id; id < vehicles.size(); ++id) vehicles[sets.root(id)] += map.nodes()[id].evacuees;
  for (NodeId id; id < vehicles.size(); ++id) vehicles[id] = vehicles[sets.root(id)];
  return vehicles;
}

void exit_at_all(RoadMap& map, const std::vector<NodeId>& starts) {
  for (const NodeId node : starts) map.nodes()[node].exit = map.nodes()[node].outside = true;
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
  for (NodeId id; id < safety.size(); ++id) {
    if (outside.touches_zone[id] || outside.leaving[id].empty()) continue;
    const bool is_end = outside.leaving[id].size() == 1;
    if (map.nodes()[id].exit) {
      safety[id] = Safety::dispersed;
    } else if (!window.holds(map.positions[id]) || edges[id] == Edge::cut || (is_end && at_bounds[id])) {
      safety[id] = Safety::data_end;
    }
    if (edges[id] != Edge::inland) on_rim.push_back(id);
  }
  for (const NodeId id : on_rim) {
    const auto is_neighbour = [&](NodeId other) {
      return outside.component[other] != outside.component[id] &&
             distance(map.positions[other], map.positions[id]) < kNeighbouringEndM;
    };
    if (safety[id] == Safety::none &&
        std::count_if(on_rim.begin(), on_rim.end(), is_neighbour) >= kFewestNeighbouringEnds)
      safety[id] = Safety::data_end;
  }

  // Data with no loose ends, such as a model's grid, stops at its outermost junctions.
  const std::vector<bool> leads_on = outside.safe_components(safety);
  for (NodeId id; id < safety.size(); ++id) {
    if (at_bounds[id] && !outside.touches_zone[id] && !leads_on[outside.component[id]])
      safety[id] = Safety::data_end;
  }
  return safety;
}

void exit_into_dead_ends(RoadMap& map, const OutsideRoads& outside, const std::vector<NodeId>& starts,
                         Remarks& remarks) {
  std::map<std::uint32_t, std::vector<NodeId>> components;
  for (const NodeId node : starts) components[outside.component[node]].push_back(node);
  const std::vector<double> vehicles = vehicles_joined_to(map);
  ShortestPaths paths(map.nodes().size());
  std::map<std::uint32_t, double> small_rooms;
  for (const auto& [component, own] : components) {
    const double room = room_behind(outside, own, paths);
    if (room >= std::clamp(vehicles[component], kLeastRoom, kRegionRoom)) {
      exit_at_all(map, own);
    } else {
      small_rooms[component] = room;
    }
  }
  if (std::none_of(map.nodes().begin(), map.nodes().end(), [](const Node& node) { return node.exit; })) {
    // It is likelier that the data stops short than that nobody can leave.
    exit_at_all(map, starts);
    remarks.warn("no_way_on",
                 "Every road out of the zone leads to a dead end or back into the zone, with too little room "
                 "for those who leave. The times take those roads to go on." +
                     advice(" Use road data that reaches farther, or give <exits>."));
    return;
  }

  const std::vector<bool> has_way_out = nodes_with_a_way_out(map);
  const double least_room = std::max(kLeastRoom, kLeastShare * total_evacuees(map.scenario.network));
  std::size_t unused = 0;
  for (const auto& [component, room] : small_rooms) {
    const std::vector<NodeId>& own = components.at(component);
    const bool matters = room >= least_room;
    double vph = 0;
    for (const NodeId node : own) vph += vph_out_of(outside, node);
    for (const NodeId node : own) {
      const Message road = label_of(map.roads()[outside.leaving[node].front().road]);
      const double share = matters ? std::floor(room * vph_out_of(outside, node) / vph) : 0;
      // Those who do not fit must have somewhere else to go, and so must those who live at this node.
      if (share <= map.nodes()[node].evacuees || !has_way_out[node]) {
        ++unused;
        mark(remarks, problem::kUnusableExit, map.positions[node],
             say("{} leaves the zone only to end or turn back, so it is no exit.", road));
        continue;
      }
      map.nodes()[node].exit = true;
      map.nodes()[node].holds = share;
      mark(remarks, problem::kDeadEnd, map.positions[node],
           say("{} leads to roads that hold {} vehicles.", road, grouped(share)),
           "Some roads out of the zone lead only to a dead end or an enclave, which takes no more than fits "
           "on its roads." +
               advice(" If they do go on, use road data that shows it, or give <exits>."))
          .amount = share;
    }
  }
  if (unused > 0) {
    remarks.note("stubs_at_edge",
                 say("Roads that cross the zone's edge only to end or turn back, and are no exits: {}.",
                     grouped(unused)));
  }
}

}  // namespace contraflow::io
