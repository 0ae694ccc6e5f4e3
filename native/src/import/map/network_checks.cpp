#include "import/map/network_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/disjoint_sets.hpp"
#include "base/text.hpp"
#include "import/gis/shape.hpp"
#include "import/map/problems.hpp"

namespace contraflow::io {
namespace {

/// Less than the width of a street: the two surfaces would touch.
constexpr double kWidestGapM = 3;

std::vector<std::vector<RoadId>> roads_at_nodes(const RoadMap& map) {
  std::vector<std::vector<RoadId>> roads_at(map.nodes().size());
  for (RoadId id; id < map.roads().size(); ++id) {
    roads_at[map.roads()[id].from].push_back(id);
    roads_at[map.roads()[id].to].push_back(id);
  }
  return roads_at;
}

}  // namespace

void mark_gaps(const RoadMap& map, const std::string& path, Remarks& remarks) {
  const BoxIndex index(boxes_of(map.shapes));
  const std::vector<std::vector<RoadId>> roads_at = roads_at_nodes(map);
  for (NodeId id; id < roads_at.size(); ++id) {
    if (roads_at[id].size() != 1) continue;
    const Road& own = map.roads()[roads_at[id].front()];
    const NodeId back = own.from == id ? own.to : own.from;
    const Road* nearest = nullptr;
    double gap = kWidestGapM;
    for (const std::size_t other : index.meeting(box_around(map.positions[id], kWidestGapM))) {
      const Road& road = map.roads()[other];
      // A stub that overshoots its junction is near the roads that it has just met.
      if (&road == &own || (own.length_m < 10 * kWidestGapM && (road.from == back || road.to == back)))
        continue;
      const double offset = foot_on(map.shapes[other], map.positions[id]).offset;
      if (offset >= gap) continue;
      gap = offset;
      nearest = &road;
    }
    if (nearest == nullptr) continue;
    mark(
        remarks, problem::kGap, map.positions[id],
        fmt::format("{} ends {:.1f} m from {}.", label_of(own), gap, label_of(*nearest)),
        path + ": some roads end just short of another, and count as dead ends. Join those that really meet.")
        .amount = gap;
  }
}

void mark_loose_pieces(const RoadMap& map, Remarks& remarks) {
  struct Piece {
    double metres = 0;
    RoadId longest;
    bool has_exit = false;
  };
  DisjointSets sets(map.nodes().size());
  for (const Road& road : map.roads()) sets.join(road.from, road.to);
  std::map<std::uint32_t, Piece> pieces;
  bool any_exit = false;
  double most_metres = 0;
  for (RoadId id; id < map.roads().size(); ++id) {
    const Road& road = map.roads()[id];
    Piece& piece = pieces.try_emplace(sets.root(road.from), Piece{0, id}).first->second;
    if (road.length_m > map.roads()[piece.longest].length_m) piece.longest = id;
    piece.metres += road.length_m;
    piece.has_exit = piece.has_exit || map.nodes()[road.from].exit || map.nodes()[road.to].exit;
    any_exit = any_exit || piece.has_exit;
    most_metres = std::max(most_metres, piece.metres);
  }
  Box zone;
  for (const Polyline& ring : map.zone_outline) {
    for (const Point point : ring) zone.add(point);
  }
  for (const auto& [root, piece] : pieces) {
    const Point position = middle_of(map.shapes[piece.longest]);
    if (any_exit ? piece.has_exit : piece.metres == most_metres) continue;
    if (!map.zone_outline.empty() && !zone.grown(piece.metres).holds(position)) continue;
    mark(remarks, problem::kDisconnected, position,
         fmt::format("{} m of road around {} are not joined to {}.", grouped(piece.metres),
                     label_of(map.roads()[piece.longest]), any_exit ? "any exit" : "the rest"),
         any_exit ? "" : "Some roads are not joined to the rest, and anyone there would be stranded.")
        .amount = piece.metres;
  }
}

void mark_stranded_places(const RoadMap& map, Remarks& remarks) {
  const Nodes& nodes = map.nodes();
  DisjointSets sets(nodes.size());
  for (const Road& road : map.roads()) {
    if (nodes[road.from].stranded > 0 && nodes[road.to].stranded > 0) sets.join(road.from, road.to);
  }
  std::map<std::uint32_t, std::pair<NodeId, double>> groups;
  for (NodeId id; id < nodes.size(); ++id) {
    if (nodes[id].stranded <= 0) continue;
    auto& [fullest, vehicles] = groups.try_emplace(sets.root(id), id, 0).first->second;
    if (nodes[id].stranded > nodes[fullest].stranded) fullest = id;
    vehicles += nodes[id].stranded;
  }
  if (groups.empty()) return;
  const std::vector<std::vector<RoadId>> roads_at = roads_at_nodes(map);
  for (const auto& [root, group] : groups) {
    const auto& [node, vehicles] = group;
    const std::string place = roads_at[node].empty() ? "node " + nodes[node].source_id
                                                     : label_of(map.roads()[roads_at[node].front()]);
    mark(remarks, problem::kStranded, map.positions[node],
         fmt::format("{} around {} no way to an exit, or not before a road closes.",
                     vehicles < 1.5 ? "1 vehicle" : grouped(vehicles) + " vehicles",
                     place + (vehicles < 1.5 ? " has" : " have")))
        .amount = vehicles;
  }
}

void mark_unreached_exits(const RoadMap& map, const std::string& path, Remarks& remarks) {
  const std::vector<std::vector<RoadId>> roads_at = roads_at_nodes(map);
  std::vector<bool> reached(roads_at.size());
  std::vector<NodeId> open;
  for (NodeId id; id < reached.size(); ++id) {
    if (map.nodes()[id].evacuees > 0) open.push_back(id);
  }
  while (!open.empty()) {
    const NodeId node = open.back();
    open.pop_back();
    if (reached[node]) continue;
    reached[node] = true;
    for (const RoadId id : roads_at[node]) {
      const Road& road = map.roads()[id];
      if (road.from == node && road.ab.capacity_vph > 0) open.push_back(road.to);
      if (road.to == node && road.ba.capacity_vph > 0) open.push_back(road.from);
    }
  }
  for (NodeId id; id < reached.size(); ++id) {
    if (!map.nodes()[id].exit || reached[id] || roads_at[id].empty()) continue;
    mark(remarks, problem::kUnusableExit, map.positions[id],
         fmt::format("The exit on {} cannot be reached.", label_of(map.roads()[roads_at[id].front()])),
         path +
             ": no road leads to some exits unless it is reversed. On a divided road, give each carriageway "
             "a point.");
  }
}

}  // namespace contraflow::io
