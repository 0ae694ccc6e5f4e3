#include "store/saved_plan.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/tables/input_file.hpp"

namespace contraflow::io {
namespace {

using schema::kBarriers;
using schema::kControlPoints;
using schema::kCorridors;
using schema::kNodes;
using schema::kRoads;

/// The layers that SavedPlan::rows() gives, and whether every format has them.
constexpr std::array<std::pair<const schema::Layer*, bool>, 12> kResultLayers{{{&kCorridors, true},
                                                                               {&kControlPoints, true},
                                                                               {&schema::kBottlenecks, true},
                                                                               {&schema::kCurve, true},
                                                                               {&schema::kTradeoff, true},
                                                                               {&schema::kProblems, false},
                                                                               {&schema::kClosures, false},
                                                                               {&schema::kResponders, false},
                                                                               {&schema::kSigns, false},
                                                                               {&schema::kQueues, false},
                                                                               {&schema::kDistricts, false},
                                                                               {&schema::kOneWayOut, false}}};

int as_serial(std::optional<double> number) {
  return static_cast<int>(std::clamp(number.value_or(0), 0.0, 1e9));
}

/// Old times beside new roads would look like a result.
void require_unedited(bool unedited, const std::string& where) {
  if (unedited) return;
  throw InputError(
      say("{}: it was edited after its times were worked out. Run `contraflow evaluate` on the file, and "
          "report on the result.",
          where));
}

class ResultReader {
 public:
  ResultReader(const PlanReader& file, const Monitor& monitor, SavedPlan& saved)
      : file_(file),
        monitor_(monitor),
        saved_(saved),
        to_plane_(saved.map.projection.to_plane(saved.map.projection.input, file.path())) {}

  void read() {
    read_nodes();
    for (const auto& [layer, required] : kResultLayers)
      saved_.layers[layer] = required || file_.has(*layer) ? features_of(*layer) : std::vector<Feature>();
    require_unedited(static_cast<int>(saved_.rows(kCorridors).size()) == saved_.summary.corridors,
                     file_.path() + ", layer corridors");
    read_corridors();
    read_roads();
    if (file_.has(kBarriers)) read_barriers();
    check_posts();
    for (const Feature& sign : saved_.rows(schema::kSigns))
      require_unedited(sign.point.has_value(), sign.place);
  }

 private:
  std::vector<Feature> features_of(const schema::Layer& layer) const {
    monitor_.check();
    std::vector<Feature> features;
    for (PlanRows rows = file_.rows_of(layer); rows.next();) features.emplace_back(rows, layer, to_plane_);
    return features;
  }

  /// The map has the nodes, and the roads, in the order of their rows.
  void read_nodes() {
    NodeId id;
    for (PlanRows rows = file_.rows_of(kNodes); rows.next(); ++id) {
      Node& node = saved_.map.nodes()[id];
      node.evacuees = rows.amount(kNodes.evacuees).value_or(0);
      node.stranded = rows.amount(kNodes.stranded).value_or(0);
      saved_.district_of.push_back(as_serial(rows.number(kNodes.district)));
      saved_.node_ids[node.source_id] = id;
    }
  }

  void read_corridors() {
    saved_.corridors.resize(saved_.rows(kCorridors).size());
    for (const Feature& row : saved_.rows(kCorridors)) {
      const std::optional<NodeId> start = saved_.node_in(row, kCorridors.from_node);
      const std::optional<NodeId> end = saved_.node_in(row, kCorridors.to_node);
      require_unedited(start && end && !row.lines.empty(), row.place);
      saved_.corridors[corridor_numbered(row.serial(kCorridors.corridor), row.place)] = {{}, *start, *end};
    }
  }

  std::size_t corridor_numbered(int number, const std::string& where) const {
    require_unedited(number >= 1 && number <= saved_.summary.corridors, where);
    return number - 1;
  }

  void read_roads() {
    RoadId id;
    for (PlanRows rows = file_.rows_of(kRoads); rows.next(); ++id) {
      monitor_.check();
      const int corridor = as_serial(rows.number(kRoads.corridor));
      const bool reversed = saved_.plan->reversals[id] != Direction::unchanged;
      if (reversed != (corridor > 0) || !rows.amount(kRoads.veh_ab)) require_unedited(false, rows.place());
      if (reversed) saved_.corridors[corridor_numbered(corridor, rows.place())].roads.push_back(id);
      saved_.traffic.push_back({rows.required_amount(kRoads.veh_ab), rows.required_amount(kRoads.veh_ba)});
      saved_.road_ids[saved_.labels[id].id] = id;
    }
  }

