#include "store/saved_network.hpp"

#include <fmt/format.h>

#include <set>
#include <tuple>
#include <unordered_map>

#include "contraflow/errors.hpp"
#include "import/map/junction_controls.hpp"
#include "import/map/problems.hpp"
#include "import/tables/table.hpp"
#include "prepare/scenario/scenario_tables.hpp"

namespace contraflow::io {
namespace {

using schema::kClosures;
using schema::kNodes;
using schema::kPlaces;
using schema::kProblems;
using schema::kRoads;
using schema::kRoadsAsWritten;
using schema::kShutLinks;

/// The end of a newly drawn road joins a node, or else another road, that is this near.
constexpr double kJoinM = 10;

/// Memory is reserved for at most this many roads, since the count that a file states may be wrong.
constexpr double kMostRoadsReserved = 2e6;

/// The columns of one direction.
struct WayColumns {
  schema::Column time;
  schema::Column lanes;
  schema::Column capacity;
  schema::Column yield;
  schema::Column turns;
};

constexpr WayColumns kAb{kRoads.time_ab_s, kRoads.lanes_ab, kRoads.cap_ab, kRoads.yield_ab, kRoads.turns_ab};
constexpr WayColumns kBa{kRoads.time_ba_s, kRoads.lanes_ba, kRoads.cap_ba, kRoads.yield_ba, kRoads.turns_ba};

Backdrop read_backdrop(const PlanReader& file, const Transform& to_plane) {
  Backdrop backdrop;
  const auto for_each_row = [&](const schema::Layer& layer, const auto& read) {
    if (!file.has(layer)) return;
    for (PlanRows rows = file.rows_of(layer); rows.next();) read(rows);
  };
  for_each_row(kPlaces, [&](const PlanRows& rows) {
    for (const Point point : points_in(rows.geometry()))
      backdrop.places.push_back({to_plane(point), rows.text(kPlaces.name), rows.text(kPlaces.kind)});
  });
  for_each_row(schema::kWater, [&](const PlanRows& rows) {
    for (Polygon& water : polygons_in(rows.geometry()))
      to_plane.apply(backdrop.waters.emplace_back(std::move(water)));
  });
  for_each_row(schema::kShores, [&](const PlanRows& rows) {
    for (Polyline& line : lines_in(rows.geometry()))
      to_plane.apply(backdrop.shores.emplace_back(std::move(line)));
  });
  for_each_row(kShutLinks, [&](const PlanRows& rows) {
    for (Polyline& line : lines_in(rows.geometry())) {
      to_plane.apply(line);
      backdrop.shut_links.push_back(
          {std::move(line), rows.text(kShutLinks.kind), rows.text(kShutLinks.name)});
    }
  });
  return backdrop;
}

class NetworkReader {
 public:
  NetworkReader(const VectorFile& file, const RoadSource& source, Remarks& remarks)
      : file_(file), remarks_(remarks) {
    map_.profile = source.profile;
    map_.projection.assumed = source.assumed_crs;
  }

  SavedNetwork read() {
    const About this_run(remarks_, "");
    std::vector<Remark> stored = file_.remarks();
    upgrade(stored, file_.format());
    for (Remark& remark : stored) {
      if (remark.level == Remark::Level::warning && !remark.about.empty())
        remarks_.said.push_back(std::move(remark));
    }
    saved_.settings = file_.settings();
    map_.scenario.reversed_capacity =
        parse_number(saved_.settings["reversed_capacity"]).value_or(kUsualReversedCapacity);
    saved_.options = options_in(file_);
    map_.from_openstreetmap = saved_.settings.count("credit") > 0;
    read_side_and_setup();
    read_nodes();
    read_ways_as_written();
    read_roads();
    read_closures_and_departures();
    read_what_is_usual();
    read_zone_and_problems();
    for (const RoadId id : drawn_) attach(id);
    close_twins();
    upgrade(saved_, file_, remarks_);
    map_.scenario.network.banned_turns = read_saved_bans(file_, saved_, remarks_);
    if (saved_.plan) read_traffic_control(file_, saved_);
    if (forbidden_) {
      remarks_.warn(
          "not_reversible",
          say("Roads of the plan's corridors that are now marked as not reversible stay unchanged: {}{}.",
              grouped(forbidden_.count), such_as(forbidden_.first)));
    }
    if (!has_controls_) assume_controls(map_);
    if (rescaled_) {
      remarks_.note("lanes_corrected",
                    say("{} corrected numbers of lanes{} changed their road's capacity to match.",
                        grouped(rescaled_.count), such_as(rescaled_.first)));
    }
    return std::move(saved_);
  }

