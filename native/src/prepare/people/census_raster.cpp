#include <fmt/ranges.h>
#include <gdal_priv.h>

#include <array>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/gis/projection.hpp"
#include "import/tables/input_file.hpp"
#include "prepare/people/census_readers.hpp"

namespace contraflow::io {
namespace {

/// A cell with a longer diagonal holds many streets, and counts as a polygon.
constexpr double kLargeCellM = 300;

/// People per square kilometre. No district has a fifth of this, so a larger value must be a code for "no
/// data".
constexpr double kMostDensity = 5e6;

/// A street this near to an inhabited cell is covered, since some rasters give empty land no value.
constexpr double kCellCoverM = 1000;

struct Cells {
  int left;
  int top;
  int width;
  int height;
};

/// For a band whose unit says that it holds densities: the square metres to which its values refer.
std::optional<double> square_metres_in(const std::string& unit) {
  const std::vector<std::string> words = words_in_name(replaced(unit, "²", ""));
  if (!contains(unit, "/") && !has_one_of(words, "per")) return std::nullopt;
  if (has_one_of(words, "km sqkm kilomet*")) return 1e6;
  if (has_one_of(words, "mi sqmi mile")) return 1e6 * kKmPerMile * kKmPerMile;
  return has_one_of(words, "ha hectare") ? std::optional(1e4) : std::nullopt;
}

class RasterReader {
 public:
  RasterReader(const CensusSource& source, Remarks& remarks)
      : source_(source),
        remarks_(remarks),
        field_(source.field),
        dataset_(open_raster(source.path, field_)),
        band_(band_named(*dataset_, field_, source.path, "population-field")),
        crs_(crs_of(dataset_->GetSpatialRef())),
        transform_(source.projection.to_plane(crs_, source.path)),
        grid_(*dataset_, source.path),
        density_m2_(square_metres_in(band_.GetUnitType())) {
    if (!crs_) crs_ = source.projection.assumed;
  }

  Census read(const Monitor& monitor) {
    const std::vector<Cells> parts = parts_to_read();
    double count = 0;
    for (const Cells& part : parts) count += static_cast<double>(part.width) * part.height;
    if (count > kMostCells) fail_as_too_large(kMostCells, "cells");
    for (const Cells& part : parts) read(part, monitor);
    census_.unit =
        unit_of(source_, source_.field.empty() || parse_number(source_.field) ? band_.GetDescription()
                                                                              : source_.field);
    remarks_.note("raster_counts",
                  say("{}: each cell of band {} counts as a {} of {}.", file_named(source_.path),
                      band_.GetBand(), density_m2_ ? "density" : "number", name_of(census_.unit)));
    if (negative_ > 0) {
      remarks_.warn("negative_cells", say("{}: {} cells around the zone are negative, and count as 0.",
                                          file_named(source_.path), grouped(negative_)));
    }
    const std::string name = folded(std::string(CPLGetFilename(source_.path.c_str())) +
                                    band_.GetDescription() + band_.GetUnitType());
    if (!density_m2_ && (contains(name, "dens") || contains(name, "_pd_") || contains(name, "/km"))) {
      remarks_.warn("raster_density",
                    say("{}: by its name it may hold densities, but was read as "
                        "people per cell. If it does, set its band's unit, such as people/km2.",
                        file_named(source_.path)));
    }
    if (source_.streets != nullptr && census_.total() > 0) check_cover(*source_.streets);
    return std::move(census_);
  }

 private:
  [[noreturn]] void fail(const Message& problem) const {
    throw InputError(say("{}: {}.", file_named(source_.path), problem));
  }

  [[noreturn]] void fail_as_too_large(double limit, const char* what) const {
    fail(say("it has more than the limit of {} {} in the area. Use a smaller zone or a coarser raster",
             grouped(limit), what));
  }

  void check_cover(const ZoneStreets& streets) {
    std::vector<Box> boxes =
        boxes_of(census_.spots, [](const Census::Spot& spot) { return box_around(spot.position, 0); });
    for (const Census::Tract& tract : census_.tracts) boxes.push_back(tract.area.box());
    const BoxIndex inhabited(boxes);
    const Transform to_raster(source_.projection.plane, crs_, source_.path);
    const double turn = crs_ && crs_->IsGeographic() != 0 ? 2 * kPi / crs_->GetAngularUnits() : 0;
    const auto is_covered = [&](Point place) {
      const Point own = to_raster(place);
      for (const double x : {own.x, own.x + turn, own.x - turn}) {
        const Point cell = grid_.to_cell(x, own.y);
        if (cell.x < 0 || cell.y < 0 || cell.x >= dataset_->GetRasterXSize() ||
            cell.y >= dataset_->GetRasterYSize())
          continue;
        GByte valid = 0;
        const CPLErr error =
            band_.GetMaskBand()->RasterIO(GF_Read, static_cast<int>(cell.x), static_cast<int>(cell.y), 1, 1,
                                          &valid, 1, 1, GDT_Byte, 0, 0, nullptr);
        return (error == CE_None && valid != 0) || !inhabited.meeting(box_around(place, kCellCoverM)).empty();
      }
      return false;
    };
    streets.check_cover(is_covered, source_.path, remarks_);
  }

