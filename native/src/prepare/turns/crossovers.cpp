#include "prepare/turns/crossovers.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/message.hpp"
#include "base/text.hpp"
#include "prepare/turns/carriageways.hpp"

namespace contraflow::io {
namespace {

/// A longer link is a service road, which may lead anywhere on its way.
constexpr double kLongestCrossoverM = 200;
constexpr double kOnRoadM = 0.6;

/// Sites are tried at such steps, and keep as far from each other and from the crossovers that exist.
constexpr double kSiteSpacingM = 500;

/// Roads end at ramps, bridges and tunnels, and traffic needs this much room to swing across.
constexpr double kClearOfEndsM = 100;
constexpr double kClearOfOthersM = 20;

/// Side by side means within 18 degrees.
constexpr double kMostSiteAgreement = -0.95;

/// The engine's search for the useful ones takes a few flows for each.
constexpr std::size_t kMostSites = 36;

/// Where a line runs from one carriageway to the opposite one, and is no road already.
std::optional<std::array<RoadSpot, 2>> ends_across(const Carriageways& roads, const Polyline& line) {
  std::array<RoadSpot, 2> ends;
  for (const std::size_t end : {0, 1}) {
    const std::vector<RoadSpot> spots = roads.near(end == 0 ? line.front() : line.back(), kOnRoadM);
    const auto found = std::find_if(spots.begin(), spots.end(),
                                    [&](const RoadSpot& spot) { return roads.is_carriageway(spot.road); });
    if (found == spots.end()) return std::nullopt;
    ends.at(end) = *found;
  }
  if (ends[0].road == ends[1].road || roads.agreement(ends[0], ends[1]) > -0.5 ||
      !roads.near(middle_of(line), kOnRoadM).empty())
    return std::nullopt;
  return ends;
}

/// Splits roads at places that were all found before the first cut.
class Splitter {
 public:
  explicit Splitter(RoadMap& map) : map_(map) {}

  NodeId node_at(const RoadSpot& spot) {
    std::map<double, RoadId>& parts = parts_[spot.road];
    parts.emplace(0, spot.road);
    const auto [start, part] = *std::prev(parts.upper_bound(spot.along));
    const double along = spot.along - start;
    if (along < kOnRoadM) return map_.roads()[part].from;
    if (along > length_of(map_.shapes[part]) - kOnRoadM) return map_.roads()[part].to;
    parts.emplace(spot.along, RoadId(map_.roads().size()));
    return map_.split_road(part, along);
  }

 private:
  RoadMap& map_;
  std::map<RoadId, std::map<double, RoadId>> parts_;  ///< Of each road, by where they start.
};

class SiteFinder {
 public:
  SiteFinder(const RoadMap& map, const Zone* zone) : map_(map), zone_(zone), roads_(map) {}

  /// Each next site is the one that is farthest from all crossovers and sites so far.
  std::vector<CrossoverSite> find() {
    for (RoadId id; id < map_.roads().size(); ++id) add_candidates(id);
    for (RoadId id; id < map_.roads().size(); ++id) {
      if (map_.roads()[id].crossover_vph > 0) keep_away_from(middle_of(map_.shapes[id]));
    }
    std::vector<CrossoverSite> sites;
    while (sites.size() < kMostSites && !candidates_.empty()) {
      const Candidate best = *std::max_element(candidates_.begin(), candidates_.end(),
                                               [](const auto& a, const auto& b) { return a.room < b.room; });
      if (best.room < kSiteSpacingM) break;
      const auto& [a, b] = best.ends;
      sites.push_back({{a.road, b.road},
                       {to_millionths(a.along / length_of(map_.shapes[a.road])),
                        to_millionths(b.along / length_of(map_.shapes[b.road]))},
                       crossover_of(to_millimetres(distance(a.point, b.point)), map_.profile)});
      keep_away_from(a.point);
      for (Candidate& other : candidates_) {
        for (const RoadSpot& end : other.ends) {
          if (end.road == a.road || end.road == b.road) other.room = 0;
        }
      }
    }
    return sites;
  }

 private:
  struct Candidate {
    std::array<RoadSpot, 2> ends;
    double room = std::numeric_limits<double>::infinity();
  };

  void keep_away_from(Point point) {
    for (Candidate& other : candidates_)
      other.room = std::min(other.room, distance(point, other.ends[0].point));
  }