 private:
  void read_side_and_setup() {
    const std::string side = folded(file_.setting("drive_on"));
    if (!is_one_of(side, {"", "left", "right"})) file_.refuse_setting("drive_on", "left or right");
    map_.scenario.drive_on_left = side == "left";
    map_.scenario.setup_min = file_.amount_in_setting("setup_min", kMaxMinute).value_or(0);
    map_.scenario.capacity_factor = file_.amount_in_setting("capacity_factor", 2).value_or(1);
    map_.scenario.has_hazard = !file_.setting("hazard").empty();
  }

  /// A departure curve or a set-up time that the user has entered replaces the simulation's default.
  void read_what_is_usual() {
    Scenario& scenario = map_.scenario;
    const auto is_usual = [&](const char* key) { return file_.amount_in_setting(key, 1).value_or(0) > 0; };
    scenario.usual_departures = is_usual("usual_departures") && scenario.departures.empty();
    scenario.usual_setup = is_usual("usual_setup") && scenario.setup_min == 0;
  }

  /// Entering a minute in a plan that had no hazard gives it one.
  double read_hazard(const PlanRows& table, const schema::Column& column) {
    const std::optional<double> minute = table.number(column);
    map_.scenario.has_hazard = map_.scenario.has_hazard || minute;
    return minute.value_or(kNoMinute);
  }

  void read_nodes() {
    PlanRows table = file_.rows_of(kNodes);
    table.require({kNodes.node_id});
    const NodeColumns columns(table);
    has_controls_ = table.has(kNodes.control);
    while (table.next()) {
      Node node = columns.read();
      node.source_id = table.text(kNodes.node_id);
      node.hazard_min = read_hazard(table, kNodes.hazard_min);
      node.district = table.text(kNodes.zone_name);
      if (node.exit) node.dead_end_room = table.number(kNodes.dead_end);
      const std::optional<Control> control = control_named(table.text(kNodes.control));
      if (!control)
        table.fail(kNodes.control,
                   "is none of signal, all_way_stop, stop, give_way, mini_roundabout and free. Use one of "
                   "those, or leave it empty");
      node.control = *control;
      if (!node.source_id.empty() && !node_ids_.emplace(node.source_id, map_.nodes().size()).second) {
        table.fail(kNodes.node_id, "appears twice. Give one of them another id, or none");
      }
      const Polyline points = points_in(table.geometry());
      if (points.empty())
        throw InputError(fmt::format("{}: it has no point. Draw or delete it.", table.place()));
      map_.add_node(points.front(), std::move(node));
    }
    map_.project(table.crs(), Crs(map_.projection.assumed), file_.path());
  }

  void read_ways_as_written() {
    if (!file_.has(kRoadsAsWritten)) return;
    const schema::RoadsAsWritten& layer = kRoadsAsWritten;
    PlanRows table = file_.rows_of(layer);
    table.require({layer.road_id, layer.lanes_ab, layer.cap_ab, layer.lanes_ba, layer.cap_ba});
    const auto way = [&](const schema::Column& lanes, const schema::Column& capacity) {
      return Way{0, table.number(lanes).value_or(0), table.number(capacity).value_or(0)};
    };
    while (table.next())
      as_written_[table.text(layer.road_id)] = {way(layer.lanes_ab, layer.cap_ab),
                                                way(layer.lanes_ba, layer.cap_ba)};
  }

