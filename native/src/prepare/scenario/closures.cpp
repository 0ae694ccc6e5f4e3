// Roads beyond the zone take no time to drive, so a closure there meets each vehicle at the minute when that
// vehicle leaves the zone.
#include <algorithm>
#include <map>
#include <set>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/gis/layer_table.hpp"
#include "import/gis/shape.hpp"
#include "import/map/problems.hpp"
#include "import/map/zone.hpp"
#include "prepare/scenario/scenario_layers.hpp"
#include "prepare/scenario/scenario_tables.hpp"

namespace contraflow::io {
namespace {

/// A line runs along a road where it keeps this near, and within about 30 degrees of its direction.
constexpr double kAlongsideM = 15;
constexpr double kLeastCosine = 0.85;
constexpr double kStepM = 2;

/// A line that reaches less far than this into the next road has only overshot the junction.
constexpr double kOvershootM = 15;

class RoadFinder {
 public:
  explicit RoadFinder(const RoadMap& map) : map_(map), index_(boxes_of(map.shapes)) {}

  void add_meeting(const Shape& shape, std::set<std::size_t>& roads) const {
    for (const std::size_t id : index_.meeting(shape.box())) {
      if (shape.meets(Shape::line(map_.shapes[id]))) roads.insert(id);
    }
  }

  void add_for_line(const Polyline& line, std::set<std::size_t>& roads) const {
    const double length = length_of(line);
    std::map<std::size_t, double> metres;
    for (std::size_t i = 1; i < line.size(); ++i) {
      if (index_.meeting(box_of({line[i - 1], line[i]}).grown(kAlongsideM)).empty()) continue;
      const double span = distance(line[i - 1], line[i]);
      const int steps = static_cast<int>(std::ceil(std::min(span / kStepM, 1e5)));
      for (int step = 0; step < steps; ++step) {
        const auto at = [&](double share) { return between(line[i - 1], line[i], share / steps); };
        if (const auto id = road_along(at(step), at(step + 1))) metres[*id] += span / steps;
      }
    }
    bool along = false;
    for (const auto& [id, own] : metres) {
      if (own < std::min({kOvershootM, length / 2, length_of(map_.shapes[id]) / 2})) continue;
      roads.insert(id);
      along = true;
    }
    if (!along) add_meeting(Shape::line(line), roads);
  }

 private:
  std::optional<std::size_t> road_along(Point a, Point b) const {
    std::optional<std::size_t> nearest;
    double least = kAlongsideM;
    for (const std::size_t id : index_.meeting(box_around(a, kAlongsideM + kStepM))) {
      const Foot first = foot_on(map_.shapes[id], a);
      const Foot second = foot_on(map_.shapes[id], b);
      if (first.offset >= least || std::abs(first.along - second.along) < kLeastCosine * distance(a, b))
        continue;
      least = first.offset;
      nearest = id;
    }
    return nearest;
  }

  const RoadMap& map_;
  BoxIndex index_;
};

int active_column_of(const Table& table) {
  return table.column({"active", "is_active", "closed", "is_closed"});
}

/// A status of "open" is not among these, since it may be that of the road or that of the incident.
bool is_lifted(const Table& table) {
  return parse_flag(table.raw_text(active_column_of(table))) == false ||
         is_one_of(keyword(table.raw_text(table.column({"status"}))),
                   {"reopened", "lifted", "cleared", "cancelled", "canceled", "completed", "ended", "expired",
                    "inactive"});
}

UnusedColumns unused_columns_of(const Table& table) {
  UnusedColumns unused(table, {active_column_of(table), table.column({"factor"}), table.column({"start_min"}),
                               table.column({"end_min"})});
  unused.watch(
      "start* begin* end ends ending endtime enddate endmin stop finish* from to until till duration "
      "time* date* hour* minute* min mins when reopen* opens closes expir* arrival",
      "A closure lasts for the whole run unless it has start_min or end_min, in minutes from the "
      "order to leave.");
  unused.watch("factor* cap capacit* lane* percent* pct share reduc* remain* partial* impact* severity",
               "A road is closed wholly unless the column factor gives the share of its capacity that is "
               "left, from 0 to 1.");
  unused.watch("dir direction* oneway bound", "A closure holds in both directions.");
  unused.watch(
      "status active open closed passable",
      "A feature counts unless its column active is 0, or its status is such as reopened or cleared.");
  return unused;
}

}  // namespace

void close_roads(RoadMap& map, const std::string& path, Remarks& remarks) {
  const VectorFile file(path, map.projection);
  LayerTable table(file, file.only_layer({1, 2}, "lines or polygons"));
  const Transform transform = map.projection.to_plane(table.crs(), path);
  const RoadFinder finder(map);
  std::vector<double> factors(map.roads().size(), 1);
  std::set<std::size_t> all;
  UnusedColumns unused = unused_columns_of(table);
  std::size_t rows = 0;
  Tally lifted;
  for (; table.next(); ++rows) {
    if (is_lifted(table)) {
      lifted.add(table.place());
      continue;
    }
    unused.read_row();
    const Closure closure = read_closure(table);
    std::set<std::size_t> roads;
    std::vector<Polyline> lines = lines_in(table.geometry());
    const bool is_area = table.geometry() != nullptr && table.geometry()->getDimension() == 2;
    if (!is_area && lines.empty())
      throw InputError(say("{}: it is no line or polygon. Redraw or remove it.", table.place()));
    const Point corner = transform(bounds_of(*table.geometry()).low);
    if (is_area) finder.add_meeting(surface_in(table, transform), roads);
    for (Polyline& line : lines) {
      transform.apply(line);
      finder.add_for_line(line, roads);
    }
    if (roads.empty()) {
      mark(remarks, problem::kUnreadable, corner, say("The closure of {} touches no road.", table.place()),
           say("{}: some closures touch no road that was read, and close nothing.", file_named(path)));
    }
    for (const std::size_t id : roads) {
      // A plan's own closures are shares of a capacity that is already cut. Until the end, all are of the
      // whole.
      if (all.insert(id).second) {
        for (Closure& stored : map.roads()[id].closures) stored.factor *= map.lasting_factors[id];
      }
      if (lasts(closure)) {
        factors[id] = std::min(factors[id], closure.factor);
      } else {
        map.roads()[id].closures.push_back(closure);
      }
    }
  }
  for (const std::size_t id : all) {
    // The least factor holds, so a closure that a plan already has takes nothing more.
    const double before = map.lasting_factors[id];
    const double factor = map.lasting_factors[id] = std::min(before, factors[id]);
    for (Closure& closure : map.roads()[id].closures)
      closure.factor = closure.factor >= factor ? 1 : closure.factor / factor;
    if (factor < before) scale_capacity(map.roads()[id], factor / before);
  }
  unused.warn(remarks);
  if (rows == 0) return warn_of_no_rows(path, "closes nothing", remarks);
  if (lifted) {
    remarks.warn("closures_lifted",
                 say("{}: closures that it marks as no longer in force were left out: {}{}.",
                     file_named(path), grouped(lifted.count), such_as(lifted.first)));
  }
  remarks.note("closures", say("{}: it closes or narrows {} roads{}.", file_named(path), grouped(all.size()),
                               as_pointer("; see the closures layer")));
}

}  // namespace contraflow::io
