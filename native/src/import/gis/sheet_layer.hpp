#pragma once

#include <ogr_geometry.h>

#include <memory>
#include <vector>

#include "import/gis/projection.hpp"
#include "import/tables/sheets.hpp"

namespace contraflow::io {

/// What is known of a table's geometry besides what the table says.
struct GeometryHints {
  std::string columns;  ///< The user's names, with commas between. A table takes those that it has.
  Crs assumed;
  bool else_degrees = false;  ///< Whether coordinates of no known system are longitude and latitude.
};

/// The rows of a sheet as features. Their geometry is in one column, as WKT, hexadecimal WKB or GeoJSON; or
/// in a pair of coordinates; or, for straight lines, in two pairs. Those columns are not among `columns`.
class SheetLayer : public Table {
 public:
  /// Reads the one sheet of the file that has geometry of these dimensions, which `what` describes.
  static std::unique_ptr<SheetLayer> open(const std::string& name, const std::vector<int>& dimensions,
                                          std::string_view what, const GeometryHints& hints);

  /// `sidecar` is the system of a .prj file beside the table.
  SheetLayer(Sheet sheet, const std::vector<int>& dimensions, std::string_view what,
             const GeometryHints& hints, const Crs& sidecar);

  void rewind() { table_.rewind(); }
  bool next() override { return table_.next(); }
  std::string raw_text(int column) const override;
  std::optional<double> number(int column) const override;
  std::string place() const override { return table_.place(); }

  /// A column is one of numbers if all its cells are, and none has the leading zero of a code.
  ColumnType type_of(int column) const;
  Cell cell(int column) const;

  /// Null if the row has none.
  std::unique_ptr<OGRGeometry> geometry() const;

  Crs crs;

 private:
  int source_of(int column) const { return column < 0 ? -1 : attributes_.at(column); }
  void find_geometry(const std::vector<int>& dimensions, std::string_view what, const GeometryHints& hints);
  std::optional<Point> point_in(int x_column, int y_column) const;

  SheetTable table_;
  std::vector<int> attributes_;
  std::vector<int> geometry_columns_;
  bool in_degrees_ = false;
  mutable std::vector<ColumnType> types_;  ///< Found at the first need, since that reads every cell.
};

}  // namespace contraflow::io
