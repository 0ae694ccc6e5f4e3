// A carriageway has its twin on the side away from the kerb. Each road looks to both sides for one at several
// places along it, and the places vote.
#include <algorithm>
#include <array>
#include <optional>

#include "base/dijkstra.hpp"
#include "import/gis/shape.hpp"
#include "import/map/road_schemas.hpp"
#include "prepare/directions/orientation.hpp"

namespace contraflow::io {
namespace {

constexpr double kSampleSpacingM = 20;
constexpr int kMostSamples = 40;

/// The most between the centre lines of a pair. Farther apart, two streets have a block between them.
constexpr double kMotorwayMedianM = 250;
constexpr double kMainRoadMedianM = 60;
constexpr double kStreetMedianM = 30;

/// The cosine of 30 degrees.
constexpr double kParallel = 0.866;

/// A carriageway goes on through a node within this many degrees of straight.
constexpr double kMostBend = 40;

/// A piece of a divided street this short may find no twin beside it, as inside an intersection.
constexpr double kShortPieceM = 60;

/// The lanes of a toll plaza or a checkpoint are shorter than this.
constexpr double kLongestBranchM = 1000;

/// From a divided street, a driver can come back along its twin with no more than this of two-way road.
constexpr double kMostTurningM = 150;

/// Without the words that tell the two halves of a road apart.
std::vector<std::string> stem_of(const std::string& name) {
  std::vector<std::string> words = plain_words(name);
  const auto is_bearing = [](const std::string& word) {
    return is_one_of(replaced(word, "bound", ""),
                     {"n", "e", "s", "w", "nb", "eb", "sb", "wb", "north", "east", "south", "west", "nord",
                      "est", "sud", "ouest", ""});
  };
  words.erase(std::remove_if(words.begin(), words.end(), is_bearing), words.end());
  return words;
}

class PairFinder {
 public:
  explicit PairFinder(Orientation& roads) : roads_(roads), map_(roads.map), index_(boxes_of(map_.shapes)) {
    for (const Road& road : map_.roads()) stems_.push_back(stem_of(road.name));
  }

  void orient(const std::vector<bool>& at_edge) {
    std::vector<std::pair<RoadId, RoadId>> twins;
    for (RoadId id; id < map_.roads().size(); ++id) {
      if (!roads_.is_undecided(id) || !is_main_line(id)) continue;
      if (const std::optional<RoadId> twin = vote(id)) twins.emplace_back(id, *twin);
    }
    // A road with a service road on each side is the twin of neither.
    std::vector<RoadId> lone;
    for (const auto& [id, twin] : twins) {
      if (!is_carriageway(id) && roads_.sense_of({twin, true}) == 0) lone.push_back(id);
    }
    for (const RoadId id : lone) roads_.set({id, true}, 0);
    carry_on();
    undo_open_pairs(at_edge);
  }

 private:
  /// A road that runs alongside. The offset is positive to the left.
  struct Neighbour {
    double offset_m;
    RoadId road;
  };

  bool is_main_line(RoadId id) const {
    const Road& road = roads_.road(id);
    return !roads_.is_ramp(id) && !road.roundabout && road.from != road.to && road.crossover_vph == 0;
  }

  /// Whether the source says that it is one of a pair, or its class does.
  bool is_carriageway(RoadId id) const {
    const UndirectedRow* const row = roads_.undirected(id);
    return roads_.is_motorway(id) || (row != nullptr && row->carriageway);
  }

  bool share_a_name(RoadId a, RoadId b) const {
    return (!stems_[a].empty() && stems_[a] == stems_[b]) ||
           map_.source.aliases.count(std::minmax(roads_.road(a).name, roads_.road(b).name)) > 0;
  }

  bool are_unnamed(RoadId a, RoadId b) const { return stems_[a].empty() && stems_[b].empty(); }