  /// If the user has corrected the lanes and not the capacity, the capacity is scaled to match.
  Way read_way(const PlanRows& table, const WayColumns& columns, const Way* before, const Way* opposite,
               Road& road) {
    const RoadClass& usual = map_.profile.find_or_minor(road.road_class);
    const auto lanes = table.amount(columns.lanes, 100);
    auto capacity = table.amount(columns.capacity, kMaxCapacityVph);
    Way way;
    way.time_s = table.amount(columns.time, kMaxTravelTimeS).value_or(road.length_m / usual.speed_kmh * 3.6);
    way.lanes = lanes.value_or(capacity == 0.0 ? 0 : usual.lanes);
    double per_lane = usual.lane_capacity_vph;
    if (before != nullptr) {
      if (way.lanes != before->lanes || capacity != before->capacity_vph) road.lanes_assumed = false;
      const Way& model = before->lanes > 0 ? *before : *opposite;
      if (model.lanes > 0) per_lane = model.capacity_vph / model.lanes;
      if (way.lanes != before->lanes && capacity == before->capacity_vph) {
        capacity.reset();
        rescaled_.add(table.place());
      }
    }
    way.capacity_vph = capacity.value_or(way.lanes * per_lane);
    const std::optional<Yield> yield = yield_named(table.text(columns.yield));
    if (!yield)
      table.fail(columns.yield, "is neither stop nor give_way. Use one of those, or leave it empty");
    way.yield = *yield;
    const std::optional<TurnLanes> arrows = TurnLanes::parse(table.text(columns.turns));
    if (!arrows)
      table.fail(columns.turns,
                 "is no list of lanes such as left|through|through;right. Correct it, or leave it empty");
    way.turn_lanes = *arrows;
    return way;
  }

  static Direction read_direction(const PlanRows& table, const schema::Column& column) {
    const std::string word = folded(table.text(column));
    if (!is_one_of(word, {"", "unchanged", "ab", "ba"}))
      table.fail(column, "is none of unchanged, ab and ba. Use one of those");
    return word == "ab" ? Direction::ab : word == "ba" ? Direction::ba : Direction::unchanged;
  }

  /// If `direction` and `reversible` disagree, the edited one wins. A road with a corridor was written as
  /// reversed and reversible, so there it is `reversible` that was edited.
  void read_reversal(const PlanRows& table, Road& road) {
    Direction direction = read_direction(table, kRoads.direction);
    if (direction != Direction::unchanged && table.flag(kRoads.reversible) == false &&
        table.number(kRoads.corridor)) {
      direction = Direction::unchanged;
      forbidden_.add(table.place());
    }
    saved_.plan->reversals.push_back(direction);
    if (table.flag(kRoads.keep).value_or(false)) road.kept = direction;
  }

  static void read_responders(const PlanRows& table, const schema::Column& column, Road& road) {
    const std::string word = folded(table.text(column));
    if (!is_one_of(word, {"", "ab", "ba", "both"}))
      table.fail(column, "is none of ab, ba and both. Use one of those, or leave it empty");
    road.ab.responders = word == "ab" || word == "both";
    road.ba.responders = word == "ba" || word == "both";
  }

  void read_closures_and_departures() {
    if (file_.has(schema::kDepartureCurve)) {
      PlanRows table = file_.rows_of(schema::kDepartureCurve);
      map_.scenario.departures = read_departures(table);
    }
    if (!file_.has(kClosures)) return;
    PlanRows table = file_.rows_of(kClosures);
    const schema::Column& id = kClosures.road_id;
    table.require({id});
    while (table.next()) {
      const Closure closure = read_closure(table);
      // Splitting a road in a GIS gives both parts its id.
      const auto [first, end] = roads_by_id_.equal_range(table.text(id));
      if (first == end || table.text(id).empty())
        table.fail(id, "is not in the roads layer. Correct it, or delete this closure");
      for (auto entry = first; entry != end; ++entry) {
        if (lasts(closure)) {
          map_.lasting_factors[entry->second] = closure.factor;
        } else {
          map_.roads()[entry->second].closures.push_back(closure);
        }
      }
    }
  }

