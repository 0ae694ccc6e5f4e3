// What makes an SQLite database a GeoPackage 1.2: the tables and triggers that the standard lays down, and
// those with which GDAL counts features.
#pragma once

#include <string>
#include <vector>

#include "import/gis/projection.hpp"
#include "store/sqlite_file.hpp"

namespace contraflow::io {

enum class Geometry { none, point, line, multi_line, multi_polygon };

enum class Index { spatial, none };

constexpr const char* kGeometryColumn = "geom";

/// What the catalog says of a layer. Its name must need no quoting.
struct LayerEntry {
  std::string name;
  std::string description;
  Geometry geometry = Geometry::none;
  bool indexed = false;
  std::vector<std::pair<std::string, ColumnType>> columns;
  std::int64_t rows = 0;
  Box extent{};
  sqlite::PageNumber root = 0;

  std::string index_name() const { return "rtree_" + name + "_" + kGeometryColumn; }
};

/// A row of gpkg_spatial_ref_sys.
struct SystemEntry {
  std::int32_t id = 0;
  std::string name;
  std::string organization = "NONE";
  std::int64_t code = 0;
  std::string wkt = "undefined";
  std::string wkt2{};  ///< Only where the first version of WKT cannot describe the system.
  Cell description{};
  Cell epoch{};
};

SystemEntry entry_for(const Crs& crs);

/// Declares the layers, whose rows and indexes have been written, and saves the file.
void save_with_catalog(sqlite::File& file, const std::vector<LayerEntry>& layers, const SystemEntry& system);

}  // namespace contraflow::io
