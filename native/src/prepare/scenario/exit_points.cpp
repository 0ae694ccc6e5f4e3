#include "prepare/scenario/exit_points.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "import/gis/layer_table.hpp"
#include "import/map/problems.hpp"
#include "prepare/scenario/attachments.hpp"
#include "prepare/scenario/unused_columns.hpp"

namespace contraflow::io {
namespace {

/// A point that is less far inside the zone than this was meant to be on its edge.
constexpr double kOnEdgeM = 50;

constexpr std::size_t kMostExitsNamed = 5;

/// A bare "capacity" is not among these: at an exit it may as well be vehicles, or vehicles an hour.
int holds_column_of(const Table& table, Remarks& remarks) {
  if (const int holds = table.column({"holds"}); holds >= 0) return holds;
  const int other = table.column({"evacuation_capacity", "evac_capacity", "evac_cap", "shelter_capacity"});
  if (other >= 0) {
    remarks.note("exit_holds", fmt::format("{}: the column {} gives the people that each exit holds.",
                                           table.path, table.columns[other]));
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
               fmt::format("{}: some exits lie inside the zone, and whoever reaches them counts as out: {}. "
                           "Remove them, unless they are refuges that are safe there.",
                           path, fmt::join(names, "; ")));
}

}  // namespace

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
             fmt::format("The exit of {} is far from any road.", table.place()),
             fmt::format("{}: some exits lie more than {:g} m from any road, and were left out. Move them to "
                         "a road, or add their road.",
                         path, kFarthestPointM));
        continue;
      }
      if (zone != nullptr && holds != 0.0 && zone->holds(point) && zone->edge.distance_to(point) > kOnEdgeM) {
        const std::string name = table.text(name_column);
        in_zone.push_back(name.empty() ? table.place() : name);
        mark(remarks, problem::kExitInZone, point,
             fmt::format("The exit {} lies inside the zone.", in_zone.back()));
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
  remarks.warn("exit_without_place",
               fmt::format("{} exits have no place on the map (such as {}) and were left out.",
                           grouped(without_place.count), without_place.first));
}

}  // namespace contraflow::io
