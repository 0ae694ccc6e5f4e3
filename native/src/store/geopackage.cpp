#include "store/geopackage.hpp"

#include <fmt/format.h>

#include <array>
#include <limits>
#include <stdexcept>

#include "contraflow/errors.hpp"

namespace contraflow::io {
namespace {

constexpr const char* kFileName = "plan.gpkg";

/// SQLite's limit. The id and the geometry count too.
constexpr std::size_t kMostTableColumns = 2000;

void require_success(bool success) {
  if (!success)
    throw std::runtime_error(fmt::format("GDAL could not build the GeoPackage: {}", CPLGetLastErrorMsg()));
}

OGRFieldType field_type_of(ColumnType type) {
  constexpr std::array kTypes{OFTInteger64, OFTReal, OFTString, OFTDateTime};
  return kTypes.at(static_cast<std::size_t>(type));
}

void set_field(OGRFeature& feature, int field, const Cell& cell) {
  if (const auto* real = std::get_if<double>(&cell)) {
    feature.SetField(field, *real);
  } else if (const auto* integer = std::get_if<std::int64_t>(&cell)) {
    feature.SetField(field, static_cast<GIntBig>(*integer));
  } else if (const auto* text = std::get_if<std::string>(&cell)) {
    feature.SetField(field, text->c_str());
  } else {
    feature.SetFieldNull(field);
  }
}

template <typename Curve>
Curve curve_through(const Polyline& points) {
  Curve curve;
  curve.setNumPoints(static_cast<int>(points.size()));
  for (std::size_t i = 0; i < points.size(); ++i)
    curve.setPoint(static_cast<int>(i), points[i].x, points[i].y);
  return curve;
}

}  // namespace

MemoryFolder::MemoryFolder() : path_(fmt::format("/vsimem/contraflow-{}", fmt::ptr(this))) {
  VSIMkdir(path_.c_str(), 0700);
}

MemoryFolder::~MemoryFolder() { VSIRmdirRecursive(path_.c_str()); }

std::vector<std::string> MemoryFolder::names() const {
  const CPLStringList list(VSIReadDir(path_.c_str()));
  return {list.List(), list.List() + list.size()};
}

std::string_view MemoryFolder::content_of(const std::string& name) const {
  vsi_l_offset size = 0;
  const GByte* const bytes = VSIGetMemFileBuffer(path_of(name).c_str(), &size, FALSE);
  return {reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size)};
}

GeoPackage::GeoPackage(Crs crs, FileKind kind, Monitor monitor)
    : crs_(std::move(crs)), kind_(kind), monitor_(std::move(monitor)) {
  // GDAL knows this name. Given no system at all, it would call the coordinates degrees.
  if (!crs_) crs_.emplace().SetLocalCS("Undefined Cartesian SRS");
  GDALDriver* const driver = GetGDALDriverManager()->GetDriverByName("GPKG");
  if (driver == nullptr) throw std::runtime_error("This GDAL has no driver for GeoPackages.");
  dataset_.reset(driver->Create(folder_.path_of(kFileName).c_str(), 0, 0, 0, GDT_Unknown, nullptr));
  require_success(dataset_ && dataset_->StartTransaction() == OGRERR_NONE);
}

void GeoPackage::save(const OutputFile& output) {
  CPLErrorReset();
  // This builds each spatial index within the transaction.
  for (OGRLayer* const layer : dataset_->GetLayers()) {
    monitor_.check();
    require_success(layer->SyncToDisk() == OGRERR_NONE);
  }
  require_success(dataset_->CommitTransaction() == OGRERR_NONE);
  dataset_.reset();
  require_success(CPLGetLastErrorType() < CE_Failure);
  output.write(folder_.content_of(kFileName));
}

