#include "prepare/scenario/dead_ends.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/disjoint_sets.hpp"
#include "base/message.hpp"
#include "base/text.hpp"
#include "import/map/problems.hpp"
#include "model/plan.hpp"

namespace contraflow::io {
namespace {

/// A dead end with less room than a kilometre of lane takes no share beside a larger one, since each exit
/// with a limit makes the times slower to find and less exact.
constexpr double kLeastRoom = 130;

/// Per node, the nodes that are one road away.
using Neighbours = std::vector<std::vector<NodeId>>;

/// Those from which one can drive to each node with nothing reversed.
Neighbours upstream_of(const Network& network) {
  Neighbours tails(network.nodes.size());
  for (const Road& road : network.roads) {
    if (road.ab.capacity_vph > 0) tails[road.to].push_back(road.from);
    if (road.ba.capacity_vph > 0) tails[road.from].push_back(road.to);
  }
  return tails;
}

/// Those to which one can drive from each node under any plan.
Neighbours downstream_of(const Scenario& scenario) {
  Neighbours heads(scenario.network.nodes.size());
  for (const Road& road : scenario.network.roads) {
    const Ways ways = ways_at_best(road, scenario.reversed_capacity);
    if (ways.ab.capacity_vph > 0) heads[road.from].push_back(road.to);
    if (ways.ba.capacity_vph > 0) heads[road.to].push_back(road.from);
  }
  return heads;
}

std::vector<bool> reached_from(std::vector<NodeId> open, const Neighbours& neighbours) {
  std::vector<bool> reached(neighbours.size());
  while (!open.empty()) {
    const NodeId node = open.back();
    open.pop_back();
    if (reached[node]) continue;
    reached[node] = true;
    open.insert(open.end(), neighbours[node].begin(), neighbours[node].end());
  }
  return reached;
}

template <typename Test>
std::vector<NodeId> nodes_where(const Nodes& nodes, Test test) {
  std::vector<NodeId> found;
  for (NodeId id; id < nodes.size(); ++id) {
    if (test(id)) found.push_back(id);
  }
  return found;
}

struct DeadEnd {
  std::vector<NodeId> entrances;
  double room = 0;          ///< Vehicles, for all its entrances together.
  double arriving = 0;      ///< The vehicles that can drive to it.
  std::uint32_t group = 0;  ///< Equal for dead ends that open roads connect.
};

class LastResorts {
 public:
  LastResorts(RoadMap& map, const OutsideRoads& outside, const std::vector<NodeId>& starts)
      : map_(map),
        outside_(outside),
        starts_(starts),
        upstream_(upstream_of(outside.network)),
        downstream_(downstream_of(map.scenario)) {}

  void open() {
    for (const DeadEnd& dead_end : needed()) {
      if (dead_end.room >= dead_end.arriving) open(dead_end, false);
    }
    std::map<std::uint32_t, std::vector<DeadEnd>> groups;
    for (DeadEnd& dead_end : needed()) groups[dead_end.group].push_back(std::move(dead_end));
    for (const auto& [group, dead_ends] : groups) share_among(dead_ends);
  }

 private:
  double vph_out_of(NodeId node) const {
    double vph = 0;
    for (const Leg leg : outside_.leaving[node]) vph += outside_.way_of(leg).capacity_vph;
    return vph;
  }

  /// The dead ends that some can reach, and nobody who has an exit already.
  std::vector<DeadEnd> needed() const {
    const Nodes& nodes = map_.nodes();
    const std::vector<bool> served =
        reached_from(nodes_where(nodes, [&](NodeId id) { return nodes[id].exit; }), upstream_);
    const std::vector<bool> barred = reached_from(
        nodes_where(nodes, [&](NodeId id) { return served[id] && nodes[id].evacuees > 0; }), downstream_);
    std::map<std::uint32_t, DeadEnd> by_component;
    for (const NodeId node : starts_) {
      if (!served[node] && !barred[node] && vph_out_of(node) > 0)
        by_component[outside_.component[node]].entrances.push_back(node);
    }
    DisjointSets groups(nodes.size());
    for (RoadId id; id < outside_.inside.size(); ++id) {
      const Road& road = map_.roads()[id];
      if (road.ab.capacity_vph + road.ba.capacity_vph <= 0) continue;
      if (!served[road.from] && !served[road.to]) groups.join(road.from, road.to);
      const auto own = by_component.find(outside_.component[road.from]);
      if (!outside_.inside[id] && own != by_component.end()) own->second.room += room_on(road);
    }
    std::vector<DeadEnd> found;
    for (auto& [component, dead_end] : by_component) {
      const std::vector<bool> reaches = reached_from(dead_end.entrances, upstream_);
      for (NodeId id; id < nodes.size(); ++id) dead_end.arriving += reaches[id] ? nodes[id].evacuees : 0;
      dead_end.group = groups.root(dead_end.entrances.front());
      if (dead_end.arriving > 0) found.push_back(std::move(dead_end));
    }
    return found;
  }

