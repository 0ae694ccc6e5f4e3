#include "prepare/scenario/zone_exits.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "import/map/network_checks.hpp"
#include "import/map/problems.hpp"
#include "prepare/scenario/dead_ends.hpp"
#include "prepare/scenario/roads_beyond.hpp"
#include "prepare/scenario/surroundings.hpp"

namespace contraflow::io {
namespace {

/// A crossing this near to a node, or to another crossing, is the same place.
constexpr double kSamePlaceM = 0.5;

/// A reversal that goes on for less than this ends at the first junction, as it would anyway.
constexpr double kLeastToMentionM = 100;

/// Per node.
std::vector<int> degrees_of(const RoadMap& map) {
  std::vector<int> degrees(map.nodes().size());
  for (const Road& road : map.roads()) {
    ++degrees[road.from];
    ++degrees[road.to];
  }
  return degrees;
}

void mark_ends_in_zone(const RoadMap& map, const Surroundings& around, const std::vector<Edge>& edges,
                       Remarks& remarks) {
  for (RoadId id; id < around.inside.size(); ++id) {
    const Road& road = map.roads()[id];
    for (const NodeId node : {road.from, road.to}) {
      if (!around.inside[id] || map.nodes()[node].exit || edges[node] < Edge::likely_cut) continue;
      mark(remarks, problem::kDataEdge, map.positions[node], label_of(road) + " ends here.",
           "Some roads end inside the zone where the road data seems to end, so exits may be missing. Use "
           "road data that reaches beyond the zone.");
    }
  }
}

/// Marks the exits at the end of the data, unless the roads that are left out there take all that can come.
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
      remarks.note("crossover_beyond", fmt::format("Crossover {} lies beyond the exits, and is left out.",
                                                   road.name.empty() ? road.source_id : road.name));
    }
  }
  if (metres == 0) return;
  remarks.note("roads_beyond",
               fmt::format("{:.1f} km of road outside the zone could hold up those who leave, so the plan "
                           "has them, with the exits at their far ends. They take no time to drive: times "
                           "count to the zone's edge.",
                           metres / 1000));
}

/// The gates whose piece has a safe node, and the others. Those that are exits already are in neither.
std::pair<std::vector<NodeId>, std::vector<NodeId>> sort_gates(const RoadMap& map, const Surroundings& around,
                                                               const std::vector<Safety>& safety) {
  std::vector<bool> leads_on(safety.size());
  for (NodeId id; id < safety.size(); ++id) {
    if (safety[id] != Safety::none) leads_on[around.piece[id]] = true;
  }
  std::pair<std::vector<NodeId>, std::vector<NodeId>> gates;
  for (const NodeId gate : around.gates) {
    if (!map.nodes()[gate].exit) (leads_on[around.piece[gate]] ? gates.first : gates.second).push_back(gate);
  }
  return gates;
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
  const Surroundings around(map, roads_inside(map, zone));
  const std::vector<int> degrees = degrees_of(map);
  std::vector<NodeId> made;
  for (NodeId id; id < degrees.size(); ++id) {
    if (!around.touches_zone[id] || map.nodes()[id].exit) continue;
    // A dead end is on the edge if the roads were clipped to the zone.
    if (around.is_gate(id) ||
        (degrees[id] == 1 && zone.edge.distance_to(map.positions[id]) < 2 * kSamePlaceM)) {
      map.nodes()[id].exit = true;
      made.push_back(id);
    }
  }
  return made;
}

void lead_exits_to_safety(RoadMap& map, const Zone& zone, const std::vector<NodeId>& at_edge,
                          Remarks& remarks) {
  split_far_loops(map, zone);
  const Surroundings around(map, roads_inside(map, zone));
  const DataEdge data_edge = find_data_edge(map, Workers());
  std::vector<Safety> safety = find_safety(map, zone, around, data_edge);
  Nodes& nodes = map.nodes();
  for (NodeId id; id < nodes.size(); ++id) {
    if (around.touches_zone[id]) continue;
    nodes[id].exit = nodes[id].outside = false;
    nodes[id].holds.reset();
  }
  for (const NodeId id : at_edge) {
    nodes[id].exit = nodes[id].outside = !around.is_gate(id);
    nodes[id].holds.reset();
    if (nodes[id].exit) safety[id] = Safety::data_end;
  }

  const auto [open_gates, blind_gates] = sort_gates(map, around, safety);
  const RoadsBeyond beyond = find_roads_beyond(map, around, open_gates, safety);
  for (NodeId id; id < nodes.size(); ++id) {
    if (beyond.exits[id]) nodes[id].exit = nodes[id].outside = true;
  }
  stop_the_clock(map, around, beyond.roads);
  exit_into_dead_ends(map, around, blind_gates, remarks);

  // A bridge or a dead end stays as it is, unless all its gates are exits without a limit.
  std::vector<bool> stays(nodes.size());
  for (const NodeId gate : blind_gates) {
    if (!nodes[gate].outside) stays[around.piece[gate]] = true;
  }
  std::vector<bool> keep = beyond.roads;
  for (RoadId id; id < keep.size(); ++id) {
    if (around.inside[id] || stays[around.piece[map.roads()[id].from]]) keep[id] = true;
  }
  mark_ends_in_zone(map, around, data_edge.edges, remarks);
  mark_open_ends(map, safety, keep, remarks);
  note_roads_beyond(map, beyond.roads, keep, remarks);
  map.keep_roads(keep);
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
    mark(remarks, problem::kOpenEnd, head, label_of(road) + " is reversed as far as the roads were read.",
         "Some reversals reach the end of the roads that were read before those spread out. They must go on "
         "beyond the zone until the roads do, or they save less than is shown.");
  }
  if (metres_beyond < kLeastToMentionM) return;
  remarks.warn("reversal_beyond_zone",
               fmt::format("{:.1f} km of the reversals lie beyond the zone, where the roads would otherwise "
                           "hold up those who leave. Ended at its edge, they save less than is shown.",
                           metres_beyond / 1000));
}

}  // namespace contraflow::io
