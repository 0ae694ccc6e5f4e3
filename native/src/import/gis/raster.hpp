#pragma once

#include <gdal_priv.h>

#include <array>
#include <string>

#include "import/gis/geometry.hpp"

namespace contraflow::io {

/// Whether the file is to be read as a raster. A GeoPackage may hold layers too, and then FILE:NAME decides.
bool is_raster(const std::string& path);

/// FILE:NAME or the field chooses among several rasters. If the field does, it is cleared.
GDALDatasetUniquePtr open_raster(const std::string& path, std::string& field);

/// The band of this number or description, or the only one if `field` is empty. The error names `option`.
GDALRasterBand& band_named(GDALDataset& file, const std::string& field, const std::string& path,
                           const char* option);

/// Converts between a raster's columns and rows, and its map coordinates.
class CellGrid {
 public:
  /// Throws InputError if the raster does not say where it lies.
  CellGrid(GDALDataset& raster, const std::string& path);

  Point to_map(double column, double row) const { return through(to_map_, column, row); }
  Point to_cell(double x, double y) const { return through(to_cell_, x, y); }

 private:
  static Point through(const std::array<double, 6>& matrix, double x, double y) {
    return {matrix[0] + matrix[1] * x + matrix[2] * y, matrix[3] + matrix[4] * x + matrix[5] * y};
  }

  std::array<double, 6> to_map_{};
  std::array<double, 6> to_cell_{};
};

}  // namespace contraflow::io