  /// None of these holds everyone. If they do not even together, the largest takes the overflow: the run
  /// says so, which serves a planner better than having no plan.
  void share_among(const std::vector<DeadEnd>& dead_ends) {
    const DeadEnd& largest =
        *std::max_element(dead_ends.begin(), dead_ends.end(),
                          [](const DeadEnd& a, const DeadEnd& b) { return a.room < b.room; });
    double room = largest.room;
    for (const DeadEnd& other : dead_ends) {
      // Whoever finds it full must be able to go on to the others.
      if (&other == &largest || other.room < kLeastRoom || other.arriving != largest.arriving) continue;
      open(other, true);
      room += other.room;
    }
    open(largest, room >= largest.arriving + 1);
  }

  void open(const DeadEnd& dead_end, bool limited) {
    double vph = 0;
    for (const NodeId id : dead_end.entrances) vph += vph_out_of(id);
    for (const NodeId id : dead_end.entrances) {
      Node& node = map_.nodes()[id];
      node.exit = true;
      node.dead_end_room = dead_end.room * vph_out_of(id) / vph;
      if (limited) node.holds = std::max(*node.dead_end_room, node.evacuees);
    }
  }

  RoadMap& map_;
  const OutsideRoads& outside_;
  const std::vector<NodeId>& starts_;
  Neighbours upstream_;
  Neighbours downstream_;
};

/// A main road seldom ends in the middle of nowhere, so the data may be what ends.
void doubt_main_roads(const RoadMap& map, const OutsideRoads& outside, const std::vector<NodeId>& starts,
                      Remarks& remarks) {
  std::vector<bool> is_dead_end(outside.leaving.size());
  for (const NodeId id : starts) is_dead_end[outside.component[id]] = true;
  for (NodeId id; id < outside.leaving.size(); ++id) {
    if (!is_dead_end[outside.component[id]] || outside.touches_zone[id] || outside.leaving[id].size() != 1)
      continue;
    const Road& road = outside.road_of(outside.leaving[id].front());
    if (!map.profile.find_or_minor(road.road_class).major) continue;
    mark(remarks, problem::kDataEdge, map.positions[id], say("{} ends here.", label_of(road)),
         "Some main roads end beyond the zone, and count as dead ends. If they do go on, the times are too "
         "long: use road data that shows it.");
  }
}

}  // namespace

void exit_into_dead_ends(RoadMap& map, const OutsideRoads& outside, const std::vector<NodeId>& starts,
                         Remarks& remarks) {
  LastResorts(map, outside, starts).open();
  doubt_main_roads(map, outside, starts, remarks);
  std::size_t unused = 0;
  for (const NodeId id : starts) {
    const Message road = label_of(map.roads()[outside.leaving[id].front().road]);
    if (const std::optional<double> room = map.nodes()[id].dead_end_room) {
      mark(remarks, problem::kDeadEnd, map.positions[id],
           say("{} is a dead end with room for {}. Only those who have no other way take it.", road,
               counted(std::floor(*room), "vehicle")))
          .amount = std::floor(*room);
    } else {
      ++unused;
      mark(remarks, problem::kUnusableExit, map.positions[id],
           say("{} leaves the zone only to end or turn back, so it is no exit.", road));
    }
  }
  if (unused == 0) return;
  remarks.note("stubs_at_edge",
               say("Roads that cross the zone's edge only to end or turn back, and are no exits: {}.",
                   grouped(unused)) +
                   see_layer("problems") + advice(" To use one, name it among <exits>."));
}

DeadEndCount count_in_dead_ends(const Network& network) {
  const Nodes& nodes = network.nodes;
  const std::vector<NodeId> exits =
      nodes_where(nodes, [&](NodeId id) { return nodes[id].exit && nodes[id].dead_end_room; });
  if (exits.empty()) return {};
  const std::vector<bool> reaches = reached_from(exits, upstream_of(network));
  DisjointSets groups(nodes.size());
  for (const Road& road : network.roads) {
    if (reaches[road.from] && reaches[road.to] && road.ab.capacity_vph + road.ba.capacity_vph > 0)
      groups.join(road.from, road.to);
  }
  DeadEndCount count;
  std::map<std::uint32_t, double> excess;
  for (NodeId id; id < nodes.size(); ++id) {
    if (!reaches[id]) continue;
    count.vehicles += nodes[id].evacuees;
    excess[groups.root(id)] += nodes[id].evacuees - nodes[id].dead_end_room.value_or(0);
  }
  for (const auto& [group, vehicles] : excess) count.overflow += std::max(0.0, vehicles);
  return count;
}

}  // namespace contraflow::io