  /// More than one where the zone lies across the raster's seam.
  std::vector<Cells> parts_to_read() const {
    const double width = dataset_->GetRasterXSize();
    const double height = dataset_->GetRasterYSize();
    const Extent extent(source_.zone != nullptr
                            ? std::optional(Window{source_.projection.plane, source_.zone->box})
                            : std::nullopt,
                        crs_);
    const std::optional<Box>& box = extent.box();
    if (!box) return {{0, 0, static_cast<int>(width), static_cast<int>(height)}};
    std::vector<Cells> parts;
    for (const int turns : {0, -1, 1}) {
      Box cells;
      for (const double x : {box->low.x, box->high.x}) {
        for (const double y : {box->low.y, box->high.y})
          cells.add(grid_.to_cell(x + turns * extent.full_circle(), y));
      }
      const auto left = static_cast<int>(std::clamp(std::floor(cells.low.x), 0.0, width));
      const auto top = static_cast<int>(std::clamp(std::floor(cells.low.y), 0.0, height));
      const auto right = static_cast<int>(std::clamp(std::ceil(cells.high.x), 0.0, width));
      const auto bottom = static_cast<int>(std::clamp(std::ceil(cells.high.y), 0.0, height));
      if (right > left && bottom > top) parts.push_back({left, top, right - left, bottom - top});
      if (extent.full_circle() == 0) break;
    }
    return parts;
  }

  void read(const Cells& part, const Monitor& monitor) {
    int block_width = 0;
    int block_height = 0;
    band_.GetBlockSize(&block_width, &block_height);
    std::vector<double> values(part.width);
    std::vector<GByte> valid(part.width);
    GDALRasterBand& mask = *band_.GetMaskBand();
    const double scale = band_.GetScale();
    const double offset = band_.GetOffset();
    for (int y = part.top; y < part.top + part.height; ++y) {
      monitor.check();
      if (y % block_height == 0) {
        band_.FlushCache(false);
        mask.FlushCache(false);
      }
      if (band_.RasterIO(GF_Read, part.left, y, part.width, 1, values.data(), part.width, 1, GDT_Float64, 0,
                         0, nullptr) != CE_None ||
          mask.RasterIO(GF_Read, part.left, y, part.width, 1, valid.data(), part.width, 1, GDT_Byte, 0, 0,
                        nullptr) != CE_None)
        fail(say("it is damaged or cut off ({}). Fetch it again", CPLGetLastErrorMsg()));
      for (int i = 0; i < part.width; ++i) {
        const double people = valid[i] != 0 ? values[i] * scale + offset : 0;
        if (people > 0) add(part.left + i, y, people);
        if (people < 0) ++negative_;
      }
    }
  }

  void add(double x, double y, double people) {
    Polyline corners{grid_.to_map(x, y), grid_.to_map(x + 1, y), grid_.to_map(x + 1, y + 1),
                     grid_.to_map(x, y + 1)};
    transform_.apply(corners);
    const double diagonal = distance(corners[0], corners[2]);
    const Point centre = between(corners[0], corners[2], 0.5);
    if (density_m2_) people *= Shape::polygon(corners).area() / *density_m2_;
    // One tower can fill a small cell far beyond any district's density.
    if (people > kMostDensity * std::max(diagonal * diagonal / 2, 2500.0) / 1e6) {
      fail(
          say("a cell holds {:g} people, more than can live there. If that stands for no data, declare it "
              "with: gdal_edit.py -a_nodata VALUE",
              people));
    }
    if (diagonal <= kLargeCellM) {
      if (source_.zone == nullptr || source_.zone->holds(centre))
        census_.spots.push_back({centre, people, diagonal});
    } else {
      Shape cell = Shape::polygon(corners);
      const double whole = cell.area();
      if (std::optional<Shape> part = part_inside(std::move(cell), source_.zone); part && whole > 0) {
        const double share = to_millionths(part->area() / whole);
        census_.tracts.push_back({std::move(*part), people * share});
      }
    }
    if (static_cast<double>(census_.spots.size() + census_.tracts.size()) > kMostInhabitedCells)
      fail_as_too_large(kMostInhabitedCells, "inhabited cells");
  }

  const CensusSource& source_;
  Remarks& remarks_;
  std::string field_;
  GDALDatasetUniquePtr dataset_;
  GDALRasterBand& band_;
  Crs crs_;
  Transform transform_;
  CellGrid grid_;
  std::optional<double> density_m2_;
  Census census_;
  std::size_t negative_ = 0;
};

}  // namespace

Census read_raster_census(const CensusSource& source, Remarks& remarks, const Monitor& monitor) {
  return RasterReader(source, remarks).read(monitor);
}

}  // namespace contraflow::io
