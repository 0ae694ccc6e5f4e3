#include "import/map/data_edge.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "import/gis/box_index.hpp"

namespace contraflow::io {
namespace {

constexpr double kRimM = 50;

/// A main road seldom ends so near the rim of its own accord.
constexpr double kNearRimM = 500;

/// Data that was cut to a box has a row of ends along its side. A coast has one or two.
constexpr double kOnSideM = 20;
constexpr int kFewestEndsInRow = 3;

/// Such a road may bend out well beyond its ends.
constexpr double kLongRoadM = 3000;

/// 0 to 3, or 4 for none.
std::size_t side_of(const Box& box, Point point) {
  const std::array gaps{point.x - box.low.x, box.high.x - point.x, point.y - box.low.y, box.high.y - point.y,
                        kOnSideM};
  return std::min_element(gaps.begin(), gaps.end()) - gaps.begin();
}

/// The box without the outermost hundredth of the points on each side. An extract keeps whole the roads that
/// cross its edge, and those stick out.
Box body_of(Polyline points) {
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

/// Per node; negative beyond them. Data is cut to a box in its own system, whose sides may be slanted or bent
/// on the plane.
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
  const Box body = body_of(points);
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

  const Polyline rim = hull_of(map.positions);
  const std::vector<double> to_bounds = metres_to_bounds(map, workers);
  std::vector<Edge> edges(degree.size(), Edge::inland);
  for (RoadId id; id < map.roads().size(); ++id) {
    const Road& road = map.roads()[id];
    for (const NodeId node : {road.from, road.to}) {
      if (degree[node] != 1) continue;
      const Point point = map.positions[node];
      const double to_rim = foot_on(rim, point).offset;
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

}  // namespace contraflow::io
