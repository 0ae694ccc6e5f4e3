// Writes the layers of the schema to a GeoPackage, through GDAL's driver.
#pragma once

#include <ogrsf_frmts.h>

#include <cstdint>
#include <string>
#include <vector>

#include "base/monitor.hpp"
#include "import/gis/projection.hpp"
#include "import/tables/output_file.hpp"
#include "import/tables/table.hpp"
#include "store/schema.hpp"

namespace contraflow::io {

constexpr const char* kGeometryColumn = "geom";

/// A folder in GDAL's memory. GDAL builds our outputs there, so that only OutputFile and OutputFolder touch
/// the disk. They check every write, and leave nothing behind if one fails.
class MemoryFolder {
 public:
  MemoryFolder();
  ~MemoryFolder();
  MemoryFolder(const MemoryFolder&) = delete;
  MemoryFolder& operator=(const MemoryFolder&) = delete;

  std::string path_of(const std::string& name) const { return path_ + "/" + name; }
  std::vector<std::string> names() const;

  /// The bytes are valid until the file changes or the folder is destroyed.
  std::string_view content_of(const std::string& name) const;

 private:
  std::string path_;
};

/// The choices that the schema leaves to each file.
struct FileKind {
  bool has_plan = true;
  ColumnType node_id_type = ColumnType::integer;
};

/// A new GeoPackage, filled in one transaction. Nothing is on the disk until it is saved.
class GeoPackage {
 public:
  /// Geometries must be given in that coordinate system.
  explicit GeoPackage(Crs crs, FileKind kind = {}, Monitor monitor = {});

  /// For reading back what has been written.
  GDALDataset& dataset() { return *dataset_; }

  void save(const OutputFile& output);

 private:
  friend class LayerWriter;

  Crs crs_;
  FileKind kind_;
  Monitor monitor_;
  MemoryFolder folder_;
  GDALDatasetUniquePtr dataset_;
};

/// Creates a layer of the schema, and fills it row by row.
class LayerWriter {
 public:
  /// The source's columns follow ours.
  LayerWriter(GeoPackage& file, const schema::Layer& layer, const std::vector<Column>& source_columns = {});

  /// A cell of the next row. Each must be given, if only as null, so that no column is forgotten.
  Cell& operator[](const schema::Column& column) {
    const std::size_t place = layer_.place_of(column);
    given_ |= std::uint64_t{1} << place;
    return row_.at(positions_[place]);
  }

  /// The source's cells are null in a row for which this is not called.
  void set_source_cells(const Row& cells);

  // Each writes the row. A cell of another type than its column's is converted.
  void add() { add_feature(nullptr); }
  void add(Point point);
  void add(const Polyline& line);
  void add(const std::vector<Polyline>& lines);
  void add(const std::vector<Polygon>& polygons);

 private:
  void create();
  void add_feature(const OGRGeometry* geometry);

  GeoPackage& file_;
  const schema::Layer& layer_;
  std::vector<Column> columns_;
  std::vector<std::size_t> positions_;  ///< Where each column of the schema is in the row.
  std::size_t own_columns_ = 0;
  std::uint64_t needed_ = 0;  ///< One bit for each column of the schema.
  std::uint64_t given_ = 0;
  Row row_;
  OGRLayer* stored_ = nullptr;
};

}  // namespace contraflow::io