LayerWriter::LayerWriter(GeoPackage& file, const schema::Layer& layer,
                         const std::vector<Column>& source_columns)
    : file_(file), layer_(layer) {
  const std::array types{ColumnType::integer, ColumnType::real, ColumnType::text, ColumnType::date_time,
                         file.kind_.node_id_type};
  for (const schema::Column& column : layer) {
    const bool written = file.kind_.has_plan || !column.is(schema::kPlanOnly);
    positions_.push_back(written ? columns_.size() : std::numeric_limits<std::size_t>::max());
    if (!written) continue;
    columns_.push_back({column.name, types.at(column.type)});
    needed_ |= std::uint64_t{1} << column.place;
  }
  own_columns_ = columns_.size();
  columns_.insert(columns_.end(), source_columns.begin(), source_columns.end());
  if (columns_.size() + 2 > kMostTableColumns) {
    throw InputError(
        fmt::format("The layer {} would have more than the limit of {} columns. Remove some from the input.",
                    layer.layer_name(), grouped(kMostTableColumns)));
  }
  row_.resize(columns_.size());
  if (!layer.is(schema::kOptional)) create();
}

void LayerWriter::create() {
  CPLStringList options;
  options.SetNameValue("GEOMETRY_NAME", kGeometryColumn);
  options.SetNameValue("DESCRIPTION", layer_.layer_description());
  options.SetNameValue("SPATIAL_INDEX", layer_.is(schema::kUnindexed) ? "NO" : "YES");
  // GDAL would index the first layer on a thread of its own, whatever number of threads the user allows.
  const CPLConfigOptionSetter one_thread("OGR_GPKG_ALLOW_THREADED_RTREE", "NO", false);
  OGRSpatialReference* const crs = layer_.layer_geometry() == wkbNone ? nullptr : &*file_.crs_;
  stored_ = file_.dataset_->CreateLayer(layer_.layer_name(), crs, layer_.layer_geometry(), options.List());
  require_success(stored_ != nullptr);
  for (const Column& column : columns_) {
    OGRFieldDefn field(column.name, field_type_of(column.type));
    require_success(stored_->CreateField(&field) == OGRERR_NONE);
  }
}

void LayerWriter::set_source_cells(const Row& cells) {
  for (std::size_t i = 0; i < cells.size(); ++i) row_.at(own_columns_ + i) = cells[i];
}

void LayerWriter::add_feature(const OGRGeometry* geometry) {
  file_.monitor_.check();
  for (const schema::Column& column : layer_) {
    if (((needed_ & ~given_) >> column.place & 1) != 0)
      throw std::logic_error(fmt::format("A row of {} was given no {}.", layer_.layer_name(), column.name));
  }
  if (stored_ == nullptr) create();
  OGRFeature feature(stored_->GetLayerDefn());
  for (std::size_t i = 0; i < row_.size(); ++i) {
    set_field(feature, static_cast<int>(i), row_[i]);
    if (i >= own_columns_) row_[i] = std::monostate();
  }
  if (geometry != nullptr) feature.SetGeometry(geometry);
  require_success(stored_->CreateFeature(&feature) == OGRERR_NONE);
  given_ = 0;
}

void LayerWriter::add(Point point) {
  const OGRPoint geometry(point.x, point.y);
  add_feature(&geometry);
}

void LayerWriter::add(const Polyline& line) {
  const auto geometry = curve_through<OGRLineString>(line);
  add_feature(&geometry);
}

void LayerWriter::add(const std::vector<Polyline>& lines) {
  OGRMultiLineString geometry;
  for (const Polyline& line : lines) {
    const auto part = curve_through<OGRLineString>(line);
    geometry.addGeometry(&part);
  }
  add_feature(&geometry);
}

void LayerWriter::add(const std::vector<Polygon>& polygons) {
  OGRMultiPolygon geometry;
  for (const Polygon& polygon : polygons) {
    OGRPolygon part;
    for (const Polyline& points : polygon.rings) {
      auto ring = curve_through<OGRLinearRing>(points);
      part.addRing(&ring);
    }
    geometry.addGeometry(&part);
  }
  add_feature(&geometry);
}

}  // namespace contraflow::io
