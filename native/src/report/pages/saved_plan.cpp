#include "report/pages/saved_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "import/tables/input_file.hpp"
#include "model/departures.hpp"
#include "prepare/places/place_names.hpp"
#include "report/pages/saved_papers.hpp"
#include "store/plan_reader.hpp"
#include "store/saved_network.hpp"

namespace contraflow::report {
namespace {

namespace schema = io::schema;
using Rows = io::PlanRows;
using schema::kBarriers;
using schema::kBottlenecks;
using schema::kControlPoints;
using schema::kCorridors;
using schema::kCurve;
using schema::kDepartureCurve;
using schema::kNodes;
using schema::kProblems;
using schema::kRoads;
using schema::kTradeoff;

struct Edited : InputError {
  using InputError::InputError;
};

class ViewBuilder {
 public:
  ViewBuilder(const std::string& path, const Monitor& monitor)
      : file_(path), reader_(file_), monitor_(monitor) {}

  SavedPlan read() {
    plan_.file_name = io::as_utf8(std::filesystem::u8path(file_.path).filename().u8string());
    plan_.settings = reader_.settings();
    plan_.summary = reader_.summary();
    require_unedited(reader_.matches_fingerprint(monitor_), file_.path);
    if (plan_.settings.count("traffic_control") > 0)
      require_unedited(io::signature_in(reader_) == plan_.setting("traffic_control"), file_.path);
    read_nodes();
    read_roads();
    read_corridors();
    read_barriers();
    read_bottlenecks();
    read_control_points();
    read_charts();
    read_problems();
    plan_.zone_edge = lines_in_layer(schema::kZone);
    plan_.closures = lines_in_layer(schema::kClosures);
    plan_.responder_routes = lines_in_layer(schema::kResponders);
    read_papers(reader_, *to_plane_, plan_);
    return std::move(plan_);
  }

 private:
  Rows rows_of(const schema::Layer& layer, std::initializer_list<schema::Column> needed = {}) const {
    monitor_.check();
    Rows rows = reader_.rows_of(layer);
    rows.require(needed);
    return rows;
  }

  /// Old times beside new roads would look like a result.
  void require_unedited(bool unedited, const std::string& where) const {
    if (unedited) return;
    throw Edited(
        fmt::format("{}: it was edited after its times were worked out. Run `contraflow evaluate` on the "
                    "file, and report on the result.",
                    where));
  }

  std::vector<io::Polyline> lines_of(const Rows& rows, const OGRGeometry* geometry) const {
    std::vector<io::Polyline> lines = io::lines_in(geometry);
    require_unedited(!lines.empty(), rows.place());
    for (io::Polyline& line : lines) to_plane_->apply(line);
    return lines;
  }

  io::Point point_of(const Rows& rows) const {
    const io::Polyline points = io::points_in(rows.geometry());
    require_unedited(!points.empty(), rows.place());
    return points.front();
  }

  void read_nodes() {
    Rows rows = rows_of(kNodes);
    io::Polyline positions;
    while (rows.next()) {
      positions.push_back(point_of(rows));
      const double stranded = rows.amount(kNodes.stranded).value_or(0);
      const NodeId id(plan_.network.nodes.size());
      Node& node = plan_.network.nodes.emplace_back();
      node.source_id = rows.text(kNodes.node_id);
      node.exit = rows.flag(kNodes.exit).value_or(false);
      plan_.nodes[node.source_id] = {
          positions.back(),
          node.exit,
          rows.amount(kNodes.evacuees).value_or(0),
          stranded,
          id,
          static_cast<int>(std::min(rows.amount(kNodes.district).value_or(0), 1e9))};
      plan_.last_order_min = std::max(plan_.last_order_min, rows.amount(kNodes.start_min).value_or(0));
    }
    require_unedited(!positions.empty(), file_.path + ", layer nodes");
    plan_.projection = io::Projection(rows.crs(), positions, file_.path);
    to_plane_ = plan_.projection.to_plane(rows.crs(), file_.path);
    for (auto& [id, node] : plan_.nodes) node.position = (*to_plane_)(node.position);
  }

  void read_roads() {
    for (Rows rows = rows_of(kRoads, {kRoads.direction}); rows.next();) {
      monitor_.check();
      plan_.roads.push_back(road_in(rows));
      plan_.network.roads.push_back(as_named(rows, plan_.roads.back()));
    }
  }

