// Vector data as tables: layers that GDAL opens (layer_table.cpp), and sheets with geometry
// (sheet_layer.cpp).
#pragma once

#include <ogr_geometry.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "import/gis/projection.hpp"
#include "import/gis/shape.hpp"
#include "import/tables/sheets.hpp"
#include "import/tables/table.hpp"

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

/// A vector file, opened read-only. It may be zipped, and FILE:LAYER chooses one of its layers. A CSV file
/// or a workbook has no layer but that which only_layer() finds, and only a LayerTable can read its rows.
class VectorFile {
 public:
  explicit VectorFile(const std::string& name, GeometryHints hints = {});

  /// For a file that is to be placed on that plane.
  VectorFile(const std::string& name, const Projection& projection)
      : VectorFile(name, GeometryHints{projection.geometry_columns, projection.assumed,
                                       projection.plane.has_value()}) {}

  OGRLayer* layer_named(const char* name) const { return dataset_->GetLayerByName(name); }

  std::vector<OGRLayer*> layers() const;
  GDALDatasetH handle() const { return GDALDataset::ToHandle(dataset_.get()); }

  /// The chosen layer, or else the one whose geometries have one of these dimensions (0 points, 1 lines, 2
  /// polygons; with none, any table).
  /// `what` describes it in the error that none, or more than one, causes.
  OGRLayer& only_layer(std::initializer_list<int> dimensions, std::string_view what) const;

  bool is_table() const { return hints_.has_value(); }

  /// Whether only_layer() would have any to choose from, in a file that is no table.
  bool has_layer(std::initializer_list<int> dimensions) const;

  std::string path;

 private:
  friend class LayerTable;

  std::vector<OGRLayer*> layers_of(std::initializer_list<int> dimensions) const;

  std::string chosen_;
  bool choice_is_optional_ = false;
  std::optional<GeometryHints> hints_;  ///< Only for a table.
  GDALDatasetUniquePtr dataset_;
  mutable std::map<const OGRLayer*, std::unique_ptr<SheetLayer>> sheets_;
};

/// The features of a layer. The file must outlive the table.
class LayerTable : public Table {
 public:
  LayerTable(const VectorFile& file, OGRLayer& layer);

  bool next() override;
  std::string raw_text(int column) const override;
  std::optional<double> number(int column) const override;
  std::string place() const override;

  /// From now on next() passes over the features that lie wholly outside.
  void keep_to(const Extent& extent);

  /// From now on next() passes over the features that fail this condition, in OGR SQL whatever the format.
  /// Returns what is wrong with it, if anything is.
  std::optional<std::string> keep_where(const std::string& condition);

  /// A point of some feature that next() has passed over, in the layer's system.
  std::optional<Point> passed_over() const { return passed_over_; }

  /// Bounds that hold all such features.
  const Box& unread() const { return unread_; }

  /// The features in the whole layer; -1 if it would have to be read to tell.
  double stated_count() const { return stated_count_; }

  ColumnType type_of(int column) const;
  Cell cell(int column) const;
  Row row() const;

  /// Nothing if the layer names none, or claims degrees that its coordinates cannot be.
  Crs crs() const;
  std::int64_t feature_id() const { return feature_->GetFID(); }

  /// Null if the feature has none, or an empty one.
  OGRGeometry* geometry() const;

 private:
  bool read_feature();
  bool meets_condition();

  OGRLayer& layer_;
  SheetLayer* sheet_;  ///< If not null, it has the rows, and the layer is empty.
  std::unique_ptr<OGRFeatureQuery> query_;
  std::vector<int> queried_;  ///< The columns that it names.
  OGRFeatureUniquePtr feature_;
  double stated_count_;
  bool belies_degrees_ = false;
  double read_count_ = 0;
  std::optional<Extent> extent_;
  std::optional<Point> passed_over_;
  Box unread_;
};

/// The lines in a geometry of any type, flat and with curves straightened.
std::vector<Polyline> lines_in(const OGRGeometry* geometry);

/// The polygons in a geometry of any type, flat and with curves straightened.
std::vector<Polygon> polygons_in(const OGRGeometry* geometry);

/// The bounds of a geometry, in its own system.
Box bounds_of(const OGRGeometry& geometry);

/// The points in a geometry of any type.
Polyline points_in(const OGRGeometry* geometry);

/// The polygons of a geometry, moved onto the plane and repaired if need be. `table` places it in errors.
Shape surface_on_plane(OGRGeometry& geometry, const Table& table, const Transform& transform);

/// The same for the table's current feature.
Shape surface_in(const LayerTable& table, const Transform& transform);

/// While it lives, a layer reads these columns alone and no geometry, which is several times quicker.
class OnlyColumns {
 public:
  OnlyColumns(OGRLayer& layer, const std::vector<const char*>& columns) : layer_(layer) {
    std::vector<const char*> ignored{"OGR_GEOMETRY"};
    for (int i = 0; i < layer.GetLayerDefn()->GetFieldCount(); ++i) {
      const char* const name = layer.GetLayerDefn()->GetFieldDefn(i)->GetNameRef();
      if (std::none_of(columns.begin(), columns.end(), [&](const char* kept) { return EQUAL(kept, name); }))
        ignored.push_back(name);
    }
    ignored.push_back(nullptr);
    layer.SetIgnoredFields(ignored.data());
  }
  ~OnlyColumns() { layer_.SetIgnoredFields(nullptr); }
  OnlyColumns(const OnlyColumns&) = delete;
  OnlyColumns& operator=(const OnlyColumns&) = delete;

 private:
  OGRLayer& layer_;
};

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
