#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "export/export.hpp"
#include "import/formats/gmns.hpp"
#include "import/map/junction_controls.hpp"
#include "import/tables/sheets.hpp"
#include "prepare/scenario/scenario_tables.hpp"
#include "store/layer_writers.hpp"

namespace contraflow::io {
namespace {

using schema::kClosures;
using schema::kDepartureCurve;
using schema::kNodes;
using schema::kRoads;

/// What GMNS has no column for keeps the name that it has in a plan.
std::string names_of(std::initializer_list<schema::Column> columns) {
  std::string names;
  for (const schema::Column& column : columns)
    names += fmt::format("{}{}", names.empty() ? "" : ",", column.name);
  return names;
}

/// A code where the system has one, and else WKT.
std::string name_of(const Crs& crs) {
  if (!crs) return {};
  const char* const authority = crs->GetAuthorityName(nullptr);
  const char* const code = crs->GetAuthorityCode(nullptr);
  if (authority != nullptr && code != nullptr && EQUAL(authority, "EPSG"))
    return fmt::format("EPSG:{}", code);
  char* wkt = nullptr;
  const std::array<const char*, 3> options{"FORMAT=WKT2", "MULTILINE=NO", nullptr};
  crs->exportToWkt(&wkt, options.data());
  std::string text = wkt != nullptr ? wkt : "";
  CPLFree(wkt);
  return text;
}

std::string wkt_of(Polyline line, bool forward) {
  if (!forward) std::reverse(line.begin(), line.end());
  std::string text;
  for (const Point point : line)
    text += fmt::format("{}{:.12g} {:.12g}", text.empty() ? "" : ", ", point.x, point.y);
  return "LINESTRING (" + text + ")";
}

/// GMNS gives capacity per lane, so a road that has any needs a lane.
double lanes_of(const Way& way) {
  return way.lanes == 0 && way.capacity_vph > 0 ? 1 : whole_lanes(way.lanes);
}
double per_lane(const Way& way) { return way.capacity_vph > 0 ? way.capacity_vph / lanes_of(way) : 0; }

/// Fills `link_ids` with the link of each leg, keyed by number_of(leg).
std::string links_of(const RoadMap& map, const Plan& plan, const NetworkWriter& layers,
                     std::map<std::int64_t, std::size_t>& link_ids) {
  std::string text =
      "link_id,name,from_node_id,to_node_id,directed,length,lanes,capacity,free_speed,facility_type,"
      "allowed_uses,travel_time_s," +
      names_of({kRoads.reversible, kRoads.road_id, kRoads.keep_lanes, kRoads.crossover, kRoads.ln_guessed,
                kRoads.sp_guessed}) +
      ",new_lanes,new_capacity,exact_lanes,diverted,geometry\n";
  std::set<std::int64_t> in_bans;
  for (const BannedTurn& ban : map.scenario.network.banned_turns)
    in_bans.insert({number_of(ban.from), number_of(ban.to)});
  for (RoadId id; id < map.roads().size(); ++id) {
    const Road& road = map.roads()[id];
    const Ways planned = ways_under(road, plan.reversals[id], map.scenario.reversed_capacity);
    for (const bool forward : {true, false}) {
      const Way& way = forward ? road.ab : road.ba;
      const Way& after = forward ? planned.ab : planned.ba;
      const bool diverted = std::count(plan.diversions.begin(), plan.diversions.end(), Leg{id, forward}) > 0;
      // A closed direction is a link without lanes. It is left out unless the plan or a ban needs it.
      if (!forward && !diverted && way.capacity_vph == 0 && after.capacity_vph == 0 &&
          way.time_s == road.ab.time_s && in_bans.count(number_of({id, false})) == 0)
        continue;
      const std::size_t link = link_ids.size() + 1;
      link_ids[number_of({id, forward})] = link;
      const double speed = way.time_s > 0 ? road.length_m / way.time_s * 3.6 : 0;
      text += csv_line({whole(link),
                        road.name,
                        layers.node_cell(forward ? road.from : road.to),
                        layers.node_cell(forward ? road.to : road.from),
                        std::string("true"),
                        road.length_m,
                        lanes_of(way),
                        per_lane(way),
                        speed > 0 && speed < 1000 ? Cell(std::round(speed * 100) / 100) : Cell(),
                        road.road_class,
                        std::string("auto"),
                        way.time_s,
                        flag(road.reversible),
                        NetworkWriter::road_cell(id),
                        layers.keep_lanes_cell(id),
                        road.crossover_vph,
                        flag(road.lanes_assumed),
                        flag(road.speed_assumed),
                        lanes_of(after),
                        per_lane(after),
                        way.lanes > 0 && way.lanes != lanes_of(way) ? Cell(way.lanes) : Cell(),
                        flag(diverted),
                        wkt_of(layers.shapes[id], forward)});
    }
  }
  return text;
}

}  // namespace

Files as_gmns(const SavedNetwork& saved) {
  const RoadMap& map = saved.map;
  const Plan plan = saved.plan.value_or(Plan{no_reversals(map.scenario.network)});
  const NetworkWriter layers(map, Workers());
  std::string nodes = "node_id,x_coord,y_coord," +
                      names_of({kNodes.evacuees, kNodes.exit, kNodes.holds, kNodes.start_min,
                                kNodes.responder, kNodes.outside}) +
                      ",ctrl_type,officer\n";
  std::vector<Cell> node_ids;
  for (NodeId id; id < map.nodes().size(); ++id) {
    const Node& node = map.nodes()[id];
    node_ids.push_back(layers.node_cell(id));
    nodes += csv_line({layers.node_cell(id), layers.positions[id].x, layers.positions[id].y, node.evacuees,
                       flag(node.exit), or_null(node.holds), node.start_min, flag(node.needs_responders),
                       flag(node.outside), std::string(gmns_word_for(node.control)),
                       flag(std::count(plan.officers.begin(), plan.officers.end(), id) > 0)});
  }
  const auto credit = saved.settings.find("credit");
  std::string config =
      "dataset_name,short_length,long_length,speed,crs,geometry_field_format,reversed_capacity,"
      "setup_min,drive_on,credit\n"
      "contraflow,meter,meter,kph," +
      csv_line({name_of(map.projection.input), std::string("WKT"), map.scenario.reversed_capacity,
                map.scenario.setup_min, std::string(map.scenario.drive_on_left ? "left" : "right"),
                credit != saved.settings.end() ? credit->second : ""});
  // Written even if empty, so that none from an older export stays beside the rest.
  std::string closures =
      names_of({kClosures.road_id, kClosures.factor, kClosures.start_min, kClosures.end_min}) + "\n";
  for (RoadId id; id < map.roads().size(); ++id) {
    for (const Closure& closure : map.roads()[id].closures) closures += csv_line(closure_row(id, closure));
  }
  std::string departures = names_of({kDepartureCurve.minute, kDepartureCurve.percent}) + "\n";
  for (const Row& row : departure_rows(map.scenario.departures)) departures += csv_line(row);
  std::map<std::int64_t, std::size_t> link_ids;
  std::string links = links_of(map, plan, layers, link_ids);
  return {{"config.csv", std::move(config)},
          {"link.csv", std::move(links)},
          {"movement.csv", gmns_movements(map.scenario.network, link_ids, node_ids)},
          {"node.csv", std::move(nodes)},
          {"road_closure.csv", std::move(closures)},
          {"departure_curve.csv", std::move(departures)}};
}

}  // namespace contraflow::io
