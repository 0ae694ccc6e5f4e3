// Finds where lines meet when their source does not say. It lists the contacts between lines, gives each
// contact a vertex on both, and then separates the decks of overpasses.
#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <unordered_map>

#include "base/disjoint_sets.hpp"
#include "base/message.hpp"
#include "import/gis/shape.hpp"
#include "import/map/problems.hpp"
#include "prepare/noding/noding.hpp"

namespace contraflow::io {
namespace {

/// Vertices this near to each other differ only by rounding.
constexpr double kSameVertexM = 0.02;

/// Roads that part at a sharp angle stay within snapping distance of each other for up to this far.
constexpr double kForkM = 30;

/// A line that crosses another this near its end was meant to stop there.
constexpr double kOvershootM = 3;

/// An end that misses a line by no more than this joins it.
constexpr double kSnapM = 0.5;

/// A place on a line: `share` of the way from the vertex `index` to the next.
struct LinePosition {
  std::size_t line;
  std::size_t index;
  double share;
};

struct Contact {
  LinePosition a;
  LinePosition b;
};

/// Where projected lines come together on the map.
struct Contacts {
  std::vector<Contact> touches;         ///< At an end or a common vertex, or along a repeated stretch.
  std::vector<Contact> bare_crossings;  ///< Through each other on one level, with no common vertex.
  std::size_t touching_pairs = 0;       ///< Of lines.
};

Point position_of(const LinePosition& spot, const std::vector<RoadLine>& lines) {
  const Polyline& points = lines[spot.line].points;
  return spot.share == 0 ? points[spot.index]
                         : between(points[spot.index], points[spot.index + 1], spot.share);
}

bool is_motorway(const RoadLine& line) { return line.road.road_class == "motorway"; }
bool is_ramp_line(const RoadLine& line) {
  return line.road.road_class == "motorway_link" || line.road.road_class == "trunk_link";
}

/// A firm contact is at an end or a common vertex.
enum class Kind { firm, near_vertex, on_segment };

/// All that two lines have in common.
struct LinePair {
  std::vector<std::pair<Kind, Contact>> contacts;
  double overlap_m = 0;
};

class ContactFinder {
 public:
  explicit ContactFinder(const std::vector<RoadLine>& lines) : lines_(lines) {}

  Contacts find(const Monitor& monitor) {
    std::vector<LinePosition> segments;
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
      for (const auto& [other, pair] : pairs_) classify(lines_[segments[i].line], lines_[other], pair);
      pairs_.clear();
      monitor.report(static_cast<double>(i) / static_cast<double>(boxes.size()));
    }
    return std::move(found_);
  }

 private:
  Point start_of(const LinePosition& segment) const { return lines_[segment.line].points[segment.index]; }
  Point end_of(const LinePosition& segment) const { return lines_[segment.line].points[segment.index + 1]; }
  bool is_end(const LinePosition& spot) const {
    return spot.share == 0 && (spot.index == 0 || spot.index + 1 == lines_[spot.line].points.size());
  }