  /// A list that has lost a row would leave an approach open.
  void read_barriers() {
    const std::vector<Feature> rows = features_of(kBarriers);
    require_unedited(static_cast<int>(rows.size()) >= saved_.summary.barriers,
                     file_.path() + ", layer barriers");
    for (const Feature& row : rows) {
      const std::optional<NodeId> node = saved_.node_in(row, kBarriers.node_id);
      const std::optional<Leg> closes = saved_.leg_in(row, kBarriers.closes);
      const std::string kind = folded(row.text(kBarriers.kind));
      require_unedited(row.point && closes && (node || kind == "divert"), row.place);
      if (kind == "divert") {
        saved_.diversions.push_back(row);
        continue;
      }
      const RoadBlock block{corridor_numbered(row.serial(kBarriers.corridor), row.place),
                            *node,
                            saved_.leg_in(row, kBarriers.from_road).value_or(*closes),
                            *closes,
                            kind == "oncoming",
                            row.flag(kBarriers.in_advance),
                            saved_.leg_in(row, kBarriers.to_road)};
      saved_.barriers.push_back(
          {block, {row.text(kBarriers.place), row.text(kBarriers.diversion)}, *row.point});
    }
  }

  /// A post that has been dragged keeps its node_id, so only its point shows the edit.
  void check_posts() const {
    for (const Feature& post : saved_.rows(kControlPoints)) {
      const std::optional<NodeId> node = saved_.node_in(post, kControlPoints.node_id);
      require_unedited(
          node && post.point && distance(*post.point, saved_.map.positions[*node]) <= kOfficerReachM,
          post.place);
    }
  }

  const PlanReader& file_;
  const Monitor& monitor_;
  SavedPlan& saved_;
  Transform to_plane_;
};

SavedPlan read_unedited(const VectorFile& file, const PlanReader& reader, const Monitor& monitor) {
  SavedPlan saved;
  saved.file_name = as_utf8(std::filesystem::u8path(file.path).filename().u8string());
  saved.summary = reader.summary();
  require_unedited(reader.matches_fingerprint(monitor), file.path);
  if (reader.settings().count("traffic_control") > 0)
    require_unedited(signature_in(reader) == reader.setting("traffic_control"), file.path);
  Remarks ignored;  // They would be about edits.
  static_cast<SavedNetwork&>(saved) = read_saved_network(file, {}, ignored);
  require_unedited(saved.plan && !saved.map.nodes().empty(), file.path);
  saved.map.finish();
  ResultReader(reader, monitor, saved).read();
  return saved;
}

}  // namespace

Feature::Feature(const PlanRows& rows, const schema::Layer& layer, const Transform& to_plane)
    : place(rows.place()),
      lines(lines_in(rows.geometry())),
      polygons(polygons_in(rows.geometry())),
      layer_(&layer) {
  for (const schema::Column& column : layer) {
    const bool is_number = column.type == schema::kInteger || column.type == schema::kReal;
    cells_.push_back(is_number ? or_null(rows.number(column)) : Cell(rows.text(column)));
  }
  if (const Polyline points = points_in(rows.geometry()); !points.empty()) point = to_plane(points.front());
  for (Polyline& line : lines) to_plane.apply(line);
  for (Polygon& polygon : polygons) to_plane.apply(polygon);
}

std::optional<double> Feature::number(const schema::Column& column) const {
  const auto* const value = std::get_if<double>(&cell(column));
  return value != nullptr ? std::optional(*value) : std::nullopt;
}

int Feature::serial(const schema::Column& column) const { return as_serial(number(column)); }

double Feature::amount(const schema::Column& column) const {
  const double value = number(column).value_or(-1);
  require_unedited(value >= 0 && value <= PlanRows::kAnyAmount, place + ", column " + column.name);
  return value;
}

std::optional<NodeId> SavedPlan::node_in(const Feature& row, const schema::Column& column) const {
  const auto found = node_ids.find(row.text(column));
  return found != node_ids.end() ? std::optional(found->second) : std::nullopt;
}

std::optional<Leg> SavedPlan::leg_in(const Feature& row, const schema::Column& column) const {
  return leg_with(fmt::format("{:.0f}", row.number(column).value_or(0)));
}

std::optional<Leg> SavedPlan::leg_with(const std::string& id) const {
  const bool forward = id.empty() || id[0] != '-';
  const auto found = road_ids.find(id.substr(forward ? 0 : 1));
  return found != road_ids.end() ? std::optional(Leg{found->second, forward}) : std::nullopt;
}

SavedPlan read_saved_plan(const VectorFile& file, BarrierFinder find_barriers, const Monitor& monitor) {
  const PlanReader reader(file);
  SavedPlan saved = read_unedited(file, reader, monitor);
  upgrade(saved, reader.format(), find_barriers);
  return saved;
}

bool is_edited(const VectorFile& file, const Monitor& monitor) {
  const PlanReader reader(file);
  if (!reader.has(kCorridors)) return false;
  try {
    read_unedited(file, reader, monitor);
  } catch (const InputError&) {
    return true;
  }
  return false;
}

}  // namespace contraflow::io
