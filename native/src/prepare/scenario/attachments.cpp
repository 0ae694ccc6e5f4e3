// What the user draws beside the roads, and we attach to them: exits, points for responders, and crossovers.
#include <fmt/ranges.h>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/gis/layer_table.hpp"
#include "import/map/problems.hpp"
#include "prepare/scenario/scenario_layers.hpp"
#include "prepare/scenario/scenario_tables.hpp"
#include "prepare/scenario/shelters.hpp"
#include "prepare/turns/crossovers.hpp"

namespace contraflow::io {
namespace {

/// An exit or a responders' point that is farther than this from every road is left out.
constexpr double kFarthestPointM = 500;

constexpr double kFarthestCrossoverM = 30;

/// Nearer than this to a road's end, a point is at that junction.
constexpr double kAtJunctionM = 10;

/// A point this near to a motorway is meant to be on it. One beside it has no way in from there.
constexpr double kOnMotorwayM = 30;

/// The node where the roads come nearest to the point, for which a road may be split. Nothing beyond
/// `reach_m`. With a zone, only its roads count.
std::optional<NodeId> node_nearest(RoadMap& map, Point point, double reach_m, const Zone* zone = nullptr) {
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

/// A point that is less far inside the zone than this was meant to be on its edge.
constexpr double kOnEdgeM = 50;

constexpr std::size_t kMostExitsNamed = 5;

void warn_of_exits_in_zone(const std::string& path, std::vector<std::string> names, Remarks& remarks) {
  if (names.empty()) return;
  if (const std::size_t count = names.size(); count > kMostExitsNamed) {
    names.resize(kMostExitsNamed);
    names.push_back(grouped(count - kMostExitsNamed) + " more");
  }
  remarks.warn(problem::kExitInZone,
               say("{}: some exits lie inside the zone, and whoever reaches them counts as out: {}. "
                   "Remove them, unless they are refuges that are safe there.",
                   file_named(path), fmt::join(names, "; ")));
}

}  // namespace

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
    if (points.empty())
      throw InputError(say("{}: it has no point. Draw or remove it.", places.table().place()));
    for (const Point point : points) {
      if (const std::optional<NodeId> id = node_nearest(map, point, kFarthestPointM, zone)) {
        map.nodes()[*id].needs_responders = any = true;
        continue;
      }
      mark(remarks, problem::kUnreadable, point,
           say("The point of {} is far from any road.", places.table().place()),
           say("{}: some points lie more than {} from any road of the plan, and no way to them is kept open.",
               file_named(path), in_metres(kFarthestPointM)));
    }
  }
  unused.warn(remarks);
  if (!any)
    throw InputError(
        say("{}: it has no point near a road of the plan. Put its points in the zone.", file_named(path)));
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
  const std::size_t roads_before = map.roads().size();
  while (table.next()) {
    unused.read_row();
    const auto refuse = [&](const Message& problem) {
      return InputError(say("{}: {}.", table.place(), problem));
    };
    std::vector<Polyline> lines = lines_in(table.geometry());
    if (lines.size() != 1) throw refuse("it is not one line. Redraw or remove it");
    Polyline& line = lines.front();
    transform.apply(line);
    const std::optional<NodeId> from = node_nearest(map, line.front(), kFarthestCrossoverM);
    const std::optional<NodeId> to = node_nearest(map, line.back(), kFarthestCrossoverM);
    if (!from || !to) {
      throw refuse(
          say("an end is more than {} from any road of the plan. Draw it from one carriageway to the other",
              in_metres(kFarthestCrossoverM)));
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
  if (map.roads().size() == roads_before) warn_of_no_rows(path, "adds no crossover", remarks);
  unused.warn(remarks);
}

Polyline exit_positions(const std::string& path, const Projection& projection) {
  Polyline all;
  for (PlaceTable places(path, {0}, "points", projection); places.next();) {
    for (const Point point : places.points()) all.push_back(point);
  }
  return all;
}

Message exit_at_points(RoadMap& map, const std::string& path, const Zone* zone, double people_per_vehicle,
                       Remarks& remarks) {
  for (Node& node : map.nodes()) {
    if (node.exit) node.holds.reset();
    node.exit = false;
    node.dead_end_room.reset();
  }
  const Shelters shelters = read_shelters(path, map.projection, remarks);
  std::vector<std::string> in_zone;
  for (const Shelter& shelter : shelters.usable) {
    std::optional<double> holds = shelter.room();
    if (holds) *holds /= people_per_vehicle * static_cast<double>(shelter.points.size());
    for (const Point point : shelter.points) {
      const std::optional<NodeId> id = node_nearest(map, point, kFarthestPointM);
      if (!id) {
        mark(remarks, problem::kUnusableExit, point,
             say("The exit of {} is far from any road.", shelter.place),
             say("{}: some exits lie more than {} from any road, and were left out. Move them to a road, or "
                 "add their road.",
                 file_named(path), in_metres(kFarthestPointM)));
        continue;
      }
      if (zone != nullptr && holds != 0.0 && zone->holds(point) && zone->edge.distance_to(point) > kOnEdgeM) {
        in_zone.push_back(shelter.label());
        mark(remarks, problem::kExitInZone, point, say("The exit {} lies inside the zone.", in_zone.back()));
      }
      Node& node = map.nodes()[*id];
      if (!node.exit) node.holds = 0;
      node.holds = holds && node.holds ? std::optional(*holds + *node.holds) : std::nullopt;
      node.exit = true;
    }
  }
  warn_of_exits_in_zone(path, std::move(in_zone), remarks);
  return shelters.left_out;
}

}  // namespace contraflow::io
