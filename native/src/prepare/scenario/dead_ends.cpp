#include "prepare/scenario/dead_ends.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <queue>
#include <set>
#include <tuple>

#include "base/disjoint_sets.hpp"
#include "base/message.hpp"
#include "base/text.hpp"
#include "import/map/problems.hpp"

namespace contraflow::io {
namespace {

/// Less room than a kilometre of lane, or than this share of the vehicles, is left unused. That errs toward
/// a longer time, whereas one exit with a limit makes every time slower to find and less exact.
constexpr double kLeastRoom = 130;
constexpr double kLeastShare = 0.03;

/// So much room, some 110 km of street, is a region in its own right and no dead end.
constexpr double kRegionRoom = 15000;

/// Per node that can be driven to from the start, the last road of the shortest way there.
std::map<NodeId, RoadId> ways_from(const RoadMap& map, const Surroundings& around, NodeId start) {
  using Step = std::tuple<double, NodeId, RoadId>;
  std::priority_queue<Step, std::vector<Step>, std::greater<>> steps;
  std::map<NodeId, RoadId> via;
  for (steps.emplace(0, start, RoadId()); !steps.empty();) {
    const auto [metres, node, last] = steps.top();
    steps.pop();
    if (!via.emplace(node, last).second) continue;
    for (const RoadId id : around.roads_at[node]) {
      const Road& road = map.roads()[id];
      if ((road.from == node ? road.ab : road.ba).capacity_vph > 0)
        steps.emplace(metres + road.length_m, other_end(road, node), id);
    }
  }
  return via;
}

double room_behind(const RoadMap& map, const Surroundings& around, const std::vector<NodeId>& gates) {
  std::set<RoadId> reached;
  std::set<RoadId> through;
  for (const NodeId gate : gates) {
    const std::map<NodeId, RoadId> via = ways_from(map, around, gate);
    for (const auto& [node, last] : via) {
      for (const RoadId id : around.roads_at[node]) {
        const Road& road = map.roads()[id];
        if ((road.from == node ? road.ab : road.ba).capacity_vph > 0) reached.insert(id);
      }
      if (!around.is_gate(node)) continue;
      for (NodeId at = node; at != gate; at = other_end(map.roads()[via.at(at)], at))
        through.insert(via.at(at));
    }
  }
  double room = 0;
  for (const RoadId id : reached) room += through.count(id) > 0 ? 0 : room_on(map.roads()[id]);
  return std::floor(room);
}

double vph_out_of(const RoadMap& map, const Surroundings& around, NodeId gate) {
  double vph = 0;
  for (const RoadId id : around.roads_at[gate]) {
    const Road& road = map.roads()[id];
    vph += (road.from == gate ? road.ab : road.ba).capacity_vph;
  }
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

/// Per node: the vehicles on all the roads that hang together with it.
std::vector<double> vehicles_joined_to(const RoadMap& map) {
  DisjointSets sets(map.nodes().size());
  for (const Road& road : map.roads()) sets.join(road.from, road.to);
  std::vector<double> vehicles(map.nodes().size());
  for (NodeId id; id < vehicles.size(); ++id) vehicles[sets.root(id)] += map.nodes()[id].evacuees;
  for (NodeId id; id < vehicles.size(); ++id) vehicles[id] = vehicles[sets.root(id)];
  return vehicles;
}

void exit_at_all(RoadMap& map, const std::vector<NodeId>& gates) {
  for (const NodeId gate : gates) map.nodes()[gate].exit = map.nodes()[gate].outside = true;
}

}  // namespace

void exit_into_dead_ends(RoadMap& map, const Surroundings& around, const std::vector<NodeId>& gates,
                         Remarks& remarks) {
  std::map<std::uint32_t, std::vector<NodeId>> pieces;
  for (const NodeId gate : gates) pieces[around.piece[gate]].push_back(gate);
  const std::vector<double> vehicles = vehicles_joined_to(map);
  std::map<std::uint32_t, double> small_rooms;
  for (const auto& [piece, own] : pieces) {
    const double room = room_behind(map, around, own);
    if (room >= std::clamp(vehicles[piece], kLeastRoom, kRegionRoom)) {
      exit_at_all(map, own);
    } else {
      small_rooms[piece] = room;
    }
  }
  if (std::none_of(map.nodes().begin(), map.nodes().end(), [](const Node& node) { return node.exit; })) {
    // It is likelier that the data stops short than that nobody can leave.
    exit_at_all(map, gates);
    remarks.warn(
        "no_way_on",
        phrase("Every road out of the zone leads to a dead end or back into the zone, with too little "
               "room for those who leave. The times take those roads to go on. Use road data that "
               "reaches farther, or give <exits>."));
    return;
  }

  const std::vector<bool> has_way_out = nodes_with_a_way_out(map);
  const double least_room = std::max(kLeastRoom, kLeastShare * total_evacuees(map.scenario.network));
  std::size_t unused = 0;
  for (const auto& [piece, room] : small_rooms) {
    const std::vector<NodeId>& own = pieces.at(piece);
    const bool matters = room >= least_room;
    double vph = 0;
    for (const NodeId gate : own) vph += vph_out_of(map, around, gate);
    for (const NodeId gate : own) {
      const std::string road = label_of(map.roads()[around.roads_at[gate].front()]);
      const double share = matters ? std::floor(room * vph_out_of(map, around, gate) / vph) : 0;
      // Those who do not fit must have somewhere else to go, and so must those who live at the gate.
      if (share <= map.nodes()[gate].evacuees || !has_way_out[gate]) {
        ++unused;
        mark(remarks, problem::kUnusableExit, map.positions[gate],
             road + " leaves the zone only to end or turn back, so it is no exit.");
        continue;
      }
      map.nodes()[gate].exit = true;
      map.nodes()[gate].holds = share;
      mark(
          remarks, problem::kDeadEnd, map.positions[gate],
          fmt::format("{} leads to roads that hold {} vehicles.", road, grouped(share)),
          phrase("Some roads out of the zone lead only to a dead end or an enclave, which takes no more than "
                 "fits on its roads. If they do go on, use road data that shows it, or give <exits>."))
          .amount = share;
    }
  }
  if (unused > 0) {
    remarks.note(
        "stubs_at_edge",
        fmt::format("Roads that cross the zone's edge only to end or turn back, and are no exits: {}.",
                    grouped(unused)));
  }
}

}  // namespace contraflow::io