  void read_roads() {
    PlanRows table = file_.rows_of(kRoads);
    const Transform transform = map_.projection.to_plane(table.crs(), file_.path());
    table.require(
        {kRoads.road_id, kRoads.from_node, kRoads.to_node, kAb.lanes, kAb.capacity, kBa.lanes, kBa.capacity});
    const bool has_closures = file_.has(kClosures);
    if (table.has(kRoads.direction)) saved_.plan.emplace();
    const auto count = static_cast<std::size_t>(std::clamp(table.stated_count(), 0.0, kMostRoadsReserved));
    map_.reserve(map_.nodes().size(), count);
    saved_.labels.reserve(count);
    const std::vector<int> others = table.other_columns();
    for (const int column : others)
      map_.source.columns.emplace_back(table.columns[column], table.type_of(column));
    while (table.next()) {
      std::vector<Polyline> lines = lines_in(table.geometry());
      if (lines.size() != 1)
        throw InputError(fmt::format("{}: it is not one line. Redraw or delete it.", table.place()));
      transform.apply(lines.front());
      Road road;
      road.source_id = table.text(kRoads.source_id);
      road.name = table.text(kRoads.name);
      road.road_class = folded(table.text(kRoads.road_class));
      const RoadClass& usual = map_.profile.find_or_minor(road.road_class);
      road.length_m = table.amount(kRoads.length_m, 1e8).value_or(length_of(lines.front()));
      road.reversible = table.flag(kRoads.reversible).value_or(usual.major);
      road.roundabout = table.flag(kRoads.roundabout).value_or(false);
      road.tunnel = table.flag(kRoads.in_tunnel).value_or(false);
      road.hazard_min = read_hazard(table, kRoads.hazard_min);
      road.homes = table.amount(kRoads.homes, 1e6).value_or(usual.homes);
      road.lanes_assumed = table.flag(kRoads.ln_guessed).value_or(!table.number(kAb.lanes));
      road.speed_assumed = table.flag(kRoads.sp_guessed).value_or(!table.number(kAb.time));
      const auto written = as_written_.find(table.text(kRoads.road_id));
      const Way* const old_ab = written != as_written_.end() ? &written->second.ab : nullptr;
      const Way* const old_ba = written != as_written_.end() ? &written->second.ba : nullptr;
      road.ab = read_way(table, kAb, old_ab, old_ba, road);
      road.ba = read_way(table, kBa, old_ba, old_ab, road);
      road.crossover_vph = table.amount(kRoads.crossover, kMaxCapacityVph).value_or(0);
      if (road.crossover_vph > 0)
        road.ab.lanes = road.ba.lanes = road.ab.capacity_vph = road.ba.capacity_vph = 0;
      read_responders(table, kRoads.responder, road);
      if (const auto kept = table.amount(kRoads.keep_lanes, 100))
        map_.source.keep_lanes[map_.source.rows.size()] = road.keep_lanes = *kept;
      saved_.labels.emplace_back(table, kRoads);
      if (has_closures) roads_by_id_.emplace(saved_.labels.back().id, map_.roads().size());
      if (saved_.labels.back().from_node.empty() || saved_.labels.back().to_node.empty()) {
        drawn_.emplace_back(map_.roads().size());
      } else {
        road.from = node_in(table, kRoads.from_node);
        road.to = node_in(table, kRoads.to_node);
      }
      if (table.flag(kRoads.closed).value_or(false)) close(road);
      if (saved_.plan) read_reversal(table, road);
      map_.add_road(std::move(road), std::move(lines.front()),
                    static_cast<std::uint32_t>(map_.source.rows.size()));
      Row& row = map_.source.rows.emplace_back();
      for (const int column : others) row.push_back(table.cell(column));
    }
  }

  static void close(Road& road) {
    road.if_open = {road.ab.capacity_vph, road.ba.capacity_vph, road.crossover_vph};
    scale_capacity(road, 0);
  }

  /// A road's twin lies hidden under it on the map, so whoever closes one means both.
  void close_twins() {
    const auto line_of = [](const Road& road) {
      return std::tuple(road.from, road.to, road.length_m, road.source_id);
    };
    std::set<std::tuple<NodeId, NodeId, double, std::string>> closed;
    for (const Road& road : map_.roads()) {
      if (road.if_open && !road.source_id.empty()) closed.insert(line_of(road));
    }
    for (Road& road : map_.roads()) {
      if (!closed.empty() && !road.if_open && closed.count(line_of(road)) > 0) close(road);
    }
  }