  /// The main lines that a perpendicular at that place crosses, the nearest first.
  std::vector<Neighbour> neighbours(RoadId id, double along, double reach_m) const {
    const Polyline& shape = map_.shapes[id];
    const Point at = point_along(shape, along);
    const Point before = point_along(shape, std::max(0.0, along - kSampleSpacingM / 2));
    const Point after = point_along(shape, along + kSampleSpacingM / 2);
    const double span = distance(before, after);
    std::vector<Neighbour> found;
    if (span == 0) return found;
    const Point heading{(after.x - before.x) / span, (after.y - before.y) / span};
    const auto ahead_and_left = [&](Point point) {
      return Point{(point.x - at.x) * heading.x + (point.y - at.y) * heading.y,
                   (point.y - at.y) * heading.x - (point.x - at.x) * heading.y};
    };
    for (const std::size_t other : index_.meeting(box_around(at, reach_m))) {
      if (other == id || !is_main_line(RoadId(other))) continue;
      const Polyline& line = map_.shapes[other];
      for (std::size_t i = 1; i < line.size(); ++i) {
        const Point a = ahead_and_left(line[i - 1]);
        const Point b = ahead_and_left(line[i]);
        if ((a.x < 0) == (b.x < 0) || std::abs(b.x - a.x) < kParallel * distance(a, b)) continue;
        const double offset = between(a, b, a.x / (a.x - b.x)).y;
        if (std::abs(offset) <= reach_m) found.push_back({offset, RoadId(other)});
      }
    }
    std::stable_sort(found.begin(), found.end(), [](const Neighbour& a, const Neighbour& b) {
      return std::abs(a.offset_m) < std::abs(b.offset_m);
    });
    return found;
  }

  /// Express and collector lanes make four lines, so the twin is on the side that has more.
  std::optional<Neighbour> twin_of_carriageway(RoadId id, double along) const {
    const std::vector<Neighbour> all = neighbours(id, along, kMotorwayMedianM);
    for (const bool by_name : {true, false}) {
      std::array<std::vector<Neighbour>, 2> sides;
      for (const Neighbour& other : all) {
        if (!is_carriageway(other.road) || roads_.is_motorway(other.road) != roads_.is_motorway(id)) continue;
        if (by_name ? share_a_name(id, other.road)
                    : are_unnamed(id, other.road) || std::abs(other.offset_m) <= kMainRoadMedianM)
          sides.at(other.offset_m > 0 ? 1 : 0).push_back(other);
      }
      if (sides[0].size() != sides[1].size())
        return sides.at(sides[1].size() > sides[0].size() ? 1 : 0).front();
    }
    return std::nullopt;
  }

  /// The next road to one side, and to one side only, if it has the same name and standing.
  std::optional<Neighbour> twin_of_street(RoadId id, double along) const {
    const bool major = roads_.usual(id).major;
    std::array<bool, 2> seen{};
    std::optional<Neighbour> twin;
    for (const Neighbour& other : neighbours(id, along, major ? kMainRoadMedianM : kStreetMedianM)) {
      if (std::exchange(seen.at(other.offset_m > 0 ? 1 : 0), true)) continue;
      if (&roads_.usual(other.road) != &roads_.usual(id)) continue;
      if (!share_a_name(id, other.road) &&
          !(major && are_unnamed(id, other.road) && std::abs(other.offset_m) <= kStreetMedianM))
        continue;
      if (twin) return std::nullopt;
      twin = other;
    }
    return twin;
  }

  /// Orients the road if it has a twin on one side for most of its length, and returns that twin.
  std::optional<RoadId> vote(RoadId id) {
    const double length = length_of(map_.shapes[id]);
    const int samples = std::clamp(static_cast<int>(length / kSampleSpacingM), 3, kMostSamples);
    std::vector<RoadId> twins;
    int to_the_left = 0;
    for (int i = 0; i < samples; ++i) {
      const double along = length * (i + 0.5) / samples;
      const auto twin = is_carriageway(id) ? twin_of_carriageway(id, along) : twin_of_street(id, along);
      if (!twin) continue;
      to_the_left += twin->offset_m > 0 ? 1 : -1;
      twins.push_back(twin->road);
    }
    if (2 * std::abs(to_the_left) < samples) return std::nullopt;
    roads_.set({id, true}, to_the_left > 0 ? roads_.kerb : -roads_.kerb);
    return twins[twins.size() / 2];
  }

