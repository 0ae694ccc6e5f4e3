#include "jobs/read_roads.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "base/message.hpp"
#include "import/formats/readers.hpp"
#include "import/map/junction_controls.hpp"
#include "import/map/problems.hpp"
#include "import/map/road_profile.hpp"
#include "import/map/zone.hpp"
#include "import/tables/input_file.hpp"
#include "model/network.hpp"
#include "prepare/directions/directions.hpp"
#include "prepare/scenario/scenario_layers.hpp"
#include "prepare/turns/bans.hpp"
#include "prepare/turns/driving_side.hpp"
#include "store/saved_network.hpp"

namespace contraflow::io {
namespace {

/// The plane holds true for no more than this, so a wider window is no use.
constexpr double kWidestWindowM = 4e6;

using WindowFinder = std::function<std::optional<Window>(const Crs& assumed)>;

std::optional<Window> window_of(const PlanOptions& options, const Crs& assumed) {
  if (!options.around && options.zone.empty()) return std::nullopt;
  const Point centre = options.around ? Point{options.around->longitude, options.around->latitude} : Point{};
  Projection projection =
      options.around ? Projection(longitude_latitude(), {centre}, option_named("around"))
                     : projection_about(options.zone, options.zone_where, assumed, options.geometry_columns);
  projection.assumed = assumed;
  projection.geometry_columns = options.geometry_columns;
  Remarks said_later;
  Box box = (options.around ? Zone::around(*options.around, options.sector, projection)
                            : Zone::from_file(options.zone, options.zone_where, projection, said_later))
                .box;
  double margin = kSurroundingsM;
  if (!options.exits.empty()) {
    for (const Point point : exit_positions(options.exits, projection)) box.add(point);
    // The way to a shelter may go round a bay or a mountain.
    margin = std::max(4 * kSurroundingsM, distance(box.low, box.high));
  }
  box = box.grown(margin);
  if (distance(box.low, box.high) > kWidestWindowM) return std::nullopt;
  return Window{projection.plane, box};
}

std::optional<Window> window_of(const std::vector<PlanOptions>& scenarios, const Crs& assumed) {
  std::optional<Window> all;
  for (const PlanOptions& options : scenarios) {
    const std::optional<Window> own = window_of(options, assumed);
    if (!own) return std::nullopt;
    if (!all) all = own;
    const Box& box = own->box;
    Polyline corners{box.low, {box.low.x, box.high.y}, box.high, {box.high.x, box.low.y}};
    Transform(own->plane, all->plane, "A zone").apply(corners);
    for (const Point corner : corners) all->box.add(corner);
  }
  return all;
}

RoadSource source_of(const ConvertOptions& options) {
  RoadSource source{options.input, {}, {}, {}, options.threads};
  if (!options.profile.empty()) source.profile.override_with(read_toml(options.profile), options.profile);
  if (options.crs.empty()) return source;
  source.assumed_crs = parse_crs(options.crs);
  if (!source.assumed_crs) {
    throw InputError(
        say("<crs> is \"{}\", which is no known coordinate reference system. Use a code such as EPSG:4326.",
            options.crs));
  }
  return source;
}

RoadInput read_saved(const VectorFile& file, const RoadSource& source, const ConvertOptions& options,
                     Remarks& remarks) {
  if (!options.profile.empty()) {
    const About this_run(remarks, "");
    remarks.warn("profile_unused", say("{}: its lanes, speeds and capacities are already filled in, so "
                                       "<profile> does not change them. Give it to convert instead.",
                                       file_named(source.path)));
  }
  SavedNetwork saved = read_saved_network(file, source, remarks);
  for (Problem& problem : saved.problems) {
    if (!problem.about.empty()) remarks.problems.push_back(std::move(problem));
  }
  return {std::move(saved.map), saved.plan ? std::optional(saved.options) : std::nullopt};
}

/// Unlike a travel model or a saved network, a map leaves unsaid what every driver knows.
struct Reading {
  RoadInput input;
  bool is_map = false;
  bool is_ours = false;
  bool has_scenario = false;  ///< It says itself when people leave, and how long a plan takes to set up.
};

Reading read_any(RoadSource& source, const ConvertOptions& options, Remarks& remarks,
                 const Monitor& monitor) {
  const RoadMapping mapping{options.fields, options.speed_unit, options.class_codes, options.direction_codes};
  const auto refuse_mapping = [&](const char* kind) {
    if (mapping.empty()) return;
    throw InputError(
        say("{}: it is {}, whose columns are fixed. Leave out <field>, <speed-unit>, <class-codes> and "
            "<direction-codes>.",
            source.path, kind));
  };
  require_file(InputFile(source.path).file);
  if (is_matsim_network(source.path)) {
    refuse_mapping("a MATSim network");
    return {{read_matsim(source, remarks, monitor)}};
  }
  if (is_tntp(source.path)) {
    refuse_mapping("a TNTP network");
    return {{read_tntp(source, remarks)}};
  }
  if (is_osm_file(source.path)) {
    refuse_mapping("an OpenStreetMap extract");
    source.window = source.find_window();
    return {{read_osm(source, remarks, monitor)}, true};
  }
  if (is_gmns(source.path)) {
    refuse_mapping("a GMNS network");
    return {{read_gmns(source, remarks)}, false, false, true};
  }
  const VectorFile file(source.path, GeometryHints{options.geometry_columns, source.assumed_crs, false});
  if (is_saved_network(file)) {
    refuse_mapping("a network that contraflow wrote");
    return {read_saved(file, source, options, remarks), false, true, true};
  }
  source.window = source.find_window();
  return {{read_road_layer(file, source, mapping, remarks, monitor)}, true};
}

void mark_reversible(RoadMap& map, const std::string& rule) {
  std::set<std::string> present;
  for (const Road& road : map.roads()) present.insert(road.road_class);
  // By the profile's name, so that motorway and freeway choose the same roads.
  const auto name_of = [&](const std::string& road_class) {
    const RoadClass* const known = map.profile.find(road_class);
    return known != nullptr ? known->name : road_class;
  };
  std::set<std::string> chosen;
  for (const std::string& item : split(folded(rule), ',')) {
    if (item != "all" && item != "major" && present.count(item) == 0 && map.profile.find(item) == nullptr) {
      throw InputError(
          say("<reversible> names \"{}\", which is no class of road. Use major, all, or some of: {}.", item,
              fmt::join(present, ", ")));
    }
    chosen.insert(name_of(item));
  }
  for (Road& road : map.roads()) {
    if (road.crossover_vph > 0) continue;
    const bool as_major = chosen.count("major") > 0 && map.profile.find_or_minor(road.road_class).major;
    road.reversible = !road.roundabout &&
                      (as_major || chosen.count("all") > 0 || chosen.count(name_of(road.road_class)) > 0);
  }
}

RoadInput read_within(const ConvertOptions& options, const WindowFinder& find_window, Remarks& remarks,
                      const Monitor& monitor) {
  const About roads_given(remarks, "roads");
  RoadSource source = source_of(options);
  source.find_window = [&] { return find_window(source.assumed_crs); };
  Reading reading = read_any(source, options, remarks, monitor);
  RoadMap& map = reading.input.map;
  map.profile = std::move(source.profile);
  map.projection.geometry_columns = options.geometry_columns;
  if (!options.drive_on.empty()) {
    map.scenario.drive_on_left = folded(options.drive_on) == "left";
  } else if (!reading.is_ours && !map.states_driving_side) {
    infer_driving_side(map, remarks);
  }
  infer_directions(map, options.input, remarks);
  if (const std::size_t roads = apply_junction_losses(map.scenario.network, map.profile); roads > 0) {
    remarks.note("junction_losses", fmt::format("Roads whose assumed capacity is lowered for a merge or a "
                                                "lane's end, as the road profile says: {}.",
                                                grouped(roads)));
  }
  if (!reading.has_scenario) map.scenario.usual_departures = map.scenario.usual_setup = true;
  map.keep_lanes(0);
  check_limits(map, options.input);
  if (!options.reversible.empty()) mark_reversible(map, options.reversible);
  if (!reading.is_ours) assume_controls(map);
  if (reading.is_map) infer_bans(map, remarks);
  return std::move(reading.input);
}

}  // namespace

void check_limits(const RoadMap& map, const std::string& path) {
  try {
    validate(map.scenario);
  } catch (const InputError& error) {
    throw about(path, error);
  }
}

RoadInput read_roads(const ConvertOptions& options, Remarks& remarks, const Monitor& monitor) {
  return read_within(
      options, [](const Crs&) { return std::nullopt; }, remarks, monitor);
}

RoadInput read_roads(const std::vector<PlanOptions>& scenarios, Remarks& remarks, const Monitor& monitor) {
  // A study's limit on threads is not among its scenarios' options.
  ConvertOptions options = scenarios.at(0);
  options.threads = 1;
  return read_within(
      options, [&](const Crs& assumed) { return window_of(scenarios, assumed); }, remarks, monitor);
}

RoadInput read_roads(const PlanOptions& options, Remarks& remarks, const Monitor& monitor) {
  return read_within(
      options, [&](const Crs& assumed) { return window_of(options, assumed); }, remarks, monitor);
}

}  // namespace contraflow::io
