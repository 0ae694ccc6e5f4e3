#include "import/map/network_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "base/disjoint_sets.hpp"
#include "base/text.hpp"
#include "import/gis/shape.hpp"
#include "import/map/problems.hpp"

namespace contraflow::io {
namespace {

constexpr double kRimM = 50;

/// A main road that ends this near the outline of the roads was probably cut off.
constexpr double kNearRimM = 500;

/// Data that was cut to a box has a row of ends along its side. A coast has one or two.
constexpr double kOnSideM = 20;
constexpr int kFewestEndsInRow = 3;

/// A road this long may bend far beyond its ends, so its vertices count toward the bounding box.
constexpr double kLongRoadM = 3000;

/// The side of the box that the point is on, from 0 to 3; or 4 for none.
std::size_t side_of(const Box& box, Point point) {
  const std::array gaps{point.x - box.low.x, box.high.x - point.x, point.y - box.low.y, box.high.y - point.y,
                        kOnSideM};
  return std::min_element(gaps.begin(), gaps.end()) - gaps.begin();
}

/// The box without the outermost hundredth of the points on each side. An extract keeps whole the roads that
/// cross its edge, and those stick out.
Box trimmed_bounds(Polyline points) {
  const auto skipped = static_cast<std::ptrdiff_t>(points.size() / 100);
  const auto ranked = [&](std::ptrdiff_t rank, double Point::*axis) {
    std::nth_element(points.begin(), points.begin() + rank, points.end(),
                     [&](Point a, Point b) { return a.*axis < b.*axis; });
    return points[rank].*axis;
  };
  const std::ptrdiff_t last = static_cast<std::ptrdiff_t>(points.size()) - 1 - skipped;
  return {{ranked(skipped, &Point::x), ranked(skipped, &Point::y)},
          {ranked(last, &Point::x), ranked(last, &Point::y)}};
}

/// The outline of the points' convex hull.
Shape rim_of(Polyline points) {
  points.push_back(points.front());  // GEOS wants two points in a line.
  Shape hull = Shape::line(points).convex_hull();
  return hull.area() > 0 ? hull.boundary() : std::move(hull);
}

/// The distance from each node to the input's bounding box; negative outside it. It is measured in the
/// input's own system, because data is cut to a box in that system.
std::vector<double> metres_to_bounds(const RoadMap& map, const Workers& workers) {
  constexpr double kProbeM = 100;
  const Point origin = map.positions.front();
  Polyline probe{origin, {origin.x + kProbeM, origin.y}, {origin.x, origin.y + kProbeM}};
  Polyline points = map.positions;
  for (const Polyline& shape : map.shapes) {
    if (length_of(shape) > kLongRoadM) points.insert(points.end(), shape.begin() + 1, shape.end() - 1);
  }
  const Transform to_input = map.projection.to_input();
  to_input.apply(probe);
  to_input.apply(points, workers);
  const Point per_metre{std::hypot(probe[1].x - probe[0].x, probe[2].x - probe[0].x) / kProbeM,
                        std::hypot(probe[1].y - probe[0].y, probe[2].y - probe[0].y) / kProbeM};
  Box bounds = map.unread;
  const Box body = trimmed_bounds(points);
  bounds.add(body.low);
  bounds.add(body.high);
  points.resize(map.positions.size());
  std::vector<double> metres;
  metres.reserve(points.size());
  for (const Point point : points) {
    metres.push_back(std::min(std::min(point.x - bounds.low.x, bounds.high.x - point.x) / per_metre.x,
                              std::min(point.y - bounds.low.y, bounds.high.y - point.y) / per_metre.y));
  }
  return metres;
}

/// A dead end this near another road was probably meant to join it.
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

DataEdge find_data_edge(const RoadMap& map, const Workers& workers) {
  std::vector<int> degree(map.nodes().size());
  for (const Road& road : map.roads()) {
    ++degree[road.from];
    ++degree[road.to];
  }
  std::vector<Box> boxes;
  boxes.reserve(map.cut_ends.size());
  for (const Point point : map.cut_ends) boxes.push_back({point, point});
  const BoxIndex stated_cuts(boxes);
  const Box all = box_of(map.positions);
  std::array<int, 5> ends_on_side{};
  for (NodeId id; id < degree.size(); ++id)
    ends_on_side.at(side_of(all, map.positions[id])) += degree[id] == 1 ? 1 : 0;
  ends_on_side.back() = 0;

  const Shape rim = rim_of(map.positions);
  const std::vector<double> to_bounds = metres_to_bounds(map, workers);
  std::vector<Edge> edges(degree.size(), Edge::inland);
  for (RoadId id; id < map.roads().size(); ++id) {
    const Road& road = map.roads()[id];
    for (const NodeId node : {road.from, road.to}) {
      if (degree[node] != 1) continue;
      const Point point = map.positions[node];
      const double to_rim = rim.distance_to(point);
      const bool one_way = road.ab.lanes == 0 || road.ba.lanes == 0;
      const bool major = map.profile.find_or_minor(road.road_class).major;
      if ((major && (one_way || map.is_motorway(id) || to_bounds[node] < kNearRimM)) ||
          !stated_cuts.meeting(box_around(point, 1)).empty()) {
        edges[node] = Edge::cut;
      } else if ((major && to_rim < kNearRimM) || ends_on_side.at(side_of(all, point)) >= kFewestEndsInRow) {
        edges[node] = Edge::likely_cut;
      } else if (to_rim < kRimM) {
        edges[node] = Edge::rim;
      }
    }
  }
  std::vector<bool> at_bounds(to_bounds.size());
  for (std::size_t i = 0; i < to_bounds.size(); ++i) at_bounds[i] = to_bounds[i] < kRimM;
  return {std::move(edges), std::move(at_bounds)};
}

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
    mark(remarks, problem::kGap, map.positions[id],
         say("{} ends {} from {}.", label_of(own), in_metres(gap, 1), label_of(*nearest)),
         say("{}: some roads end just short of another, and count as dead ends. Join those that really meet.",
             file_named(path)))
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
         say("{} of road around {} are not joined to {}.", in_metres(piece.metres),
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
    const Message place = roads_at[node].empty() ? say("node {}", nodes[node].source_id)
                                                 : label_of(map.roads()[roads_at[node].front()]);
    mark(remarks, problem::kStranded, map.positions[node],
         say("{} around {} {} no way to an exit, or not before a road closes.",
             vehicles < 1.5 ? "1 vehicle" : grouped(vehicles) + " vehicles", place,
             vehicles < 1.5 ? "has" : "have"))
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
         say("The exit on {} cannot be reached.", label_of(map.roads()[roads_at[id].front()])),
         say("{}: no road leads to some exits unless it is reversed. On a divided road, give each "
             "carriageway a point.",
             file_named(path)));
  }
}

}  // namespace contraflow::io