  /// The arms on which a carriageway goes on. There are none where its twin or another branch joins it.
  std::vector<Leg> sequels_of(Leg leg) const {
    std::vector<Leg> sequels;
    for (const Leg arm : roads_.arms_at(roads_.end_of(leg))) {
      const bool alike =
          is_carriageway(leg.road) ? is_carriageway(arm.road) : share_a_name(leg.road, arm.road);
      if (arm.road == leg.road || !alike || !is_main_line(arm.road)) continue;
      if (std::abs(roads_.angle(leg.back(), arm)) < 180 - kMostBend) return {};
      sequels.push_back(arm);
    }
    return sequels;
  }

  /// Carries each direction on to where the twin is out of sight. The longest carriageways go first, and
  /// overrule the short branches into which they fork, since those take each other for twins, as at a toll
  /// plaza.
  void carry_on() {
    std::vector<RoadId> seeds;
    for (RoadId id; id < map_.roads().size(); ++id) {
      if (roads_.sense_of({id, true}) != 0 && is_main_line(id)) seeds.push_back(id);
    }
    const auto length = [&](RoadId id) { return to_millimetres(roads_.road(id).length_m); };
    std::stable_sort(seeds.begin(), seeds.end(), [&](RoadId a, RoadId b) { return length(a) > length(b); });
    std::vector<bool> settled(map_.roads().size());
    for (const RoadId seed : seeds) {
      settled[seed] = true;
      for (std::vector<Leg> open{{seed, true}, {seed, false}}; !open.empty();) {
        const Leg leg = open.back();
        open.pop_back();
        for (const Leg next : sequels_of(leg)) {
          const bool undecided = roads_.is_undecided(next.road);
          const bool follows = is_carriageway(next.road) ? undecided || length(next.road) <= kLongestBranchM
                                                         : undecided && length(next.road) <= kShortPieceM;
          if (settled[next.road] || !follows || roads_.undirected(next.road) == nullptr) continue;
          settled[next.road] = true;
          roads_.set(next, roads_.sense_of(leg));
          open.push_back(next);
        }
      }
    }
  }

  /// The two halves of a divided street meet at both ends, unlike the legs of a hairpin or a street and its
  /// frontage road. So each must lie on a circuit of one-way roads, which may close beyond the data.
  void undo_open_pairs(const std::vector<bool>& at_edge) {
    std::vector<NodeId> edge_nodes;
    for (NodeId node; node < at_edge.size(); ++node) {
      if (at_edge[node] && roads_.sense_of(roads_.arms_at(node).front()) > 0) edge_nodes.push_back(node);
    }
    Dijkstra<NodeId, double> search(map_.nodes().size());
    const auto has_way_back = [&](Leg leg) {
      // One-way roads are all but free, which keeps the search near.
      constexpr double kOneWayWeight = 1e-4;
      search.clear();
      search.offer(roads_.end_of(leg), 0);
      for (NodeId node; search.next(node) && search.distance(node) <= kMostTurningM;) {
        if (node == roads_.end_of(leg.back())) return true;
        for (const Leg arm : roads_.arms_at(node)) {
          const int sense = roads_.sense_of(arm);
          const bool is_free = sense > 0 || roads_.road(arm.road).roundabout;
          if (sense < 0) continue;
          search.offer(roads_.end_of(arm), search.distance(node) + roads_.road(arm.road).length_m *
                                                                       (is_free ? kOneWayWeight : 1));
        }
        if (!at_edge[node]) continue;
        for (const NodeId entry : edge_nodes) search.offer(entry, search.distance(node));
      }
      return false;
    };
    std::vector<RoadId> open;
    for (RoadId id; id < map_.roads().size(); ++id) {
      if (roads_.is_inferred(id) && is_main_line(id) && !is_carriageway(id) &&
          !has_way_back({id, roads_.sense_of({id, true}) > 0}))
        open.push_back(id);
    }
    for (const RoadId id : open) roads_.set({id, true}, 0);
  }

  Orientation& roads_;
  const RoadMap& map_;
  BoxIndex index_;
  std::vector<std::vector<std::string>> stems_;  ///< Per road.
};

}  // namespace

void orient_pairs(Orientation& roads, const std::vector<bool>& at_edge) { PairFinder(roads).orient(at_edge); }

}  // namespace contraflow::io
