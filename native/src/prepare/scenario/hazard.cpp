#include <fmt/ranges.h>

#include <algorithm>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/gis/layer_table.hpp"
#include "import/gis/raster.hpp"
#include "prepare/scenario/scenario_layers.hpp"

namespace contraflow::io {
namespace {

/// Lower values, such as -999, are codes for "never".
constexpr double kEarliestMin = -998;

/// A road is sampled this often within a cell, so that it hardly skips a corner of one.
constexpr double kSamplesPerCell = 4;

/// A hazard that covers more than this share of the roads at minute 0 exactly probably means "never" by it.
constexpr double kMostAtZero = 0.2;

/// A later arrival suggests that the file holds seconds or clock times.
constexpr double kLikelyMostMin = 5000;

void place_polygons(RoadMap& map, const std::string& path, const std::string& field, const Monitor& monitor) {
  PlaceTable rows(path, {2}, "polygons", map.projection);
  const LayerTable& table = rows.table();
  if (!rows.next())
    throw InputError(say("{}: it has no rows. Check that it is the right file and layer.", file_named(path)));
  // A shapefile cuts the name to ten letters.
  const int column =
      field.empty() ? table.column({"arrival_min", "arrival_mi"}) : table.column({keyword(field)});
  if (column < 0) {
    throw InputError(say("{}: it has no column {}.{} Its columns are: {}.", file_named(path),
                         field.empty() ? "arrival_min" : field,
                         advice(" Name the one that holds minutes with <hazard-field>."),
                         fmt::join(table.columns, ", ")));
  }
  const BoxIndex index(boxes_of(map.shapes));
  for (bool more = true; more; more = rows.next()) {
    monitor.check();
    const std::string cell = table.raw_text(column);
    if (!parse_number(cell) && !parse_number(cell, DecimalMark::comma)) {
      table.fail(column,
                 "is no number. Give the minutes from the order to leave until the danger gets there, or "
                 "remove the polygon");
    }
    const double minute = table.required_number(column, kEarliestMin, kMaxMinute);
    const std::optional<Shape> area = rows.surface();
    if (!area) throw InputError(say("{}: it is no polygon. Redraw or remove it.", table.place()));
    if (area->area() == 0) continue;
    for (const std::size_t id : index.meeting(area->box())) {
      Road& road = map.roads()[id];
      if (!area->meets(Shape::line(map.shapes[id]))) continue;
      road.hazard_min = std::min(road.hazard_min, minute);
      for (const NodeId end : {road.from, road.to}) {
        double& at_node = map.nodes()[end].hazard_min;
        if (minute < at_node && area->meets(Shape::point(map.positions[end]))) at_node = minute;
      }
    }
  }
}

class ArrivalRaster {
 public:
  ArrivalRaster(const std::string& path, std::string field, const Projection& projection)
      : path_(path),
        field_(std::move(field)),
        file_(open_raster(path, field_)),
        band_(band_named(*file_, field_, path, "hazard-field")),
        grid_(*file_, path),
        to_raster_(to_system_of(*file_, projection, path)) {}

  double earliest_along(Polyline line) const {
    if (!to_raster_.try_apply(line)) return kNoMinute;
    for (Point& point : line) point = grid_.to_cell(point.x, point.y);
    const Box cells{
        {0, 0}, {static_cast<double>(file_->GetRasterXSize()), static_cast<double>(file_->GetRasterYSize())}};
    if (!cells.meets(box_of(line))) return kNoMinute;
    double earliest = minute_in(line.front());
    for (std::size_t i = 1; i < line.size(); ++i) {
      const int steps =
          static_cast<int>(std::ceil(std::min(1e6, kSamplesPerCell * distance(line[i - 1], line[i]))));
      for (int step = 1; step <= steps; ++step)
        earliest =
            std::min(earliest, minute_in(between(line[i - 1], line[i], static_cast<double>(step) / steps)));
    }
    return earliest;
  }

 private:
  static Transform to_system_of(GDALDataset& file, const Projection& projection, const std::string& path) {
    const Crs crs = crs_of(file.GetSpatialRef());
    projection.to_plane(crs, path);  // It refuses a raster that cannot be placed.
    return {projection.plane, crs ? crs : projection.assumed, path};
  }

  double minute_in(Point cell) const {
    if (!(cell.x >= 0 && cell.y >= 0 && cell.x < file_->GetRasterXSize() && cell.y < file_->GetRasterYSize()))
      return kNoMinute;
    const auto read = [&](GDALRasterBand& from) {
      double value = 0;
      if (from.RasterIO(GF_Read, static_cast<int>(cell.x), static_cast<int>(cell.y), 1, 1, &value, 1, 1,
                        GDT_Float64, 0, 0, nullptr) != CE_None)
        throw InputError(say("{}: it is damaged or cut off ({}). Fetch it again.", file_named(path_),
                             CPLGetLastErrorMsg()));
      return value;
    };
    if (read(*band_.GetMaskBand()) == 0) return kNoMinute;
    const double minute = read(band_) * band_.GetScale() + band_.GetOffset();
    return minute >= kEarliestMin && minute <= kMaxMinute ? minute : kNoMinute;
  }

  const std::string& path_;
  std::string field_;
  GDALDatasetUniquePtr file_;
  GDALRasterBand& band_;
  CellGrid grid_;
  Transform to_raster_;
};

void doubt_hazard(const Roads& roads, const std::string& path, bool raster, Remarks& remarks) {
  double reached = 0;
  double from_the_start = 0;
  double last = 0;
  for (const Road& road : roads) {
    if (road.hazard_min == kNoMinute) continue;
    ++reached;
    from_the_start += road.hazard_min <= 0 ? 1 : 0;
    last = std::max(last, road.hazard_min);
  }
  if (reached == 0) {
    remarks.warn("hazard_elsewhere", say("{}: the hazard reaches no road of the plan, so it catches nobody. "
                                         "Check that it lies where it should.",
                                         file_named(path)) +
                                         advice(" If it names no coordinate system, check <crs>."));
  } else if (raster && from_the_start > kMostAtZero * reached) {
    remarks.warn("hazard_at_once",
                 say("{}: by it, the hazard is on {} roads before anyone leaves. If 0 or less stands for "
                     "never, declare that value as no data.",
                     file_named(path), grouped(from_the_start)));
  } else if (last > kLikelyMostMin) {
    remarks.warn("hazard_units",
                 say("{}: the hazard takes up to {} minutes to arrive. Check that its times are minutes from "
                     "the order to leave, and not seconds.",
                     file_named(path), grouped(last)));
  }
}

}  // namespace

void place_hazard(RoadMap& map, const std::string& path, const std::string& field, Remarks& remarks,
                  const Monitor& monitor) {
  for (Road& road : map.roads()) road.hazard_min = kNoMinute;
  for (Node& node : map.nodes()) node.hazard_min = kNoMinute;
  map.scenario.has_hazard = true;
  const bool raster = is_raster(path);
  if (raster) {
    const ArrivalRaster arrivals(path, field, map.projection);
    for (RoadId id; id < map.roads().size(); ++id) {
      monitor.check();
      map.roads()[id].hazard_min = arrivals.earliest_along(map.shapes[id]);
    }
    for (NodeId id; id < map.nodes().size(); ++id)
      map.nodes()[id].hazard_min = arrivals.earliest_along({map.positions[id]});
  } else {
    place_polygons(map, path, field, monitor);
  }
  doubt_hazard(map.roads(), path, raster, remarks);
}

}  // namespace contraflow::io