  void compare(const LinePosition& a, const LinePosition& b) {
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

  /// Returns whether the vertex lies on the segment, whether or not that makes a junction.
  bool touch(const LinePosition& vertex, const LinePosition& segment) {
    const Point point = start_of(vertex);
    const double share = nearest_share(start_of(segment), end_of(segment), point);
    if (distance(between(start_of(segment), end_of(segment), share), point) > kSnapM) return false;
    const double to_start = distance(point, start_of(segment));
    const double to_end = distance(point, end_of(segment));
    const double gap = std::min(to_start, to_end);
    const LinePosition spot = gap <= kSnapM
                                  ? LinePosition{segment.line, segment.index + (to_end < to_start ? 1 : 0), 0}
                                  : LinePosition{segment.line, segment.index, share};
    const bool firm = is_end(vertex) || is_end(spot) || gap <= kSameVertexM;
    if (vertex.line == spot.line && (!firm || !loops_between(vertex, spot))) return true;
    // A street that ends under a bridge does not lead onto it.
    const int level = lines_[spot.line].level;
    if (spot.share > 0 && level != 0 && level != lines_[vertex.line].level) return true;
    const Kind kind = firm ? Kind::firm : spot.share == 0 ? Kind::near_vertex : Kind::on_segment;
    pairs_[std::max(vertex.line, spot.line)].contacts.push_back({kind, {vertex, spot}});
    return true;
  }

  /// Whether a line makes a loop between two of its own positions.
  bool loops_between(const LinePosition& a, const LinePosition& b) const {
    for (std::size_t i = std::min(a.index, b.index) + 1; i < std::max(a.index, b.index); ++i) {
      if (distance(lines_[a.line].points[i], start_of(a)) > 2 * kSnapM) return true;
    }
    return false;
  }

  void cross(LinePosition a, LinePosition b) {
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

  void classify(const RoadLine& a, const RoadLine& b, const LinePair& pair) {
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
  std::map<std::size_t, LinePair> pairs_;  ///< Of the current line, by the other line.
  Contacts found_;
};

/// A road's direction is taken over this distance, so that a vertex next to the junction cannot skew it.
constexpr double kArmM = 5;

/// A ramp merges at a smaller angle than this.
constexpr double kAlongside = 25 * kPi / 180;

/// A line at a place where several meet on the map.
struct Passage {
  const RoadLine* line;
  std::size_t index;  ///< Among its points.
};

struct Decks {
  std::vector<int> deck;  ///< Per passage, from 0. Only those on one deck really meet.
  bool guessed = false;   ///< They were told apart by their classes, since the data gives no levels.
};

/// One direction in which a line leaves the place.
struct Arm {
  double angle;
  std::size_t passage;
};

double angle_between(double a, double b) { return std::abs(std::remainder(a - b, 2 * kPi)); }

std::vector<Arm> arms_of(const std::vector<Passage>& passages) {
  std::vector<Arm> arms;
  for (std::size_t i = 0; i < passages.size(); ++i) {
    const Polyline& points = passages[i].line->points;
    const Point centre = points[passages[i].index];
    for (const bool onward : {false, true}) {
      const std::size_t end = onward ? points.size() - 1 : 0;
      std::size_t at = passages[i].index;
      if (at == end) continue;
      while (at != end && distance(points[at], centre) < kArmM) at = onward ? at + 1 : at - 1;
      arms.push_back({std::atan2(points[at].y - centre.y, points[at].x - centre.x), i});
    }
  }
  std::stable_sort(arms.begin(), arms.end(), [](const Arm& a, const Arm& b) { return a.angle < b.angle; });
  return arms;
}

class DeckFinder {
 public:
  explicit DeckFinder(const std::vector<Passage>& passages)
      : decks{std::vector<int>(passages.size())}, passages_(passages), arms_(arms_of(passages)) {}

  void separate_by_level() {
    std::set<int> levels;
    for (const Passage& passage : passages_) levels.insert(passage.line->level);
    for (const int level : levels)
      separate(count_ - 1, [&](std::size_t i) { return passages_[i].line->level > level; });
  }

  void separate_motorways() {
    for (int deck = 0; deck < count_; ++deck) {
      std::vector<double> axes;
      for (const Arm& arm : arms_) {
        if (decks.deck[arm.passage] == deck && is_motorway(*passages_[arm.passage].line))
          axes.push_back(arm.angle);
      }
      if (axes.size() < 2) continue;
      const auto with_motorway = [&](std::size_t i) {
        return is_motorway(*passages_[i].line) || (is_ramp_line(*passages_[i].line) && runs_along(i, axes));
      };
      // Of two motorways that cross, the one that runs along the first arm.
      const auto with_first = [&](std::size_t i) {
        return runs_along(i, {axes.front(), axes.front() + kPi});
      };
      if (separate(deck, with_motorway) || (axes.size() >= 4 && separate(deck, with_first)))
        decks.guessed = true;
    }
  }

  Decks decks;

 private:
  bool runs_along(std::size_t passage, const std::vector<double>& axes) const {
    return std::all_of(arms_.begin(), arms_.end(), [&](const Arm& arm) {
      const auto near = [&](double axis) { return angle_between(arm.angle, axis) < kAlongside; };
      return arm.passage != passage || std::any_of(axes.begin(), axes.end(), near);
    });
  }

  /// Moves the chosen passages of a deck to a new one, if they and the rest pass over each other: their arms
  /// alternate around the place, or neither ends there.
  bool separate(int deck, const std::function<bool(std::size_t)>& chosen) {
    std::vector<bool> sides;
    std::set<bool> unbroken;
    for (const Arm& arm : arms_) {
      if (decks.deck[arm.passage] != deck) continue;
      sides.push_back(chosen(arm.passage));
      const Passage& passage = passages_[arm.passage];
      if (passage.index > 0 && passage.index + 1 < passage.line->points.size()) unbroken.insert(sides.back());
    }
    int changes = 0;
    for (std::size_t i = 0; i < sides.size(); ++i)
      changes += sides[i] != sides[(i + 1) % sides.size()] ? 1 : 0;
    if (changes < 4 && unbroken.size() < 2) return false;
    for (std::size_t i = 0; i < passages_.size(); ++i) {
      if (decks.deck[i] == deck && chosen(i)) decks.deck[i] = count_;
    }
    ++count_;
    return true;
  }

  const std::vector<Passage>& passages_;
  std::vector<Arm> arms_;
  int count_ = 1;
};

std::optional<Decks> decks_by_end_levels(const std::vector<Passage>& passages) {
  Decks decks;
  std::vector<int> levels;
  for (const auto& [line, index] : passages) {
    if (!line->end_levels || (index > 0 && index + 1 < line->points.size())) return std::nullopt;
    const int level = line->end_levels->at(index == 0 ? 0 : 1);
    const auto found = std::find(levels.begin(), levels.end(), level);
    decks.deck.push_back(static_cast<int>(found - levels.begin()));
    if (found == levels.end()) levels.push_back(level);
  }
  return decks;
}

/// Tells a junction from an overpass. Many layers have a vertex, or even four ends, wherever two lines cross.
/// With `motorways_apart`, nothing but a ramp that runs alongside joins a motorway that it crosses.
Decks decks_of(const std::vector<Passage>& passages, bool motorways_apart) {
  std::optional<Decks> stated = decks_by_end_levels(passages);
  if (stated && *std::max_element(stated->deck.begin(), stated->deck.end()) > 0) return std::move(*stated);
  DeckFinder finder(passages);
  if (!stated) finder.separate_by_level();
  if (motorways_apart) finder.separate_motorways();
  return std::move(finder.decks);
}

/// Crossings without a vertex are overpasses in a layer that has this many times more junctions with one.
constexpr std::size_t kJunctionsPerOverpass = 10;

/// Models draw a node's links to within this of it.
constexpr double kSameNodeM = 30;

bool comes_before(Point a, Point b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); }

/// Gives every contact a vertex on both its lines, and those two one id.
void join(std::vector<RoadLine>& lines, const std::vector<Contact>& contacts) {
  using Place = std::pair<std::size_t, double>;
  std::vector<std::vector<Place>> places(lines.size());
  for (const auto& [a, b] : contacts) {
    for (const LinePosition& spot : {a, b}) places[spot.line].emplace_back(spot.index, spot.share);
  }
  std::vector<std::uint32_t> first_id{0};
  for (std::size_t line = 0; line < lines.size(); ++line) {
    for (std::size_t i = 0; i < lines[line].points.size(); ++i) places[line].emplace_back(i, 0);
    std::sort(places[line].begin(), places[line].end());
    places[line].erase(std::unique(places[line].begin(), places[line].end()), places[line].end());
    first_id.push_back(first_id.back() + static_cast<std::uint32_t>(places[line].size()));
  }
  const auto id_of = [&](const LinePosition& spot) {
    const std::vector<Place>& own = places[spot.line];
    const auto found = std::lower_bound(own.begin(), own.end(), Place{spot.index, spot.share});
    return first_id[spot.line] + static_cast<std::uint32_t>(found - own.begin());
  };
  DisjointSets junctions(first_id.back());
  for (const auto& [a, b] : contacts) junctions.join(id_of(a), id_of(b));

  for (std::size_t line = 0; line < lines.size(); ++line) {
    Polyline points;
    lines[line].vertex_ids.clear();
    for (const auto& [index, share] : places[line]) {
      const std::uint32_t id = junctions.root(id_of({line, index, share}));
      if (!points.empty() && lines[line].vertex_ids.back() == id) continue;
      points.push_back(position_of({line, index, share}, lines));
      lines[line].vertex_ids.push_back(id);
    }
    lines[line].points = std::move(points);
  }
}

}  // namespace

void part_overpasses(std::vector<RoadLine>& lines, bool model, Remarks& remarks) {
  const bool motorways_apart = !model || std::any_of(lines.begin(), lines.end(), is_ramp_line);
  std::vector<std::tuple<std::int64_t, std::size_t, std::size_t>> vertices;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    for (std::size_t i = 0; i < lines[line].points.size(); ++i)
      vertices.emplace_back(lines[line].vertex_ids[i], line, i);
  }
  std::sort(vertices.begin(), vertices.end());
  std::int64_t next_id = vertices.empty() ? 0 : std::get<0>(vertices.back()) + 1;
  for (std::size_t first = 0, end = 0; first < vertices.size(); first = end) {
    std::vector<Passage> passages;
    for (; end < vertices.size() && std::get<0>(vertices[end]) == std::get<0>(vertices[first]); ++end)
      passages.push_back({&lines[std::get<1>(vertices[end])], std::get<2>(vertices[end])});
    if (passages.size() < 2) continue;
    const Decks decks = decks_of(passages, motorways_apart);
    const Passage* other = nullptr;
    for (std::size_t i = 0; i < passages.size(); ++i) {
      lines[std::get<1>(vertices[first + i])].vertex_ids[passages[i].index] = next_id + decks.deck[i];
      if (decks.deck[i] != decks.deck[0]) other = &passages[i];
    }
    next_id += static_cast<std::int64_t>(passages.size());
    if (!decks.guessed || other == nullptr) continue;
    mark(remarks, problem::kCrossing, other->line->points[other->index],
         say("{} and {} share a vertex, but count as an overpass because one is a motorway.",
             label_of(passages[0].line->road), label_of(other->line->road)));
  }
}

void put_in_order(std::vector<RoadLine>& lines) {
  for (RoadLine& line : lines) {
    Polyline& points = line.points;
    line.turned = std::lexicographical_compare(points.rbegin(), points.rend(), points.begin(), points.end(),
                                               comes_before);
    if (!line.turned) continue;
    std::reverse(points.begin(), points.end());
    std::reverse(line.vertex_ids.begin(), line.vertex_ids.end());
    if (line.end_levels) std::reverse(line.end_levels->begin(), line.end_levels->end());
    std::swap(line.road.ab, line.road.ba);
  }
  std::stable_sort(lines.begin(), lines.end(), [](const RoadLine& a, const RoadLine& b) {
    const auto before = [](const Polyline& first, const Polyline& second) {
      return std::lexicographical_compare(first.begin(), first.end(), second.begin(), second.end(),
                                          comes_before);
    };
    const auto rest = [](const Road& road) {
      return std::tie(road.road_class, road.ab.lanes, road.ba.lanes, road.ab.time_s, road.ba.time_s,
                      road.name);
    };
    return before(a.points, b.points) || (!before(b.points, a.points) && rest(a.road) < rest(b.road));
  });
}

bool ends_agree(const std::vector<RoadLine>& lines) {
  std::unordered_map<std::int64_t, Point> places;
  for (const RoadLine& line : lines) {
    if (line.vertex_ids.empty()) return false;
    for (const std::size_t end : {std::size_t{0}, line.points.size() - 1}) {
      const Point place = places.emplace(line.vertex_ids[end], line.points[end]).first->second;
      if (distance(place, line.points[end]) > kSameNodeM) return false;
    }
  }
  return lines.size() == 1 || places.size() < 2 * lines.size();
}

void find_junctions(std::vector<RoadLine>& lines, bool model, const std::string& path, Remarks& remarks,
                    const Monitor& monitor) {
  for (RoadLine& line : lines) {
    const auto same = [](Point a, Point b) { return distance(a, b) == 0; };
    line.points.erase(std::unique(line.points.begin(), line.points.end(), same), line.points.end());
  }
  Contacts contacts = ContactFinder(lines).find(monitor);
  const bool junctions = contacts.bare_crossings.size() * kJunctionsPerOverpass > contacts.touching_pairs;
  for (const Contact& crossing : contacts.bare_crossings) {
    const RoadLine& a = lines[crossing.a.line];
    const RoadLine& b = lines[crossing.b.line];
    mark(remarks, problem::kCrossing, position_of(crossing.a, lines),
         say("{} crosses {}.", label_of(a.road), label_of(b.road)),
         say("{}: some roads cross with no common vertex and no bridge. They count as {}.", file_named(path),
             junctions ? "junctions; mark overpasses in a bridge column"
                       : "overpasses; give true junctions a common vertex"));
    if (junctions) contacts.touches.push_back(crossing);
  }
  join(lines, contacts.touches);
  part_overpasses(lines, model, remarks);
}

}  // namespace contraflow::io
