#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/monitor.hpp"
#include "store/geopackage_catalog.hpp"

namespace contraflow::io {

/// Writes a GeoPackage layer after layer, straight to the disk. Geometries are in the system that it is
/// given. Unless it is saved, nothing is left of it.
class GeoPackage {
 public:
  GeoPackage(const OutputFile& output, const Crs& crs, Monitor monitor);

  /// Rows go to the layer begun last. A cell of another type than its column's is converted.
  void begin_layer(const char* name, Geometry geometry, const std::vector<Column>& columns,
                   const char* description, Index index = Index::spatial);
  void add(const Row& row);
  void add(const Row& row, Point point);
  void add(const Row& row, const Polyline& line);
  void add(const Row& row, const std::vector<Polyline>& lines);
  void add(const Row& row, const std::vector<Polygon>& polygons);

  /// Null if no such layer has been begun. It is valid until the next one is.
  const LayerEntry* layer_named(std::string_view name) const;

  void save();

 private:
  void end_layer();
  void begin_shape(const Box& box, bool is_point = false);

  SystemEntry system_;
  Monitor monitor_;
  sqlite::File file_;
  std::vector<LayerEntry> layers_;

  // These are of the layer begun last.
  std::optional<sqlite::Tree> rows_;
  std::vector<Box> boxes_;  ///< Only if it is to have an index.

  // These are of the row that is being added.
  std::string shape_;
  sqlite::Record record_;
};

}  // namespace contraflow::io
