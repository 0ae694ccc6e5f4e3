#include "prepare/turns/driving_side.hpp"

#include <algorithm>
#include <map>

#include "base/disjoint_sets.hpp"
#include "base/message.hpp"
#include "base/text.hpp"
#include "import/gis/regions.hpp"
#include "prepare/turns/bans.hpp"
#include "prepare/turns/carriageways.hpp"

namespace contraflow::io {
namespace {

/// Mappers also tag the odd road that differs from its country, as in a diverging diamond. So the tag speaks
/// for the whole network only if one road in this many has it.
constexpr std::size_t kRoadsPerTag = 10;

struct SideCount {
  std::size_t left = 0;
  std::size_t right = 0;

  std::size_t most() const { return std::max(left, right); }
};

SideCount tagged_sides(const SourceTable& table) {
  SideCount count;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const std::string name = keyword(table.columns[i].first);
    if (!is_one_of(name, {"driving_side", "driving_si", "other_tags"})) continue;
    for (const Row& row : table.rows) {
      const std::string cell = folded(text_of(row[i]));
      count.left += cell == "left" || contains(cell, R"("driving_side"=>"left")") ? 1 : 0;
      count.right += cell == "right" || contains(cell, R"("driving_side"=>"right")") ? 1 : 0;
    }
  }
  return count;
}

SideCount sides_of_roundabouts(const RoadMap& map) {
  std::vector<Leg> arcs;
  DisjointSets rings(map.nodes().size());
  for (RoadId id; id < map.roads().size(); ++id) {
    const Road& road = map.roads()[id];
    if (!road.roundabout || !is_one_way(road)) continue;
    arcs.push_back({id, road.ab.capacity_vph > 0});
    rings.join(road.from, road.to);
  }
  std::map<std::uint32_t, double> areas;
  for (const Leg arc : arcs) {
    const std::uint32_t ring = rings.root(map.roads()[arc.road].from);
    areas[ring] += area_swept(shape_of(map, arc), map.positions[ring]);
  }
  SideCount count;
  for (const auto& [ring, area] : areas) {
    if (area != 0) ++(area < 0 ? count.left : count.right);
  }
  return count;
}

/// The longitude and latitude of the median node, if the roads have a place on the Earth.
std::optional<Point> place_of(const RoadMap& map) {
  if (!map.projection.plane || map.positions.empty()) return std::nullopt;
  Polyline points = map.positions;
  const auto median = [&](double Point::*axis) {
    const auto middle = points.begin() + static_cast<std::ptrdiff_t>(points.size() / 2);
    std::nth_element(points.begin(), middle, points.end(),
                     [&](Point a, Point b) { return a.*axis < b.*axis; });
    return *middle.*axis;
  };
  return Transform(map.projection.plane, longitude_latitude(),
                   "The road network")({median(&Point::x), median(&Point::y)});
}

}  // namespace

void infer_driving_side(RoadMap& map, Remarks& remarks) {
  bool& left = map.scenario.drive_on_left;
  const auto side = [&] { return left ? "left" : "right"; };
  const auto follow = [&](const SideCount& count, const char* witnesses) {
    if (count.left == count.right) return false;
    left = count.left > count.right;
    remarks.note("driving_side", say("Traffic keeps {}, as {} show ({} of {}).", side(), witnesses,
                                     grouped(count.most()), grouped(count.left + count.right)));
    return true;
  };
  const SideCount tags = tagged_sides(map.source);
  if (kRoadsPerTag * tags.most() >= map.source.rows.size() && follow(tags, "the roads' tags")) return;
  const std::optional<Point> place = place_of(map);
  left = place && lies_in(Region::keeps_left, *place);
  if (place && !is_at_border_of(Region::keeps_left, *place))
    return remarks.note("driving_side", say("Traffic keeps {}, as it does in that country.", side()));
  if (follow(sides_of_roundabouts(map), "the roundabouts") || follow(tags, "the roads' tags")) return;
  const Message remedy = advice(" If that is wrong, give <drive-on {}>.", left ? "right" : "left");
  if (place) {
    remarks.warn(
        "driving_side",
        say("Traffic is taken to keep {}, but the roads lie at a border where it changes sides.", side()) +
            remedy);
  } else {
    remarks.note("driving_side",
                 "Traffic is taken to keep right, since the roads' country is unknown." + remedy);
  }
}

}  // namespace contraflow::io