  Road as_named(const Rows& rows, const SavedPlan::Road& shown) const {
    Road road;
    road.from = plan_.nodes.at(rows.text(kRoads.from_node)).id;
    road.to = plan_.nodes.at(rows.text(kRoads.to_node)).id;
    road.name = shown.name;
    road.road_class = shown.road_class;
    road.length_m = shown.length_m;
    road.roundabout = rows.flag(kRoads.roundabout).value_or(false);
    road.crossover_vph = rows.amount(kRoads.crossover).value_or(0);
    if (road.crossover_vph > 0) return road;
    road.ab = {0, rows.required_amount(kRoads.lanes_ab), rows.required_amount(kRoads.cap_ab)};
    road.ba = {0, rows.required_amount(kRoads.lanes_ba), rows.required_amount(kRoads.cap_ba)};
    return road;
  }

  SavedPlan::Road road_in(const Rows& rows) const {
    const std::string direction = folded(rows.text(kRoads.direction));
    const bool reversed = direction == "ab" || direction == "ba";
    const bool ba = direction == "ba";
    SavedPlan::Road road;
    road.corridor = static_cast<int>(std::min(rows.amount(kRoads.corridor).value_or(0), 1e9));
    require_unedited(reversed == (road.corridor > 0) && rows.amount(kRoads.veh_ab), rows.place());
    road.line = lines_of(rows, rows.geometry()).front();
    road.name = rows.text(kRoads.name);
    road.road_class = rows.text(kRoads.road_class);
    road.from_node = rows.text(kRoads.from_node);
    road.to_node = rows.text(kRoads.to_node);
    road.length_m = rows.required_amount(kRoads.length_m);
    road.vehicles_ab = rows.required_amount(kRoads.veh_ab);
    road.vehicles = road.vehicles_ab + rows.required_amount(kRoads.veh_ba);
    road.lanes = rows.required_amount(ba ? kRoads.lanes_ba : kRoads.lanes_ab);
    road.new_lanes = rows.required_amount(ba ? kRoads.new_ln_ba : kRoads.new_ln_ab);
    road.lanes_left_inbound = rows.required_amount(ba ? kRoads.new_ln_ab : kRoads.new_ln_ba);
    road.id = rows.text(kRoads.road_id);
    road.turned = ba;
    road.lanes_assumed = rows.flag(kRoads.ln_guessed).value_or(false);
    road.speed_assumed = rows.flag(kRoads.sp_guessed).value_or(false);
    require_unedited(!reversed || rows.required_amount(ba ? kRoads.new_cap_ba : kRoads.new_cap_ab) >
                                      rows.required_amount(ba ? kRoads.cap_ba : kRoads.cap_ab),
                     rows.place());
    require_unedited(plan_.nodes.count(road.from_node) + plan_.nodes.count(road.to_node) == 2, rows.place());
    if (ba) {
      std::reverse(road.line.begin(), road.line.end());
      std::swap(road.from_node, road.to_node);
    }
    return road;
  }

  void read_corridors() {
    for (Rows rows = rows_of(kCorridors); rows.next();) {
      plan_.corridors.push_back({static_cast<int>(std::min(rows.required_amount(kCorridors.corridor), 1e9)),
                                 rows.text(kCorridors.name), rows.required_amount(kCorridors.length_m),
                                 rows.required_amount(kCorridors.vehicles), rows.number(kCorridors.lost_min),
                                 lines_of(rows, rows.geometry())});
    }
    require_unedited(static_cast<int>(plan_.corridors.size()) == plan_.summary.corridors,
                     file_.path + ", layer corridors");
  }

  /// A list that has lost a row would leave an approach open.
  void read_barriers() {
    if (!reader_.has(kBarriers)) return;
    std::vector<SavedPlan::Barrier>& barriers = plan_.barriers.emplace();
    for (Rows rows = rows_of(kBarriers); rows.next();) {
      barriers.push_back({static_cast<int>(std::min(rows.amount(kBarriers.corridor).value_or(0), 1e9)),
                          rows.text(kBarriers.kind) == "oncoming",
                          rows.flag(kBarriers.in_advance).value_or(false), rows.text(kBarriers.place),
                          rows.text(kBarriers.diversion), (*to_plane_)(point_of(rows))});
    }
    require_unedited(static_cast<int>(barriers.size()) >= plan_.summary.barriers,
                     file_.path + ", layer barriers");
  }