  /// A road does not know that it is a bridge, but the columns of its source do, in a saved network too.
  bool is_on_the_ground(RoadId id) const {
    if (map_.roads()[id].tunnel) return false;
    if (map_.source_rows[id] == SourceTable::kNoRow) return true;
    const Row& row = map_.source.rows[map_.source_rows[id]];
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string name = keyword(map_.source.columns[i].first);
      const std::string value = text_of(row[i]);
      const bool set = !is_blank(value) && parse_flag(value) != false;
      if ((set && (contains(name, "bridge") || contains(name, "tunnel"))) ||
          (name == "layer" && parse_number(value).value_or(0) != 0) || contains(value, "is_bridge") ||
          contains(value, "\"bridge\"=>"))
        return false;
    }
    return true;
  }

  bool suits(RoadId id) const {
    return roads_.is_carriageway(id) && map_.roads()[id].reversible && map_.roads()[id].ab.time_s > 0 &&
           is_one_of(class_of(map_, id), {"motorway", "trunk"}) && is_on_the_ground(id);
  }

  bool has_room(const RoadSpot& spot) const {
    return std::min(spot.along, length_of(map_.shapes[spot.road]) - spot.along) >= kClearOfEndsM &&
           (zone_ == nullptr || zone_->holds(spot.point));
  }

  void add_candidates(RoadId id) {
    if (!suits(id)) return;
    const double length = length_of(map_.shapes[id]);
    const int steps = static_cast<int>(std::ceil(length / kSiteSpacingM));
    for (int step = 0; step < steps; ++step) {
      const RoadSpot own = roads_.spot_on(id, length * (step + 0.5) / steps);
      const std::optional<RoadSpot> other = has_room(own) ? roads_.opposite(own) : std::nullopt;
      if (!other || !suits(other->road) || !has_room(*other) ||
          roads_.agreement(own, *other) > kMostSiteAgreement)
        continue;
      const double reach = distance(own.point, other->point) / 2 + kClearOfOthersM;
      if (roads_.near(between(own.point, other->point, 0.5), reach).size() == 2)
        candidates_.push_back({{own, *other}});
    }
  }

  const RoadMap& map_;
  const Zone* zone_;
  Carriageways roads_;
  std::vector<Candidate> candidates_;
};

}  // namespace

Road crossover_of(double length_m, const RoadProfile& profile) {
  const RoadClass& usual = profile.find_or_minor("crossover");
  Road road;
  road.length_m = length_m;
  road.ab.time_s = road.ba.time_s = length_m / usual.speed_kmh * 3.6;
  road.crossover_vph = usual.one_way_lanes * usual.lane_capacity_vph;
  road.reversible = true;
  road.homes = 0;
  road.road_class = usual.name;
  return road;
}

bool could_cross_median(const RoadLine& line) {
  return line.points.size() >= 2 && !line.road.tunnel && length_of(line.points) <= kLongestCrossoverM;
}

void add_mapped_crossovers(RoadMap& map, const std::vector<RoadLine>& lines, const std::string& file,
                           Remarks& remarks) {
  if (lines.empty()) return;
  std::vector<std::pair<const RoadLine*, std::array<RoadSpot, 2>>> found;
  const Carriageways roads(map);
  for (const RoadLine& line : lines) {
    if (const auto ends = ends_across(roads, line.points)) found.emplace_back(&line, *ends);
  }
  Splitter splitter(map);
  std::set<std::pair<NodeId, NodeId>> joined;
  Tally added;
  for (const auto& [line, ends] : found) {
    const NodeId from = splitter.node_at(ends[0]);
    const NodeId to = splitter.node_at(ends[1]);
    if (from == to || !joined.emplace(std::min(from, to), std::max(from, to)).second) continue;
    Polyline shape = line->points;
    shape.front() = map.positions[from];
    shape.back() = map.positions[to];
    Road road = crossover_of(length_of(shape), map.profile);
    road.from = from;
    road.to = to;
    road.source_id = line->road.source_id;
    road.name = line->road.name;
    added.add(road.source_id);
    map.add_road(std::move(road), std::move(shape), line->source_row);
  }
  if (!added) return;
  remarks.note(
      "mapped_crossovers",
      say("{}: private or barred links across a median count as crossovers, which a plan may open: {}{}.",
          file_named(file), grouped(added.count), such_as("road " + added.first)));
}

std::vector<CrossoverSite> find_crossover_sites(const RoadMap& map, const Zone* zone) {
  // A network with no inferred bans, such as a travel model, already lets traffic change sides at any node.
  const std::vector<BannedTurn>& bans = map.scenario.network.banned_turns;
  if (std::none_of(bans.begin(), bans.end(), [](const BannedTurn& ban) { return ban.is_inferred(); }))
    return {};
  return SiteFinder(map, zone).find();
}

}  // namespace contraflow::io
