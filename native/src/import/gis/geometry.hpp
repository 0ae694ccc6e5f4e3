#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace contraflow::io {

constexpr double kPi = 3.14159265358979323846;

/// In metres on the map's own plane (see Projection), except where a reader has yet to project it.
struct Point {
  double x = 0;
  double y = 0;
};

using Polyline = std::vector<Point>;

/// The outer ring, and then the holes. Each ends where it starts.
struct Polygon {
  std::vector<Polyline> rings;
};

struct Box {
  Point low{std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
  Point high{-std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};

  void add(Point point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  Box grown(double margin) const {
    return {{low.x - margin, low.y - margin}, {high.x + margin, high.y + margin}};
  }
  bool empty() const { return !meets(*this); }
  bool holds(Point point) const { return meets({point, point}); }
  bool meets(const Box& other) const {
    return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y && other.low.y <= high.y;
  }
};

inline double distance(Point a, Point b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}
inline Point between(Point a, Point b, double share) {
  return {a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}
inline Box box_around(Point point, double radius) { return Box{point, point}.grown(radius); }

/// The last digits of a projected point depend on the system's trigonometry, and a simulation magnifies any
/// difference. So a length or a share that was measured on the plane is rounded before the model gets it.
inline double to_millimetres(double metres) {
  return metres > 0 ? std::max(1.0, std::round(metres * 1000)) / 1000 : metres;
}
inline double to_millionths(double share) { return std::round(share * 1e6) / 1e6; }

Box box_of(const Polyline& line);
std::vector<Box> boxes_of(const std::vector<Polyline>& lines);

template <typename Item, typename BoxOf>
std::vector<Box> boxes_of(const std::vector<Item>& items, const BoxOf& box_of_item) {
  std::vector<Box> boxes(items.size());
  std::transform(items.begin(), items.end(), boxes.begin(), box_of_item);
  return boxes;
}

double length_of(const Polyline& line);
Point point_along(const Polyline& line, double metres);
inline Point middle_of(const Polyline& line) { return point_along(line, length_of(line) / 2); }

/// The area that the line sweeps as seen from a point: positive where it goes anticlockwise round it.
inline double area_swept(const Polyline& line, Point from) {
  double twice = 0;
  for (std::size_t i = 1; i < line.size(); ++i)
    twice +=
        (line[i - 1].x - from.x) * (line[i].y - from.y) - (line[i].x - from.x) * (line[i - 1].y - from.y);
  return twice / 2;
}

/// The share of the way from a to b at which that segment comes nearest to the point.
double nearest_share(Point a, Point b, Point point);

struct Foot {
  double along = 0;  ///< Metres from the line's start.
  double offset = std::numeric_limits<double>::infinity();
};

/// The point of the line that is nearest to the given one.
Foot foot_on(const Polyline& line, Point point);

/// The line before and after that many metres.
std::pair<Polyline, Polyline> cut_at(const Polyline& line, double metres);

/// Joins lines where one ends at another's start, so that arrows can be spaced evenly along them. Unlike
/// GEOS's line merger it never turns a line round.
std::vector<Polyline> chained(const std::vector<Polyline>& lines);

/// As chained(), but gives each chain as the positions of its lines in the list, in the order of travel.
std::vector<std::vector<std::size_t>> chains_of(const std::vector<Polyline>& lines);

// For following a path along lines that meet at exactly equal vertices.

inline bool is_same(Point a, Point b) { return a.x == b.x && a.y == b.y; }
bool has_vertex(const Polyline& line, Point vertex);

/// The vertex next to this one, toward the line's end or its start. Nothing if the line stops there.
std::optional<Point> vertex_beside(const Polyline& line, Point vertex, bool toward_end);

/// The vertices from one to the other, either way along the line. Empty if it lacks either.
Polyline run_between(const Polyline& line, Point from, Point to);

}  // namespace contraflow::io