  void read_bottlenecks() {
    const io::PlaceNames names(plan_.network);
    const auto unnamed = [&](const std::string& id) {
      const auto road = std::find_if(plan_.roads.begin(), plan_.roads.end(),
                                     [&](const SavedPlan::Road& each) { return each.id == id; });
      return road == plan_.roads.end() ? "road " + id
                                       : io::capitalised(names.of_road(RoadId(road - plan_.roads.begin())));
    };
    for (Rows rows = rows_of(kBottlenecks, {kBottlenecks.stage}); rows.next();) {
      SavedPlan::Limit& limit = rows.text(kBottlenecks.stage) == "after" ? plan_.after : plan_.before;
      const io::Polyline line = lines_of(rows, rows.geometry()).front();
      const std::string name = rows.text(kBottlenecks.name);
      limit.roads.push_back({io::point_along(line, io::length_of(line) / 2),
                             name.empty() ? unnamed(rows.text(kBottlenecks.road_id)) : name,
                             rows.required_amount(kBottlenecks.lanes),
                             rows.required_amount(kBottlenecks.capacity),
                             rows.flag(kBottlenecks.ln_guessed).value_or(false),
                             rows.flag(kBottlenecks.reversible).value_or(false)});
      limit.vehicles = rows.required_amount(kBottlenecks.vehicles);
      limit.district = rows.text(kBottlenecks.district);
    }
  }

  void read_control_points() {
    for (Rows rows = rows_of(kControlPoints); rows.next();) {
      plan_.control_points.push_back(
          {(*to_plane_)(point_of(rows)), rows.required_amount(kControlPoints.rank),
           rows.text(kControlPoints.place), rows.text(kControlPoints.reason),
           rows.text(kControlPoints.streams), rows.required_amount(kControlPoints.start_min),
           rows.required_amount(kControlPoints.end_min), rows.text(kControlPoints.node_id),
           rows.flag(kControlPoints.directs).value_or(false)});
    }
  }

  void read_charts() {
    for (Rows rows = rows_of(kCurve); rows.next();) {
      const auto vehicles = [&](const schema::Column& column) { return rows.number(column).value_or(0); };
      plan_.baseline_curve.push_back({rows.required_amount(kCurve.minute), vehicles(kCurve.baseline)});
      plan_.plan_curve.push_back({rows.required_amount(kCurve.minute), vehicles(kCurve.plan)});
      auto curve = plan_.simulated_curves.begin();
      for (const schema::Column& column :
           {kCurve.base_own, kCurve.base_dir, kCurve.plan_own, kCurve.plan_dir})
        (curve++)->push_back({rows.required_amount(kCurve.minute), vehicles(column)});
    }
    for (Rows rows = rows_of(kTradeoff); rows.next();)
      plan_.tradeoff.push_back(
          {rows.required_amount(kTradeoff.reversed_km), rows.required_amount(kTradeoff.clear_min)});
    if (plan_.summary.simulated && plan_.setting("usual_departures") == "1") {
      for (const DeparturePoint& point : curve_named("typical"))
        plan_.departure_curve.push_back({point.minute, 100 * point.share});
    }
    if (!reader_.has(kDepartureCurve)) return;
    for (Rows rows = rows_of(kDepartureCurve); rows.next();)
      plan_.departure_curve.push_back(
          {rows.required_amount(kDepartureCurve.minute), rows.required_amount(kDepartureCurve.percent)});
  }

  void read_problems() {
    if (!reader_.has(kProblems)) return;
    for (Rows rows = rows_of(kProblems); rows.next();) {
      if (rows.geometry() == nullptr) continue;
      plan_.problems.push_back(
          {(*to_plane_)(point_of(rows)), rows.text(kProblems.kind), rows.text(kProblems.message)});
    }
  }

  /// Of a layer that a plan need not have.
  std::vector<io::Polyline> lines_in_layer(const schema::Layer& layer) const {
    std::vector<io::Polyline> lines;
    if (!reader_.has(layer)) return lines;
    for (Rows rows = rows_of(layer); rows.next();) {
      for (io::Polyline& line : lines_of(rows, rows.geometry())) lines.push_back(std::move(line));
    }
    return lines;
  }

  io::VectorFile file_;
  io::PlanReader reader_;
  const Monitor& monitor_;
  std::optional<io::Transform> to_plane_;
  SavedPlan plan_;
};

}  // namespace

std::string SavedPlan::html(const std::string& words) const {
  // A road's number, such as "I 8", stays on one line.
  std::string text = in_units(words, units);
  for (std::size_t at = 1; (at = text.find(' ', at)) != std::string::npos; ++at) {
    if (text[at - 1] >= 'A' && text[at - 1] <= 'Z' && text[at + 1] >= '0' && text[at + 1] <= '9')
      text.replace(at, 1, "\u00a0");
  }
  return escaped(text);
}

SavedPlan read_saved_plan(const std::string& path, const Monitor& monitor) {
  return ViewBuilder(path, monitor).read();
}

bool is_edited(const std::string& path, const Monitor& monitor) {
  try {
    read_saved_plan(path, monitor);
  } catch (const Edited&) {
    return true;
  }
  return false;
}

}  // namespace contraflow::report
