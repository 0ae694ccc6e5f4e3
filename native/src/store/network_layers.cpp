#include "store/layer_writers.hpp"

#include <fmt/format.h>

#include <charconv>
#include <optional>
#include <set>

#include "base/text.hpp"
#include "import/map/junction_controls.hpp"
#include "import/tables/input_file.hpp"
#include "prepare/scenario/scenario_tables.hpp"
#include "store/plan_reader.hpp"

namespace contraflow::io {
namespace {

using schema::kBannedTurns;
using schema::kClosures;
using schema::kDepartureCurve;
using schema::kNodes;
using schema::kPlaces;
using schema::kProblems;
using schema::kResponders;
using schema::kRoads;
using schema::kRoadsAsWritten;
using schema::kSettings;
using schema::kShutLinks;

/// A map reaches this share of its width beyond the roads.
constexpr double kMapMargin = 0.15;

Cell word_cell(std::string word) { return word.empty() ? Cell() : Cell(std::move(word)); }

/// A closed road keeps its capacities in the file, so that it can be opened again.
Ways ways_if_open(const Road& road) {
  Ways ways{road.ab, road.ba};
  if (road.if_open) {
    ways.ab.capacity_vph = road.if_open->at(0);
    ways.ba.capacity_vph = road.if_open->at(1);
  }
  return ways;
}

/// Nothing unless the number would be written just as the text is.
std::optional<std::int64_t> exact_integer(const std::string& text) {
  std::int64_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return text == fmt::format_int(number).c_str() ? std::optional(number) : std::nullopt;
}

/// The source's columns, under names that clash with none of ours.
std::vector<std::string> source_names(const SourceTable& source) {
  std::set<std::string> taken{"", "fid", "geom"};
  for (const schema::Column& column : kRoads) taken.insert(column.name);
  std::vector<std::string> names;
  for (const auto& column : source.columns) {
    std::string& name = names.emplace_back(column.first);
    while (!taken.insert(folded(name)).second) name.insert(0, "src_");
  }
  return names;
}

}  // namespace

NetworkWriter::NetworkWriter(const RoadMap& map, const Workers& workers, const Reversals* plan)
    : positions(map.positions),
      shapes(map.shapes),
      map_(map),
      plan_(plan),
      to_input_(map.projection.to_input()),
      kind_{plan != nullptr} {
  to_input_.apply(positions, workers);
  convert_shapes(workers);
  for (const Node& node : map.nodes()) {
    const std::optional<std::int64_t> number = exact_integer(node.source_id);
    if (!number) kind_.node_id_type = ColumnType::text;
    node_numbers_.push_back(number.value_or(0));
  }
}

void NetworkWriter::convert_shapes(const Workers& workers) {
  // Many points are the ends of roads, which have been converted with the nodes.
  const auto node_at = [&](RoadId id, std::size_t i) -> std::optional<NodeId> {
    if (i > 0 && i + 1 < shapes[id].size()) return std::nullopt;
    const NodeId node = i == 0 ? map_.roads()[id].from : map_.roads()[id].to;
    const Point point = map_.shapes[id][i];
    return point.x == map_.positions[node].x && point.y == map_.positions[node].y ? std::optional(node)
                                                                                  : std::nullopt;
  };
  Polyline others;
  for (RoadId id; id < shapes.size(); ++id) {
    for (std::size_t i = 0; i < shapes[id].size(); ++i) {
      if (!node_at(id, i)) others.push_back(shapes[id][i]);
    }
  }
  to_input_.apply(others, workers);
  auto next = others.begin();
  for (RoadId id; id < shapes.size(); ++id) {
    for (std::size_t i = 0; i < shapes[id].size(); ++i) {
      const std::optional<NodeId> node = node_at(id, i);
      shapes[id][i] = node ? positions[*node] : *next++;
    }
  }
}

Polyline NetworkWriter::line_along(Leg leg) const {
  const Polyline& shape = shapes[leg.road];
  return leg.forward ? shape : Polyline(shape.rbegin(), shape.rend());
}

std::vector<Polygon> NetworkWriter::placed(std::vector<Polygon> polygons) const {
  for (Polygon& polygon : polygons) to_input_.apply(polygon);
  return polygons;
}

Cell NetworkWriter::keep_lanes_cell(RoadId id) const {
  const double lanes = map_.roads()[id].keep_lanes;
  return lanes > 0 || map_.source.keep_lanes.count(map_.source_rows[id]) > 0 ? Cell(lanes) : Cell();
}

/// An opened crossover is written as a lane that was reversed, so that no road gains more than it gives.
Ways NetworkWriter::ways_as_written(RoadId id) const {
  const Road& road = map_.roads()[id];
  Ways ways = ways_if_open(road);
  if (road.crossover_vph > 0 && plan_ != nullptr && (*plan_)[id] != Direction::unchanged) {
    Way& giving = (*plan_)[id] == Direction::ab ? ways.ba : ways.ab;
    giving.lanes = 1;
    giving.capacity_vph = road.crossover_vph;
  }
  return ways;
}

void NetworkWriter::write_closures(GeoPackage& file) const {
  LayerWriter out(file, kClosures);
  for (RoadId id; id < shapes.size(); ++id) {
    std::vector<Closure> closures = map_.roads()[id].closures;
    if (map_.lasting_factors[id] < 1) closures.push_back({map_.lasting_factors[id]});
    for (const Closure& closure : closures) {
      out[kClosures.road_id] = road_cell(id);
      out[kClosures.factor] = closure.factor;
      out[kClosures.start_min] = closure.start_min;
      out[kClosures.end_min] = std::monostate();
      if (closure.end_min != Closure::kForGood) out[kClosures.end_min] = closure.end_min;
      out.add(shapes[id]);
    }
  }
}

void NetworkWriter::write_responders(GeoPackage& file) const {
  LayerWriter out(file, kResponders);
  for (RoadId id; id < shapes.size(); ++id) {
    const Road& road = map_.roads()[id];
    for (const bool forward : {true, false}) {
      if (!(forward ? road.ab : road.ba).responders) continue;
      out[kResponders.road_id] = road_cell(id);
      out[kResponders.name] = road.name;
      out.add(line_along({id, forward}));
    }
  }
}

void NetworkWriter::write_roads(GeoPackage& file, const ResultCells& results) const {
  const std::vector<std::string> names = source_names(map_.source);
  std::vector<Column> source_columns;
  for (std::size_t i = 0; i < names.size(); ++i)
    source_columns.push_back({names[i].c_str(), map_.source.columns[i].second});
  LayerWriter out(file, kRoads, source_columns);
  for (RoadId id; id < shapes.size(); ++id) {
    const Road& road = map_.roads()[id];
    const Ways ways = ways_as_written(id);
    const char* const responder = !road.ba.responders ? "ab" : road.ab.responders ? "both" : "ba";
    out[kRoads.road_id] = road_cell(id);
    out[kRoads.source_id] = road.source_id;
    out[kRoads.name] = road.name;
    out[kRoads.road_class] = road.road_class;
    out[kRoads.from_node] = node_cell(road.from);
    out[kRoads.to_node] = node_cell(road.to);
    out[kRoads.length_m] = road.length_m;
    out[kRoads.time_ab_s] = road.ab.time_s;
    out[kRoads.time_ba_s] = road.ba.time_s;
    out[kRoads.lanes_ab] = ways.ab.lanes;
    out[kRoads.lanes_ba] = ways.ba.lanes;
    out[kRoads.cap_ab] = ways.ab.capacity_vph;
    out[kRoads.cap_ba] = ways.ba.capacity_vph;
    out[kRoads.reversible] = flag(road.reversible);
    out[kRoads.roundabout] = flag(road.roundabout);
    out[kRoads.homes] = road.homes;
    out[kRoads.ln_guessed] = flag(road.lanes_assumed);
    out[kRoads.sp_guessed] = flag(road.speed_assumed);
    out[kRoads.keep_lanes] = keep_lanes_cell(id);
    out[kRoads.crossover] = road.if_open ? road.if_open->at(2) : road.crossover_vph;
    out[kRoads.closed] = flag(road.if_open.has_value());
    out[kRoads.responder] = road.ab.responders || road.ba.responders ? Cell(responder) : Cell();
    out[kRoads.in_tunnel] = flag(road.tunnel);
    out[kRoads.yield_ab] = word_cell(word_for(road.ab.yield));
    out[kRoads.yield_ba] = word_cell(word_for(road.ba.yield));
    out[kRoads.turns_ab] = word_cell(road.ab.turn_lanes.text());
    out[kRoads.turns_ba] = word_cell(road.ba.turn_lanes.text());
    if (kind_.has_plan) results.of_road(out, id);
    if (const std::uint32_t source = map_.source_rows[id]; source != SourceTable::kNoRow)
      out.set_source_cells(map_.source.rows[source]);
    out.add(shapes[id]);
  }
}

void NetworkWriter::write_roads_as_written(GeoPackage& file) const {
  LayerWriter out(file, kRoadsAsWritten);
  for (RoadId id; id < shapes.size(); ++id) {
    const Road& road = map_.roads()[id];
    out[kRoadsAsWritten.road_id] = road_cell(id);
    out[kRoadsAsWritten.lanes_ab] = road.ab.lanes;
    out[kRoadsAsWritten.lanes_ba] = road.ba.lanes;
    out[kRoadsAsWritten.cap_ab] = ways_if_open(road).ab.capacity_vph;
    out[kRoadsAsWritten.cap_ba] = ways_if_open(road).ba.capacity_vph;
    out[kRoadsAsWritten.from_node] = node_cell(road.from);
    out[kRoadsAsWritten.to_node] = node_cell(road.to);
    out[kRoadsAsWritten.source_id] = road.source_id;
    out[kRoadsAsWritten.length_m] = road.length_m;
    out.add();
  }
}

void NetworkWriter::write_banned_turns(GeoPackage& file) const {
  const Network& network = map_.scenario.network;
  LayerWriter out(file, kBannedTurns);
  for (const BannedTurn& ban : network.banned_turns) {
    out[kBannedTurns.node_id] = node_cell(end_of(network, ban.from));
    out[kBannedTurns.from_road] = number_of(ban.from);
    out[kBannedTurns.to_road] = number_of(ban.to);
    out[kBannedTurns.reason] = as_utf8(ban.reason);
    out.add();
  }
}

void NetworkWriter::write_nodes(GeoPackage& file, const ResultCells& results) const {
  LayerWriter out(file, kNodes);
  for (NodeId id; id < positions.size(); ++id) {
    const Node& node = map_.nodes()[id];
    out[kNodes.node_id] = node_cell(id);
    out[kNodes.evacuees] = node.evacuees;
    out[kNodes.stranded] = node.stranded;
    out[kNodes.exit] = flag(node.exit);
    out[kNodes.holds] = or_null(node.holds);
    out[kNodes.start_min] = node.start_min;
    out[kNodes.responder] = flag(node.needs_responders);
    out[kNodes.outside] = flag(node.outside);
    out[kNodes.dead_end] = or_null(node.dead_end_room);
    out[kNodes.zone_name] = word_cell(node.district);
    out[kNodes.control] = word_cell(word_for(node.control));
    if (kind_.has_plan) results.of_node(out, id);
    out.add(positions[id]);
  }
}

void NetworkWriter::write_zone(GeoPackage& file) const {
  if (map_.zone_outline.empty()) return;
  std::vector<Polyline> rings = map_.zone_outline;
  for (Polyline& ring : rings) to_input_.apply(ring);
  LayerWriter(file, schema::kZone).add(rings);
}

/// Only what lies on or near the roads' map.
void NetworkWriter::write_backdrop(GeoPackage& file) const {
  const Box roads = box_of(map_.positions);
  const Box box = roads.grown(kMapMargin * distance(roads.low, roads.high));
  const auto convert_if_near = [&](Polyline& line) {
    return box.meets(box_of(line)) && to_input_.try_apply(line);
  };
  LayerWriter places(file, kPlaces);
  for (const NamedPlace& place : map_.backdrop.places) {
    Polyline point{place.position};
    if (!convert_if_near(point)) continue;
    places[kPlaces.name] = place.name;
    places[kPlaces.kind] = place.kind;
    places.add(point.front());
  }
  LayerWriter waters(file, schema::kWater);
  for (Polygon water : map_.backdrop.waters) {
    if (!convert_if_near(water.rings.front())) continue;
    for (std::size_t i = 1; i < water.rings.size(); ++i) to_input_.apply(water.rings[i]);
    waters.add(std::vector{water});
  }
  LayerWriter shores(file, schema::kShores);
  for (Polyline shore : map_.backdrop.shores) {
    if (convert_if_near(shore)) shores.add(shore);
  }
  LayerWriter links(file, kShutLinks);
  for (ShutLink link : map_.backdrop.shut_links) {
    if (!convert_if_near(link.line)) continue;
    links[kShutLinks.kind] = link.kind;
    links[kShutLinks.name] = link.name;
    links.add(link.line);
  }
}

void NetworkWriter::write_problems(GeoPackage& file, const std::vector<Problem>& problems) const {
  LayerWriter out(file, kProblems);
  for (const Problem& problem : problems) {
    out[kProblems.kind] = problem.kind;
    out[kProblems.message] = as_utf8(for_command_line(problem.message));
    out[kProblems.amount] = or_null(problem.amount);
    out[kProblems.about] = problem.about;
    // A misplaced point may lie where the roads' system does not reach.
    Polyline position{{problem.x, problem.y}};
    out.add(to_input_.try_apply(position) ? position.front() : positions.front());
  }
}

void NetworkWriter::write(GeoPackage& file, Settings settings, const ResultCells& results) const {
  write_roads(file, results);
  write_roads_as_written(file);
  write_nodes(file, results);
  write_banned_turns(file);
  write_zone(file);
  write_closures(file);
  write_responders(file);
  write_backdrop(file);
  LayerWriter curve(file, kDepartureCurve);
  for (const Row& row : departure_rows(map_.scenario.departures)) {
    curve[kDepartureCurve.minute] = row.front();
    curve[kDepartureCurve.percent] = row.back();
    curve.add();
  }
  if (plan_ != nullptr) settings["fingerprint"] = fingerprint_of(file.dataset(), kFormatVersion, {});
  settings["format_version"] = std::to_string(kFormatVersion);
  settings["reversed_capacity"] = fmt::format("{}", map_.scenario.reversed_capacity);
  settings["drive_on"] = map_.scenario.drive_on_left ? "left" : "right";
  settings["setup_min"] = fmt::format("{}", map_.scenario.setup_min);
  settings["usual_departures"] = map_.scenario.usual_departures ? "1" : "0";
  settings["usual_setup"] = map_.scenario.usual_setup ? "1" : "0";
  if (map_.scenario.capacity_factor != 1)
    settings["capacity_factor"] = fmt::format("{}", map_.scenario.capacity_factor);
  if (map_.scenario.has_hazard) settings["hazard"] = "1";
  if (map_.from_openstreetmap) settings["credit"] = "© OpenStreetMap contributors, ODbL";
  LayerWriter out(file, kSettings);
  for (const auto& [key, value] : settings) {
    out[kSettings.key] = key;
    out[kSettings.value] = value;
    out.add();
  }
}

}  // namespace contraflow::io
