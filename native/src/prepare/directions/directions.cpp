#include "prepare/directions/directions.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/dijkstra.hpp"
#include "base/disjoint_sets.hpp"
#include "base/message.hpp"
#include "import/map/network_checks.hpp"
#include "import/map/problems.hpp"
#include "prepare/directions/orientation.hpp"

namespace contraflow::io {
namespace {

/// Half of a divided main road nearly always has this many lanes.
constexpr double kDividedLanes = 2;

/// To give a street a way out, this many metres of other roads are made two-way sooner than one of motorway.
constexpr double kMotorwayReluctance = 100;

/// An arc that sweeps less is straight but for rounding, and turns neither way.
constexpr double kLeastSweptM2 = 0.01;

void orient_roundabouts(Orientation& roads) {
  const RoadMap& map = roads.map;
  DisjointSets rings(map.nodes().size());
  for (const Road& road : map.roads()) {
    if (road.roundabout) rings.join(road.from, road.to);
  }
  std::map<std::uint32_t, std::vector<RoadId>> arcs;
  for (RoadId id; id < map.roads().size(); ++id) {
    if (roads.road(id).roundabout) arcs[rings.root(roads.road(id).from)].push_back(id);
  }
  for (const auto& [ring, members] : arcs) {
    Box box;
    for (const RoadId id : members) {
      for (const Point point : map.shapes[id]) box.add(point);
    }
    for (const RoadId id : members) {
      const double area = area_swept(map.shapes[id], between(box.low, box.high, 0.5));
      if (roads.is_undecided(id) && std::abs(area) > kLeastSweptM2)
        roads.set({id, true}, area > 0 ? roads.kerb : -roads.kerb);
    }
  }
}

/// Makes inferred roads two-way again, as few as it can, until every street has a way to one of the goals or,
/// with a `sense` of -1, from one.
void reconnect(Orientation& roads, const std::vector<NodeId>& goals, int sense) {
  Dijkstra<NodeId, double> search(roads.map.nodes().size());
  std::vector<Leg> toward_goal(roads.map.nodes().size());
  for (const NodeId goal : goals) search.offer(goal, 0);
  std::vector<NodeId> cut_off;
  for (NodeId node; search.next(node);) {
    bool on_street = false;
    for (const Leg arm : roads.arms_at(node)) {
      on_street = on_street || !(roads.is_ramp(arm.road) || roads.is_motorway(arm.road));
      const bool against = roads.sense_of(arm) == sense;
      if (against && !roads.is_inferred(arm.road)) continue;
      const double cost =
          roads.road(arm.road).length_m * (roads.is_motorway(arm.road) ? kMotorwayReluctance : 1);
      const double total = search.distance(node) + (against ? cost : 0);
      if (total < search.distance(roads.end_of(arm))) toward_goal[roads.end_of(arm)] = arm.back();
      search.offer(roads.end_of(arm), total);
    }
    if (on_street && search.distance(node) > 0) cut_off.push_back(node);
  }
  std::vector<bool> mended(toward_goal.size());
  for (NodeId node : cut_off) {
    for (; search.distance(node) > 0 && !mended[node]; node = roads.end_of(toward_goal[node])) {
      mended[node] = true;
      if (roads.sense_of(toward_goal[node]) == -sense) roads.set(toward_goal[node], 0);
    }
  }
}

/// Every street must lead to the edge of the data. Where a group of roads reaches no edge, its streets must
/// all lead to each other.
void strand_nobody(Orientation& roads, const std::vector<bool>& at_edge) {
  DisjointSets groups(at_edge.size());
  for (const Road& road : roads.map.roads()) groups.join(road.from, road.to);
  std::vector<bool> has_goal(at_edge.size());
  std::vector<NodeId> edge_nodes;
  for (NodeId node; node < at_edge.size(); ++node) {
    if (!at_edge[node] || roads.sense_of(roads.arms_at(node).front()) > 0) continue;
    edge_nodes.push_back(node);
    has_goal[groups.root(node)] = true;
  }
  std::vector<NodeId> hubs;
  for (RoadId id; id < roads.map.roads().size(); ++id) {
    const NodeId node = roads.road(id).from;
    if (roads.is_ramp(id) || roads.is_motorway(id) || has_goal[groups.root(node)]) continue;
    hubs.push_back(node);
    has_goal[groups.root(node)] = true;
  }
  reconnect(roads, edge_nodes, 1);
  for (const int sense : {1, -1}) reconnect(roads, hubs, sense);
}

/// Per node: whether a main road ends there because the data does.
std::vector<bool> ends_of_data(const Orientation& roads) {
  const std::vector<Edge> edges = find_data_edge(roads.map, Workers(1)).edges;
  std::vector<bool> at_edge(edges.size());
  for (NodeId node; node < edges.size(); ++node) {
    const std::vector<Leg>& arms = roads.arms_at(node);
    at_edge[node] = edges[node] >= Edge::likely_cut && arms.size() == 1 && !roads.is_ramp(arms.front().road);
  }
  return at_edge;
}

void make_one_way(Road& road, bool forward, const UndirectedRow& row, bool is_divided_main_road) {
  Way& open = forward ? road.ab : road.ba;
  Way& shut = forward ? road.ba : road.ab;
  const bool widen = is_divided_main_road && road.lanes_assumed && road.capacity_assumed;
  open.lanes = widen ? std::max(row.lanes, kDividedLanes) : row.lanes;
  open.capacity_vph = row.capacity_vph * open.lanes / row.lanes;
  shut.lanes = shut.capacity_vph = 0;
}

}  // namespace

void infer_directions(RoadMap& map, const std::string& path, Remarks& remarks) {
  if (map.source.undirected.empty() || map.roads().empty()) return;
  Orientation roads(map);
  const std::vector<bool> at_edge = ends_of_data(roads);
  orient_roundabouts(roads);
  orient_pairs(roads, at_edge);
  orient_ramps(roads);
  strand_nobody(roads, at_edge);
  double metres = 0;
  for (RoadId id; id < map.roads().size(); ++id) {
    Road& road = map.roads()[id];
    if (roads.is_inferred(id)) {
      metres += road.length_m;
      const RoadClass& usual = roads.usual(id);
      make_one_way(road, roads.sense_of({id, true}) > 0, *roads.undirected(id),
                   usual.major && !usual.one_way && !roads.is_ramp(id) && !road.roundabout);
    } else if (roads.is_undecided(id) && (roads.usual(id).one_way || roads.undirected(id)->carriageway)) {
      mark(remarks, problem::kNoDirection, middle_of(map.shapes[id]),
           say("{} has no known direction.", label_of(road)),
           say("{}: neither the data nor their shape shows which way some motorways and ramps run. They "
               "count as "
               "two-way, with half their lanes each way. Give any that is one-way its direction.",
               file_named(path)))
          .reach_m = road.length_m / 2;
    }
  }
  if (metres == 0) return;
  remarks.note(
      "inferred_directions",
      say("{}: {} of carriageways, ramps and roundabouts were made one-way, by their shape and the side "
          "that traffic keeps.",
          file_named(path), in_km(metres)));
}

}  // namespace contraflow::io