  void read_district_outlines(const Transform& transform) {
    std::set<std::string> names;
    for (const Node& node : map_.nodes()) names.insert(node.district);
    if (!file_.has(schema::kDistricts)) return;
    for (PlanRows table = file_.rows_of(schema::kDistricts); table.next();) {
      const std::string name = table.text(schema::kDistricts.name);
      if (name.empty() || names.count(name) == 0) continue;
      for (Polygon& polygon : map_.district_outlines[name] = polygons_in(table.geometry())) {
        for (Polyline& ring : polygon.rings) transform.apply(ring);
      }
    }
  }

  void read_zone_and_problems() {
    const Transform transform = map_.projection.to_plane(map_.projection.input, file_.path());
    map_.backdrop = read_backdrop(file_, transform);
    if (file_.has(schema::kZone)) {
      for (PlanRows table = file_.rows_of(schema::kZone); table.next();) {
        for (Polyline& ring : lines_in(table.geometry()))
          transform.apply(map_.zone_outline.emplace_back(std::move(ring)));
      }
    }
    read_district_outlines(transform);
    if (!file_.has(kProblems)) return;
    for (PlanRows table = file_.rows_of(kProblems); table.next();) {
      if (is_one_of(table.text(kProblems.kind),
                    {problem::kAssumedLanes, problem::kStranded, problem::kDisconnected,
                     problem::kReversedTunnel, problem::kSuggestedCrossover}))
        continue;
      for (const Point stored : points_in(table.geometry())) {
        const Point point = transform(stored);
        saved_.problems.push_back({table.text(kProblems.kind),
                                   table.text(kProblems.message),
                                   table.number(kProblems.amount),
                                   point.x,
                                   point.y,
                                   0,
                                   {},
                                   table.text(kProblems.about)});
      }
    }
  }

  NodeId node_in(const PlanRows& table, const schema::Column& column) const {
    const auto found = node_ids_.find(table.text(column));
    if (found == node_ids_.end())
      table.fail(column, "is not in the nodes layer. Empty it to join the road by its drawing");
    return found->second;
  }

  void attach(RoadId id) {
    const NodeId from = node_near(map_.shapes[id].front(), id);
    const NodeId to = node_near(map_.shapes[id].back(), id);
    map_.roads()[id].from = from;
    map_.roads()[id].to = to;
  }

  NodeId node_near(Point point, RoadId drawn) {
    std::optional<NodeId> nearest;
    double reach = kJoinM;
    for (NodeId id; id < map_.positions.size(); ++id) {
      if (distance(map_.positions[id], point) > reach) continue;
      reach = distance(map_.positions[id], point);
      nearest = id;
    }
    if (nearest) return *nearest;
    for (RoadId id; id < map_.shapes.size(); ++id) {
      const bool attached = id < drawn || !std::binary_search(drawn_.begin(), drawn_.end(), id);
      const Foot foot = foot_on(map_.shapes[id], point);
      if (!attached || foot.offset > kJoinM) continue;
      if (saved_.plan) saved_.plan->reversals.push_back(saved_.plan->reversals[id]);
      return map_.split_road(id, foot.along);
    }
    remarks_.warn("loose_end",
                  say("{}: an end of the added road \"{}\" is over {} from any other, and is a dead end.",
                      file_named(file_.path()), map_.roads()[drawn].name, in_metres(kJoinM)));
    return map_.add_node(point);
  }

  PlanReader file_;
  Remarks& remarks_;
  SavedNetwork saved_;
  RoadMap& map_ = saved_.map;
  ById<NodeId> node_ids_;
  std::unordered_multimap<std::string, RoadId, IdHash> roads_by_id_;
  ById<Ways> as_written_;
  std::vector<RoadId> drawn_;  ///< Roads that a person has added, which name no nodes.
  Tally rescaled_;
  Tally forbidden_;
  bool has_controls_ = false;
};

}  // namespace

SavedNetwork read_saved_network(const VectorFile& file, const RoadSource& source, Remarks& remarks) {
  return NetworkReader(file, source, remarks).read();
}

}  // namespace contraflow::io
