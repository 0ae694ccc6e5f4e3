#include "prepare/scenario/attachments.hpp"

#include <fmt/format.h>

#include "contraflow/errors.hpp"
#include "import/gis/layer_table.hpp"
#include "import/map/problems.hpp"
#include "prepare/scenario/unused_columns.hpp"
#include "prepare/turns/crossovers.hpp"

namespace contraflow::io {
namespace {

constexpr double kFarthestCrossoverM = 30;

/// Nearer than this to a road's end, a point is at that junction.
constexpr double kAtJunctionM = 10;

/// A point this near to a motorway is meant to be on it. One beside it has no way in from there.
constexpr double kOnMotorwayM = 30;

}  // namespace

std::optional<NodeId> node_nearest(RoadMap& map, Point point, double reach_m, const Zone* zone) {
  RoadId nearest;
  Foot foot;
  bool beside_motorway = true;
  for (RoadId id; id < map.shapes.size(); ++id) {
    if (distance(map.shapes[id].front(), point) > reach_m + length_of(map.shapes[id])) continue;
    const Foot own = foot_on(map.shapes[id], point);
    if (own.offset > reach_m || map.roads()[id].crossover_vph > 0) continue;
    if (zone != nullptr && !zone->holds(middle_of(map.shapes[id]))) continue;
    const bool beside = own.offset > kOnMotorwayM && map.is_motorway(id);
    if (std::pair(beside, own.offset) >= std::pair(beside_motorway, foot.offset)) continue;
    foot = own;
    nearest = id;
    beside_motorway = beside;
  }
  if (foot.offset > reach_m) return std::nullopt;
  const double rest = length_of(map.shapes[nearest]) - foot.along;
  if (std::min(foot.along, rest) >= kAtJunctionM) return map.split_road(nearest, foot.along);
  return foot.along < rest ? map.roads()[nearest].from : map.roads()[nearest].to;
}

void add_responders(RoadMap& map, const std::string& path, const Zone* zone, Remarks& remarks) {
  for (Node& node : map.nodes()) node.needs_responders = false;
  bool any = false;
  PlaceTable places(path, {0}, "points", map.projection);
  UnusedColumns unused(places.table(), {});
  unused.watch("lane* start* end until deadline minute* min priorit* active needed required",
               "Every point keeps one lane in for the whole run: remove those that need none.");
  while (places.next()) {
    unused.read_row();
    const Polyline points = places.points();
    if (points.empty()) throw InputError(places.table().place() + ": it has no point. Draw or remove it.");
    for (const Point point : points) {
      if (const std::optional<NodeId> id = node_nearest(map, point, kFarthestPointM, zone)) {
        map.nodes()[*id].needs_responders = any = true;
        continue;
      }
      mark(remarks, problem::kUnreadable, point,
           fmt::format("The point of {} is far from any road.", places.table().place()),
           fmt::format("{}: some points lie more than {:g} m from any road of the plan, and no way to them "
                       "is kept open.",
                       path, kFarthestPointM));
    }
  }
  unused.warn(remarks);
  if (!any) throw InputError(path + ": it has no point near a road of the plan. Put its points in the zone.");
}

void add_crossovers(RoadMap& map, const std::string& path, Remarks& remarks) {
  const VectorFile file(path, map.projection);
  LayerTable table(file, file.only_layer({1}, "lines"));
  const Transform transform = map.projection.to_plane(table.crs(), path);
  const int capacity = table.column({"capacity", "capacity_vph", "cap_vph", "vph"});
  const int name = table.column({"name"});
  UnusedColumns unused(table, {capacity, name});
  unused.watch("cap capacit* lane* vph veh* flow",
               "To say how many vehicles an hour a crossover takes, name that column capacity.");
  unused.watch("dir direction* oneway status active open closed usable start* end",
               "A plan may open any crossover either way, for the whole run: remove those that it may not.");
  while (table.next()) {
    unused.read_row();
    const auto refuse = [&](std::string_view problem) {
      return InputError(fmt::format("{}: {}.", table.place(), problem));
    };
    std::vector<Polyline> lines = lines_in(table.geometry());
    if (lines.size() != 1) throw refuse("it is not one line. Redraw or remove it");
    Polyline& line = lines.front();
    transform.apply(line);
    const std::optional<NodeId> from = node_nearest(map, line.front(), kFarthestCrossoverM);
    const std::optional<NodeId> to = node_nearest(map, line.back(), kFarthestCrossoverM);
    if (!from || !to) {
      throw refuse(
          fmt::format("an end is more than {:g} m from any road of the plan. Draw it from one carriageway to "
                      "the other",
                      kFarthestCrossoverM));
    }
    if (*from == *to)
      throw refuse("both its ends fall on one place. Draw it from one carriageway to the other");
    line.front() = map.positions[*from];
    line.back() = map.positions[*to];
    Road road = crossover_of(length_of(line), map.profile);
    road.from = *from;
    road.to = *to;
    road.crossover_vph = table.number_within(capacity, 1, kMaxCapacityVph).value_or(road.crossover_vph);
    road.source_id = std::to_string(table.feature_id());
    road.name = table.text(name);
    map.add_road(std::move(road), std::move(line));
  }
  unused.warn(remarks);
}

}  // namespace contraflow::io
