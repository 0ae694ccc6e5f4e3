// What the user draws beside the roads, and we attach to them: exits, points for responders, and crossovers.
#include <fmt/ranges.h>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/gis/layer_table.hpp"
#include "import/map/problems.hpp"
#include "prepare/scenario/scenario_layers.hpp"
#include "prepare/scenario/scenario_tables.hpp"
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

/// A bare "capacity" is not among these: at an exit it may as well be vehicles, or vehicles an hour.
int holds_column_of(const Table& table, Remarks& remarks) {
  if (const int holds = table.column({"holds"}); holds >= 0) return holds;
  const int other = table.column({"evacuation_capacity", "evac_capacity", "evac_cap", "shelter_capacity"});
  if (other >= 0) {
    remarks.note("exit_holds", say("{}: the column {} gives the people that each exit holds.",
                                   file_named(table.path), table.columns[other]));
  }
  return other;
}

int name_column_of(const Table& table) {
  if (const int name = table.column({"name", "shelter_name", "facility_name"}); name >= 0) return name;
  for (int column = 0; column < static_cast<int>(table.columns.size()); ++column) {
    for (const std::string& word : words_in_name(table.columns[column])) {
      if (is_one_of(word, {"name", "nam", "nom", "nombre", "nome", "naam", "title", "label", "shelter"}))
        return column;
    }
  }
  return -1;
}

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
  unused.warn(remarks);
}

Polyline exit_positions(const std::string& path, const Projection& projection) {
  Polyline all;
  for (PlaceTable places(path, {0}, "points", projection); places.next();) {
    for (const Point point : places.points()) all.push_back(point);
  }
  return all;
}

void exit_at_points(RoadMap& map, const std::string& path, const Zone* zone, double people_per_vehicle,
                    Remarks& remarks) {
  for (Node& node : map.nodes()) {
    if (node.exit) node.holds.reset();
    node.exit = false;
  }
  PlaceTable places(path, {0}, "points", map.projection);
  const Table& table = places.table();
  const int holds_column = holds_column_of(table, remarks);
  const int name_column = name_column_of(table);
  UnusedColumns unused(table, {holds_column, name_column});
  if (holds_column < 0) {
    unused.watch(
        "cap capac* kapaz* maxcap* evaccap* evacuation hold* beds cots spaces places seats occupan* "
        "people persons evacuees vehicles cars parking max maximum limit size aforo plazas",
        "To limit the people that each exit takes, name that column holds.");
  }
  unused.watch("status active open opens closed closes available",
               "Every exit counts as open throughout: remove those that are not, or set their holds to 0.");
  Tally without_place;
  std::vector<std::string> in_zone;
  while (places.next()) {
    unused.read_row();
    const Polyline points = places.points();
    if (points.empty()) without_place.add(table.place());
    std::optional<double> holds = table.number_within(holds_column, 0, 10 * kMaxVehicles);
    if (holds && !points.empty()) *holds /= people_per_vehicle * static_cast<double>(points.size());
    for (const Point point : points) {
      const std::optional<NodeId> id = node_nearest(map, point, kFarthestPointM);
      if (!id) {
        mark(remarks, problem::kUnusableExit, point,
             say("The exit of {} is far from any road.", table.place()),
             say("{}: some exits lie more than {} from any road, and were left out. Move them to a road, or "
                 "add their road.",
                 file_named(path), in_metres(kFarthestPointM)));
        continue;
      }
      if (zone != nullptr && holds != 0.0 && zone->holds(point) && zone->edge.distance_to(point) > kOnEdgeM) {
        const std::string name = table.text(name_column);
        in_zone.push_back(name.empty() ? table.place() : name);
        mark(remarks, problem::kExitInZone, point, say("The exit {} lies inside the zone.", in_zone.back()));
      }
      Node& node = map.nodes()[*id];
      if (!node.exit) node.holds = 0;
      node.holds = holds && node.holds ? std::optional(*holds + *node.holds) : std::nullopt;
      node.exit = true;
    }
  }
  unused.warn(remarks);
  warn_of_exits_in_zone(path, std::move(in_zone), remarks);
  if (!without_place) return;
  remarks.warn("exit_without_place", say("{} exits have no place on the map{} and were left out.",
                                         grouped(without_place.count), such_as(without_place.first)));
}

}  // namespace contraflow::io
