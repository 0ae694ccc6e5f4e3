#include "prepare/scenario/zone_exits.hpp"

#include <algorithm>
#include <utility>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/map/network_checks.hpp"
#include "import/map/problems.hpp"
#include "prepare/scenario/dead_ends.hpp"
#include "prepare/scenario/outside_roads.hpp"

namespace contraflow::io {
namespace {

/// A crossing this near to a node, or to another crossing, is the same place.
constexpr double kSamePlaceM = 0.5;

/// Less reversal than this beyond the zone only runs on to the first junction, and draws no warning.
constexpr double kLeastToMentionM = 100;

void mark_ends_in_zone(const RoadMap& map, const OutsideRoads& outside, const std::vector<Edge>& edges,
                       Remarks& remarks) {
  for (RoadId id; id < outside.inside.size(); ++id) {
    const Road& road = map.roads()[id];
    for (const NodeId node : {road.from, road.to}) {
      if (!outside.inside[id] || map.nodes()[node].exit || edges[node] < Edge::likely_cut) continue;
      mark(remarks, problem::kDataEdge, map.positions[node], say("{} ends here.", label_of(road)),
           "Some roads end inside the zone where the road data seems to end, so exits may be missing. Use "
           "road data that reaches beyond the zone.");
    }
  }
}

/// Marks the exits at the end of the data, unless the roads that are dropped there can carry all that may
/// arrive. check_corridor_ends() later keeps only the marks that a reversal reaches.
void mark_open_ends(const RoadMap& map, const std::vector<Safety>& safety, const std::vector<bool>& keep,
                    Remarks& remarks) {
  std::vector<double> surplus(safety.size());
  for (RoadId id; id < keep.size(); ++id) {
    const Road& road = map.roads()[id];
    const Ways best = ways_at_best(road, map.scenario.reversed_capacity);
    surplus[road.to] += keep[id] ? best.ab.capacity_vph : -road.ba.capacity_vph;
    surplus[road.from] += keep[id] ? best.ba.capacity_vph : -road.ab.capacity_vph;
  }
  for (NodeId id; id < safety.size(); ++id) {
    if (map.nodes()[id].exit && safety[id] == Safety::data_end && surplus[id] > 0)
      mark(remarks, problem::kOpenEnd, map.positions[id], {});
  }
}

void note_roads_beyond(const RoadMap& map, const std::vector<bool>& beyond, const std::vector<bool>& keep,
                       Remarks& remarks) {
  double metres = 0;
  for (RoadId id; id < keep.size(); ++id) {
    const Road& road = map.roads()[id];
    if (beyond[id]) metres += road.length_m;
    if (road.crossover_vph > 0 && !keep[id]) {
      remarks.note("crossover_beyond", say("Crossover {} lies beyond the exits, and is left out.",
                                           road.name.empty() ? road.source_id : road.name));
    }
  }
  if (metres == 0) return;
  remarks.note("roads_beyond",
               say("{} of road outside the zone could hold up those who leave, so the plan "
                   "has them, with the exits at their far ends. They take no time to drive: times "
                   "count to the zone's edge.",
                   in_km(metres)));
}

}  // namespace

void split_at_edge(RoadMap& map, const Zone& zone) {
  const std::size_t count = map.roads().size();
  for (RoadId id; id < count; ++id) {
    if (!zone.may_cross(box_of(map.shapes[id]))) continue;
    const Polyline shape = map.shapes[id];
    if (!zone.edge.meets(Shape::line(shape))) continue;
    std::vector<double> crossings;
    for (const Point point : zone.edge.intersection(Shape::line(shape)).vertices()) {
      crossings.push_back(foot_on(shape, point).along);
    }
    // From the far end, so that the road keeps its start and the distances still hold.
    std::sort(crossings.rbegin(), crossings.rend());
    double end = length_of(shape);
    for (const double along : crossings) {
      if (along < kSamePlaceM || along > end - kSamePlaceM) continue;
      map.split_road(id, along);
      end = along;
    }
  }
}

std::vector<bool> roads_inside(const RoadMap& map, const Zone& zone) {
  std::vector<bool> inside;
  inside.reserve(map.shapes.size());
  for (const Polyline& shape : map.shapes) inside.push_back(zone.holds(middle_of(shape)));
  return inside;
}

std::vector<NodeId> exit_at_edge(RoadMap& map, const Zone& zone) {
  const OutsideRoads outside(map, roads_inside(map, zone));
  std::vector<int> degrees(map.nodes().size());
  for (const Road& road : map.roads()) {
    ++degrees[road.from];
    ++degrees[road.to];
  }
  std::vector<NodeId> made;
  for (NodeId id; id < degrees.size(); ++id) {
    if (!outside.touches_zone[id] || map.nodes()[id].exit) continue;
    // A dead end is on the edge if the roads were clipped to the zone.
    if (outside.is_boundary(id) ||
        (degrees[id] == 1 && zone.edge.distance_to(map.positions[id]) < 2 * kSamePlaceM)) {
      map.nodes()[id].exit = true;
      made.push_back(id);
    }
  }
  return made;
}

void lead_exits_to_safety(RoadMap& map, const Zone& zone, const std::vector<NodeId>& at_edge, bool trimmed,
                          Remarks& remarks) {
  split_far_loops(map, zone);
  const OutsideRoads outside(map, roads_inside(map, zone));
  const DataEdge data_edge = find_data_edge(map, Workers());
  std::vector<Safety> safety = find_safety(map, zone, outside, data_edge);
  Nodes& nodes = map.nodes();
  for (NodeId id; id < nodes.size(); ++id) {
    if (outside.touches_zone[id]) continue;
    if (trimmed && !nodes[id].exit) safety[id] = Safety::none;
    nodes[id].exit = nodes[id].outside = false;
    nodes[id].holds.reset();
  }
  for (const NodeId id : at_edge) {
    nodes[id].exit = nodes[id].outside = !outside.is_boundary(id);
    nodes[id].holds.reset();
    if (nodes[id].exit) safety[id] = Safety::data_end;
  }

  const std::vector<bool> safe = outside.safe_components(safety);
  std::vector<NodeId> to_safety;
  std::vector<NodeId> to_dead_ends;
  for (const NodeId id : outside.boundary_nodes) {
    if (!nodes[id].exit) (safe[outside.component[id]] ? to_safety : to_dead_ends).push_back(id);
  }
  const RoadsBeyond beyond = find_roads_beyond(map, outside, to_safety, safety);
  for (NodeId id; id < nodes.size(); ++id) {
    if (beyond.exits[id]) nodes[id].exit = nodes[id].outside = true;
  }
  zero_outside_times(map, outside, beyond.roads);
  exit_into_dead_ends(map, outside, to_dead_ends, remarks);

  // A bridge or a dead end stays as it is.
  std::vector<bool> stays(nodes.size());
  for (const NodeId id : to_dead_ends) stays[outside.component[id]] = true;
  std::vector<bool> keep = beyond.roads;
  for (RoadId id; id < keep.size(); ++id) {
    if (outside.inside[id] || stays[outside.component[map.roads()[id].from]]) keep[id] = true;
  }
  mark_ends_in_zone(map, outside, data_edge.edges, remarks);
  mark_open_ends(map, safety, keep, remarks);
  note_roads_beyond(map, beyond.roads, keep, remarks);
  map.keep_roads(keep);
}

bool is_beyond_zone(const RoadMap& map, const Road& road) {
  return !map.zone_outline.empty() && road.homes == 0 && road.length_m > 0 &&
         std::min(road.ab.time_s, road.ba.time_s) == 0;
}

bool ends_at_its_exits(const RoadMap& map) {
  const auto is_exit = [](const Node& node) { return node.exit; };
  // With shelters, a plan keeps all its roads, and marks every node beyond the zone as outside.
  const auto is_surroundings = [](const Node& node) { return node.outside && !node.exit; };
  const Nodes& nodes = map.nodes();
  return !map.zone_outline.empty() && std::any_of(nodes.begin(), nodes.end(), is_exit) &&
         std::none_of(nodes.begin(), nodes.end(), is_surroundings);
}

void forget_zone(RoadMap& map) {
  for (Node& node : map.nodes()) {
    if (!std::exchange(node.dead_end_room, std::nullopt)) continue;
    node.exit = false;
    node.holds.reset();
  }
  for (Road& road : map.roads()) {
    if (!is_beyond_zone(map, road)) continue;
    const RoadClass& usual = map.profile.find_or_minor(road.road_class);
    road.ab.time_s = road.ba.time_s = road.length_m / usual.speed_kmh * 3.6;
    road.speed_assumed = true;
    road.homes = usual.homes;
  }
}

void check_corridor_ends(const RoadMap& map, const Reversals& plan, Remarks& remarks) {
  std::vector<Problem>& problems = remarks.problems;
  const auto others = std::stable_partition(problems.begin(), problems.end(),
                                            [](const Problem& one) { return one.kind != problem::kOpenEnd; });
  const std::vector<Problem> ends(others, problems.end());
  problems.erase(others, problems.end());
  double metres_beyond = 0;
  for (RoadId id; id < plan.size(); ++id) {
    if (plan[id] == Direction::unchanged) continue;
    const Road& road = map.roads()[id];
    if (is_beyond_zone(map, road)) metres_beyond += road.length_m;
    const Point head = map.positions[plan[id] == Direction::ab ? road.to : road.from];
    const auto is_here = [&](const Problem& end) { return distance({end.x, end.y}, head) < kSamePlaceM; };
    if (std::none_of(ends.begin(), ends.end(), is_here)) continue;
    mark(remarks, problem::kOpenEnd, head,
         say("The reversal of {} runs to the edge of the roads that were read.", label_of(road)),
         "Some reversals run to the edge of the roads that were read, and may save less than is shown. "
         "Extend the "
         "road data, or check where they can safely end.");
  }
  if (metres_beyond < kLeastToMentionM) return;
  remarks.warn("reversal_beyond_zone",
               say("{} of the reversals lie beyond the zone, where the roads would otherwise "
                   "hold up those who leave. Ended at its edge, they save less than is shown.",
                   in_km(metres_beyond)));
}

}  // namespace contraflow::io
