#include "prepare/scenario/build_scenario.hpp"

#include <algorithm>
#include <numeric>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/gis/projection.hpp"
#include "import/map/network_checks.hpp"
#include "import/map/problems.hpp"
#include "model/options.hpp"
#include "prepare/people/homes.hpp"
#include "prepare/scenario/outside_roads.hpp"
#include "prepare/scenario/scenario_layers.hpp"
#include "prepare/scenario/scenario_tables.hpp"
#include "prepare/scenario/zone_exits.hpp"
#include "prepare/turns/crossovers.hpp"

namespace contraflow::io {
namespace {

std::optional<Zone> zone_of(const PlanOptions& options, const Projection& projection, Remarks& remarks) {
  if (options.around) return Zone::around(*options.around, options.sector, projection);
  if (options.zone.empty()) return std::nullopt;
  return Zone::from_file(options.zone, options.zone_where, projection, remarks,
                         options.districts.empty() ? options.districts_field : "");
}

void require_roads_inside(const RoadMap& map, const Zone& zone, const PlanOptions& options,
                          Remarks& remarks) {
  const std::vector<bool> inside = roads_inside(map, zone);
  if (!options.zone.empty()) check_zone_gaps(map, zone, inside, options.zone, remarks);
  if (std::find(inside.begin(), inside.end(), true) != inside.end()) return;
  fail_without_roads_in_zone(options.input, map.positions.front(), map.projection.plane);
}

void close_exits_without_room(RoadMap& map, Remarks& remarks) {
  for (NodeId id; id < map.nodes().size(); ++id) {
    Node& node = map.nodes()[id];
    if (!node.exit || node.holds != 0.0) continue;
    node.exit = false;
    node.holds.reset();
    mark(remarks, problem::kUnusableExit, map.positions[id], "This exit holds 0 people.",
         "Some exits hold nobody, and count as closed.");
  }
}

void require_an_exit(const Nodes& nodes, const PlanOptions& options, bool has_zone, const Message& left_out) {
  if (std::any_of(nodes.begin(), nodes.end(), [](const Node& node) { return node.exit; })) return;
  if (!options.exits.empty())
    throw InputError(say("{}: it has no exit that is near a road and holds anyone. Check its points.{}",
                         file_named(options.exits), left_out));
  const Message cause = say("{}: there is no exit{}.", file_named(options.input),
                            has_zone ? ", since no road leaves the zone" : "");
  throw InputError(
      cause +
      (has_zone
           ? advice(
                 " Make the zone smaller, use roads that reach beyond it, or name safe points with <exits>.")
           : advice(" Give a zone with <zone> or <around>, or safe points with <exits>.")));
}

/// The engine would refuse too, but could not tell that shelters were left out.
void require_room(const Network& network, const std::string& path, const Message& left_out) {
  double lacking = total_evacuees(network);
  for (const Node& node : network.nodes) lacking -= node.exit ? node.holds.value_or(kMaxVehicles) : 0;
  if (left_out.empty() || lacking < 1) return;
  throw InputError(say("{}: its shelters have too little room, by {} vehicles.{}", file_named(path),
                       grouped(lacking), left_out));
}

void convert_to_people(Census& census, const Household& household, PlanOptions& options, Remarks& remarks) {
  if (census.unit == CensusUnit::vehicles) census.scale(options.people_per_vehicle);
  if (census.unit != CensusUnit::households) return;
  if (options.people_per_vehicle == PlanOptions().people_per_vehicle &&
      options.stated.count("people-per-vehicle") == 0)
    options.people_per_vehicle = household.people / household.vehicles;
  remarks.note("households",
               say("The {} households in the zone count as {:.3g} people and {:.3g} vehicles each.",
                   grouped(census.total()), household.people, household.people / options.people_per_vehicle) +
                   advice(" Give local figures with <profile>."));
  census.scale(household.people);
}

/// Call it while the map still has the streets beyond the zone. Empty unless the options name a census.
Census count_people(const RoadMap& map, const Zone* zone, PlanOptions& options, Remarks& remarks,
                    const Monitor& monitor) {
  if (options.population.empty() && !options.people) return {};
  const About input(remarks, "population");
  std::optional<ZoneStreets> streets;
  if (zone != nullptr) streets.emplace(map, *zone, roads_inside(map, *zone));
  if (options.people) {
    if (streets) streets->check_count(*options.people, options.input, remarks);
    return {};
  }
  Census census =
      read_census({options.population, options.population_field, census_unit_named(options.population_counts),
                   options.boundaries, options.join, zone, streets ? &*streets : nullptr, map.projection},
                  remarks, monitor);
  convert_to_people(census, map.profile.household(), options, remarks);
  if (streets) streets->check_count(census.total(), options.population, remarks);
  return census;
}

std::optional<double> place_people(RoadMap& map, const Zone* zone, const Census& census,
                                   const PlanOptions& options, Remarks& remarks, const Monitor& monitor) {
  const About input(remarks, "population");
  const bool has_own = total_evacuees(map.scenario.network) > 0;
  if (options.population.empty() && !options.people) {
    if (has_own) {
      for (NodeId id; zone != nullptr && zone->has_shares && id < map.nodes().size(); ++id) {
        if (map.nodes()[id].evacuees > 0) map.nodes()[id].evacuees *= zone->order_at(map.positions[id]).share;
      }
      return std::nullopt;
    }
    throw InputError(say("{}: there are no people to evacuate.", file_named(options.input)) +
                     advice(" Give <population FILE> or <people N>."));
  }
  if (has_own)
    remarks.note("evacuees_replaced",
                 say("{}: its own evacuees were replaced by the people given.", file_named(options.input)));

  Homes homes(map, zone != nullptr ? roads_inside(map, *zone) : std::vector<bool>(map.roads().size(), true));
  const bool some_stay = zone != nullptr && zone->has_shares;
  if (some_stay) homes.apply_shares(*zone);
  double people = options.people.value_or(0);
  std::vector<double> per_node;
  if (options.people) {
    per_node = homes.spread_evenly(people);
  } else {
    people = census.total();
    if (people <= 0) {
      throw InputError(say("{}: it has no people{}. Check its field and that it covers the place.",
                           file_named(options.population), zone != nullptr ? " in the zone" : ""));
    }
    per_node = homes.spread(census, remarks, monitor);
  }
  for (NodeId id; id < per_node.size(); ++id)
    map.nodes()[id].evacuees = per_node[id] / options.people_per_vehicle;
  if (!some_stay) return people;
  const double leaving = std::accumulate(per_node.begin(), per_node.end(), 0.0);
  remarks.note(
      "zone_shares",
      say("{}: by its column share, {} of the {} people in the zone leave. The results count only those.",
          file_named(options.zone), grouped(leaving), grouped(people)));
  return leaving;
}

void check_shares(const RoadMap& map, const Zone& zone, const PlanOptions& options, Remarks& remarks) {
  if (zone.largest_share <= 0.01) {
    throw InputError(
        say("{}: no share is above 1. Give percentages, such as 50 for a half.", file_named(options.zone)));
  }
  if (zone.has_shares && !map.zone_outline.empty() && options.population.empty() && !options.people)
    remarks.warn("shares_twice", say("{}: its vehicles are those that left in an earlier plan, and the "
                                     "zone's shares reduce them further.",
                                     file_named(options.input)));
}

/// After the people, since they live along a closed road as they do along an open one.
void apply_conditions(RoadMap& map, const Zone* zone, const PlanOptions& options, Remarks& remarks) {
  for (NodeId id; zone != nullptr && id < map.nodes().size(); ++id) {
    Node& node = map.nodes()[id];
    if (zone->has_starts)
      node.start_min = node.evacuees > 0 ? zone->order_at(map.positions[id]).start_min : 0;
    if (!options.exits.empty()) node.outside = !zone->holds(map.positions[id]);
  }
  if (options.keep_lanes) map.keep_lanes(*options.keep_lanes);
  const About input(remarks, "closures");
  if (!options.closures.empty()) close_roads(map, options.closures, remarks);
  map.scenario.capacity_factor = options.capacity_factor;
  if (options.capacity_factor == 1) return;
  for (Road& road : map.roads()) scale_capacity(road, options.capacity_factor);
}

}  // namespace

void set_timing(Scenario& scenario, const std::string& departures, std::optional<double> setup_min,
                Remarks& remarks) {
  if (!departures.empty()) {
    remarks.forget("departures");
    const About input(remarks, "departures");
    scenario.departures =
        names_a_curve(departures) ? curve_named(departures) : read_departures(departures, &remarks);
    scenario.usual_departures = false;
  }
  // A curve that ends at minute 0 is the same as no curve.
  if (!scenario.departures.empty() && scenario.departures.back().minute == 0) scenario.departures.clear();
  scenario.setup_min = setup_min.value_or(scenario.setup_min);
  scenario.usual_setup = scenario.usual_setup && !setup_min;
}

std::optional<double> build_scenario(RoadMap& map, PlanOptions& options, Remarks& remarks,
                                     const Monitor& monitor) {
  map.scenario.reversed_capacity = options.reversed_capacity.value_or(map.scenario.reversed_capacity);
  set_timing(map.scenario, options.departures, options.setup_min, remarks);
  if (!options.population.empty() || options.people) remarks.forget("population");
  if (!options.zone.empty() || options.around || !options.exits.empty()) remarks.forget("zone");
  const About input(remarks, "zone");
  const std::optional<Zone> given_zone = zone_of(options, map.projection, remarks);
  const Zone* const zone = given_zone ? &*given_zone : nullptr;
  const bool trimmed = ends_at_its_exits(map);
  if (zone != nullptr) {
    check_shares(map, *zone, options, remarks);
    forget_zone(map);
    map.zone_outline = zone->edge.lines();
    if (options.exits.empty()) keep_problems_within(remarks, zone->box);
    split_at_edge(map, *zone);
    require_roads_inside(map, *zone, options, remarks);
    for (NodeId id; id < map.nodes().size(); ++id) {
      if (map.nodes()[id].evacuees > 0 && !zone->holds(map.positions[id])) map.nodes()[id].evacuees = 0;
    }
  }
  const Census census = count_people(map, zone, options, remarks, monitor);
  std::vector<NodeId> at_edge;
  const bool exits_at_edge = zone != nullptr && options.exits.empty();
  if (exits_at_edge) at_edge = exit_at_edge(map, *zone);
  Message left_out;
  if (!options.exits.empty())
    left_out = exit_at_points(map, options.exits, zone, options.people_per_vehicle, remarks);
  close_exits_without_room(map, remarks);
  require_an_exit(map.nodes(), options, zone != nullptr, left_out);
  if (!options.crossovers.empty()) add_crossovers(map, options.crossovers, remarks);
  const std::optional<double> people = place_people(map, zone, census, options, remarks, monitor);
  require_room(map.scenario.network, options.exits, left_out);
  // After the people, who must start from the same nodes with and without responders.
  if (!options.responders.empty())
    add_responders(map, options.responders, exits_at_edge ? zone : nullptr, remarks);
  apply_conditions(map, zone, options, remarks);
  if (exits_at_edge) lead_exits_to_safety(map, *zone, at_edge, trimmed, remarks);
  if (!options.exits.empty()) mark_unreached_exits(map, options.exits, remarks);
  if (!options.hazard.empty()) {
    remarks.forget("hazard");
    const About hazard(remarks, "hazard");
    place_hazard(map, options.hazard, options.hazard_field, remarks, monitor);
  }
  name_districts(map, zone, options, remarks);
  map.scenario.crossover_sites = find_crossover_sites(map, zone);
  return census.unit == CensusUnit::vehicles ? std::nullopt : people;
}

std::vector<Problem> collect_problems(const RoadMap& map, Remarks& remarks) {
  mark_stranded_places(map, remarks);
  mark_loose_pieces(map, remarks);
  warn_of_problems(remarks);
  return std::exchange(remarks.problems, {});
}

}  // namespace contraflow::io
