#pragma once

#include <optional>

#include "import/gis/layer_table.hpp"
#include "import/gis/shape.hpp"

namespace contraflow::io {

/// Rows that have a place on the map's plane: a GIS layer, or a CSV file or workbook with geometry.
class PlaceTable {
 public:
  /// `dimensions` and `what` choose the layer, as in VectorFile::only_layer().
  PlaceTable(const std::string& path, std::initializer_list<int> dimensions, std::string_view what,
             const Projection& projection);

  /// From now on next() passes over the rows that lie far outside this box of the plane.
  void keep_to(const Box& box) { table_.keep_to(extent_of(box)); }
  bool next() { return table_.next(); }

  /// That box in the table's own system.
  Extent extent_of(const Box& box) const { return {Window{plane_, box}, crs_}; }

  const LayerTable& table() const { return table_; }

  /// The current row's points, if it has any.
  Polyline points() const;

  /// The current row's polygons, if it has any. Call it once a row.
  std::optional<Shape> surface() const;

 private:
  VectorFile file_;
  LayerTable table_;
  Crs crs_;
  Crs plane_;
  Transform transform_;
};

}  // namespace contraflow::io
