#include "prepare/noding/contacts.hpp"

#include <algorithm>
#include <map>

#include "import/gis/shape.hpp"
#include "prepare/noding/overpasses.hpp"

namespace contraflow::io {
namespace {

/// Vertices this near are one, but for rounding.
constexpr double kSameVertexM = 0.02;

/// Roads that part at a sharp angle stay within snapping distance of each other for up to this far.
constexpr double kForkM = 30;

/// A line that crosses another this near its end was meant to stop there.
constexpr double kOvershootM = 3;

enum class Kind { firm, near_vertex, on_segment };

/// All that two lines have in common.
struct Pair {
  std::vector<std::pair<Kind, Contact>> contacts;
  double overlap_m = 0;
};

class ContactFinder {
 public:
  explicit ContactFinder(const std::vector<RoadLine>& lines) : lines_(lines) {}

  Contacts find(const Monitor& monitor) {
    std::vector<Spot> segments;
    std::vector<Box> boxes;
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      for (std::size_t i = 0; i + 1 < lines_[line].points.size(); ++i) {
        segments.push_back({line, i, 0});
        boxes.emplace_back().add(lines_[line].points[i]);
        boxes.back().add(lines_[line].points[i + 1]);
      }
    }
    const BoxIndex index(boxes);
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      for (const std::size_t other : index.meeting(boxes[i].grown(kSnapM))) {
        if (other > i) compare(segments[i], segments[other]);
      }
      if (i + 1 < boxes.size() && segments[i + 1].line == segments[i].line) continue;
      for (const auto& [other, pair] : pairs_) judge(lines_[segments[i].line], lines_[other], pair);
      pairs_.clear();
      monitor.report(static_cast<double>(i) / static_cast<double>(boxes.size()));
    }
    return std::move(found_);
  }

 private:
  Point start_of(const Spot& segment) const { return lines_[segment.line].points[segment.index]; }
  Point end_of(const Spot& segment) const { return lines_[segment.line].points[segment.index + 1]; }
  bool is_end(const Spot& spot) const {
    return spot.share == 0 && (spot.index == 0 || spot.index + 1 == lines_[spot.line].points.size());
  }

  void compare(const Spot& a, const Spot& b) {
    if (a.line == b.line && b.index == a.index + 1) return;
    Box touched;
    for (const auto& [own, other] : {std::pair{a, b}, std::pair{b, a}}) {
      for (const std::size_t index : {own.index, own.index + 1}) {
        if (touch({own.line, index, 0}, other)) touched.add(lines_[own.line].points[index]);
      }
    }
    if (a.line == b.line) return;
    if (touched.low.x > touched.high.x) return cross(a, b);
    const double span = distance(touched.low, touched.high);
    if (span > 2 * kSnapM) pairs_[b.line].overlap_m += span;
  }

  /// Returns whether the vertex lies on the segment, be it a junction or not.
  bool touch(const Spot& vertex, const Spot& segment) {
    const Point point = start_of(vertex);
    const double share = nearest_share(start_of(segment), end_of(segment), point);
    if (distance(between(start_of(segment), end_of(segment), share), point) > kSnapM) return false;
    const double to_start = distance(point, start_of(segment));
    const double to_end = distance(point, end_of(segment));
    const double gap = std::min(to_start, to_end);
    const Spot spot = gap <= kSnapM ? Spot{segment.line, segment.index + (to_end < to_start ? 1 : 0), 0}
                                    : Spot{segment.line, segment.index, share};
    const bool firm = is_end(vertex) || is_end(spot) || gap <= kSameVertexM;
    if (vertex.line == spot.line && (!firm || !goes_round(vertex, spot))) return true;
    // A street that ends under a bridge does not lead onto it.
    const int level = lines_[spot.line].level;
    if (spot.share > 0 && level != 0 && level != lines_[vertex.line].level) return true;
    const Kind kind = firm ? Kind::firm : spot.share == 0 ? Kind::near_vertex : Kind::on_segment;
    pairs_[std::max(vertex.line, spot.line)].contacts.push_back({kind, {vertex, spot}});
    return true;
  }

  /// Whether a line leaves the place between two of its own spots.
  bool goes_round(const Spot& a, const Spot& b) const {
    for (std::size_t i = std::min(a.index, b.index) + 1; i < std::max(a.index, b.index); ++i) {
      if (distance(lines_[a.line].points[i], start_of(a)) > 2 * kSnapM) return true;
    }
    return false;
  }

  void cross(Spot a, Spot b) {
    const auto side = [](Point from, Point to, Point point) {
      return (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
    };
    const double a0 = side(start_of(b), end_of(b), start_of(a));
    const double a1 = side(start_of(b), end_of(b), end_of(a));
    const double b0 = side(start_of(a), end_of(a), start_of(b));
    const double b1 = side(start_of(a), end_of(a), end_of(b));
    if (a0 * a1 >= 0 || b0 * b1 >= 0) return;
    a.share = a0 / (a0 - a1);
    b.share = b0 / (b0 - b1);
    pairs_[b.line].contacts.push_back({Kind::on_segment, {a, b}});
  }

  static bool ends_near(const RoadLine& line, Point place) {
    return std::min(distance(line.points.front(), place), distance(line.points.back(), place)) <= kOvershootM;
  }

  void judge(const RoadLine& a, const RoadLine& b, const Pair& pair) {
    const bool repeat = pair.overlap_m > 0 && pair.overlap_m > std::min({kForkM, 0.9 * length_of(a.points),
                                                                         0.9 * length_of(b.points)});
    Polyline places;
    for (const auto& [kind, contact] : pair.contacts) {
      if (kind != Kind::firm && !repeat) continue;
      found_.touches.push_back(contact);
      if (!repeat) places.push_back(position_of(contact.a, lines_));
    }
    found_.touching_pairs += repeat || !places.empty() ? 1 : 0;
    if (repeat) return;
    for (const Kind wanted : {Kind::near_vertex, Kind::on_segment}) {
      for (const auto& [kind, contact] : pair.contacts) {
        const Point place = position_of(contact.a, lines_);
        const auto near = [&](Point other) { return distance(place, other) < kForkM; };
        if (kind != wanted || std::any_of(places.begin(), places.end(), near)) continue;
        places.push_back(place);
        const bool at_grade = a.level == b.level && !is_motorway(a) && !is_motorway(b);
        if (kind == Kind::near_vertex || (at_grade && (ends_near(a, place) || ends_near(b, place)))) {
          found_.touches.push_back(contact);
        } else if (at_grade) {
          found_.bare_crossings.push_back(contact);
        }
      }
    }
  }

  const std::vector<RoadLine>& lines_;
  std::map<std::size_t, Pair> pairs_;  ///< Of the line in hand, by the other line.
  Contacts found_;
};

}  // namespace

Point position_of(const Spot& spot, const std::vector<RoadLine>& lines) {
  const Polyline& points = lines[spot.line].points;
  return spot.share == 0 ? points[spot.index]
                         : between(points[spot.index], points[spot.index + 1], spot.share);
}

Contacts find_contacts(const std::vector<RoadLine>& lines, const Monitor& monitor) {
  return ContactFinder(lines).find(monitor);
}

}  // namespace contraflow::io
