#include "import/gis/layer_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/message.hpp"
#include "contraflow/errors.hpp"
#include "import/gis/shape.hpp"
#include "import/tables/input_file.hpp"
#include "import/tables/sheets.hpp"

namespace contraflow::io {
namespace {

/// Up to this many features, reading them all is quick, and those without a geometry can then be reported.
constexpr double kMostToScan = 200'000;

/// -1 where the layer does not say.
int dimension_of(OGRwkbGeometryType type) {
  const OGRwkbGeometryType flat = wkbFlatten(type);
  if (flat == wkbPoint || flat == wkbMultiPoint) return 0;
  if (OGR_GT_IsCurve(flat) || OGR_GT_IsSubClassOf(flat, wkbMultiCurve)) return 1;
  if (OGR_GT_IsSurface(flat) || OGR_GT_IsSubClassOf(flat, wkbMultiSurface)) return 2;
  return -1;
}

/// The parts of a geometry that are not collections, in order.
std::vector<const OGRGeometry*> parts_of(const OGRGeometry* geometry) {
  std::vector<const OGRGeometry*> parts;
  for (std::vector<const OGRGeometry*> open{geometry}; !open.empty();) {
    const OGRGeometry* const part = open.back();
    open.pop_back();
    if (part == nullptr || part->IsEmpty()) continue;
    if (!OGR_GT_IsSubClassOf(part->getGeometryType(), wkbGeometryCollection)) {
      parts.push_back(part);
      continue;
    }
    const OGRGeometryCollection* const collection = part->toGeometryCollection();
    for (int i = collection->getNumGeometries(); i-- > 0;) open.push_back(collection->getGeometryRef(i));
  }
  return parts;
}

[[noreturn]] void fail_as_damaged(const std::string& path) {
  throw InputError(
      say("{}: it is damaged or cut off ({}). Fetch or export it again.", path, CPLGetLastErrorMsg()));
}

void check_feature_count(double count, const std::string& path) {
  if (count <= kMostFeatures) return;
  throw InputError(say("{}: it has more than the limit of {} features. Cut out the area that you need.", path,
                       grouped(kMostFeatures)));
}

/// GDAL opens a folder or an archive of shapefiles even if one lacks a part, so the chosen layer is checked
/// here.
OGRLayer& with_all_parts(OGRLayer& layer, GDALDataset& dataset, const std::string& path) {
  const std::string folder = dataset.GetDescription();
  VSIStatBufL status;
  if (EQUAL(dataset.GetDriverName(), "ESRI Shapefile") && VSIStatL(folder.c_str(), &status) == 0 &&
      VSI_ISDIR(status.st_mode) && layer.GetGeomType() != wkbNone)
    require_shapefile_parts(fmt::format("{}/{}.shp", folder, layer.GetName()), path);
  return layer;
}

/// GDAL gives longitude and latitude to a GeoJSON file that names no system, whatever its numbers, and a GIS
/// passes that on to its copies. The first few features vote, so that one stray point decides nothing.
bool belies_degrees(OGRLayer& layer) {
  constexpr int kVoters = 9;
  constexpr double kMostDegrees = 400;
  if (layer.GetSpatialRef() == nullptr || layer.GetSpatialRef()->IsGeographic() == 0) return false;
  const Box degrees{{-kMostDegrees, -kMostDegrees}, {kMostDegrees, kMostDegrees}};
  int lead = 0;
  layer.ResetReading();
  for (int i = 0; i < kVoters; ++i) {
    const OGRFeatureUniquePtr feature(layer.GetNextFeature());
    if (!feature) break;
    const OGRGeometry* const geometry = feature->GetGeometryRef();
    if (geometry == nullptr || geometry->IsEmpty()) continue;
    const Box bounds = bounds_of(*geometry);
    lead += degrees.holds(bounds.low) && degrees.holds(bounds.high) ? -1 : 1;
  }
  return lead > 0;
}

}  // namespace

VectorFile::VectorFile(const std::string& name, GeometryHints hints) : path(name) {
  if (is_table_file(name)) {
    hints_ = std::move(hints);
    // GDAL 3.11 merged its two drivers for data in memory.
    GDALDriver* const driver =
        GetGDALDriverManager()->GetDriverByName(GDAL_VERSION_NUM >= 3110000 ? "MEM" : "Memory");
    dataset_.reset(driver->Create("", 0, 0, 0, GDT_Unknown, nullptr));
    return;
  }
  const DataPath data = data_path_of(InputFile(name));
  chosen_ = data.layer;
  choice_is_optional_ = data.layer_is_optional;
  if (extension_of(data.path) == ".shp") require_shapefile_parts(data.path, name);
  CPLErrorReset();
  dataset_.reset(GDALDataset::Open(data.path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY));
  if (CPLGetLastErrorType() >= CE_Failure) fail_as_damaged(path);
  if (!dataset_) {
    throw InputError(
        say("{}: it is not a vector layer that GDAL can read, or it is cut off. Export it as a GeoPackage.",
            path));
  }
}

std::vector<OGRLayer*> VectorFile::layers() const {
  std::vector<OGRLayer*> all;
  for (OGRLayer* layer : dataset_->GetLayers()) all.push_back(layer);
  return all;
}

std::vector<OGRLayer*> VectorFile::layers_of(std::initializer_list<int> dimensions) const {
  std::vector<OGRLayer*> found;
  for (OGRLayer* layer : layers()) {
    const int dimension = dimension_of(layer->GetGeomType());
    const bool fits =
        dimension < 0 || std::find(dimensions.begin(), dimensions.end(), dimension) != dimensions.end();
    if (dimensions.size() == 0 || (layer->GetGeomType() != wkbNone && fits)) found.push_back(layer);
  }
  return found;
}

bool VectorFile::has_layer(std::initializer_list<int> dimensions) const {
  const std::vector<OGRLayer*> found = layers_of(dimensions);
  return std::any_of(found.begin(), found.end(), [&](OGRLayer* layer) {
    return chosen_.empty() || choice_is_optional_ || folded(layer->GetName()) == folded(chosen_);
  });
}

OGRLayer& VectorFile::only_layer(std::initializer_list<int> dimensions, std::string_view what) const {
  if (hints_) {
    std::unique_ptr<SheetLayer> sheet = SheetLayer::open(path, dimensions, what, *hints_);
    OGRLayer* const layer = dataset_->CreateLayer(CPLGetBasename(InputFile(path).file.c_str()));
    sheets_[layer] = std::move(sheet);
    return *layer;
  }
  const std::vector<OGRLayer*> found = layers_of(dimensions);
  std::vector<std::string> names;
  for (OGRLayer* layer : found) {
    if (!chosen_.empty() && folded(layer->GetName()) == folded(chosen_))
      return with_all_parts(*layer, *dataset_, path);
    names.emplace_back(layer->GetName());
  }
  const bool missing = !chosen_.empty() && !choice_is_optional_;
  if (found.empty())
    throw InputError(say("{}: it has no layer of {}. Check that it is the right file.", path, what));
  if (found.size() > 1 || missing) {
    const std::string file = choice_is_optional_ ? path : InputFile(path).file;
    throw InputError(say("{}: it has {} of {}. Name one as in {}:{}; the choice is: {}.", path,
                         missing ? "no such layer" : "several layers", what, file, names.front(),
                         fmt::join(names, ", ")));
  }
  return with_all_parts(*found.front(), *dataset_, path);
}

LayerTable::LayerTable(const VectorFile& file, OGRLayer& layer)
    : layer_(layer),
      sheet_(file.sheets_.count(&layer) > 0 ? file.sheets_.at(&layer).get() : nullptr),
      stated_count_(sheet_ == nullptr && layer.TestCapability(OLCFastFeatureCount) != 0
                        ? static_cast<double>(layer.GetFeatureCount())
                        : -1) {
  path = file.path;
  if (sheet_ != nullptr) {
    columns = sheet_->columns;
    sheet_->rewind();
    return;
  }
  check_feature_count(stated_count_, path);
  const OGRFeatureDefn* const definition = layer.GetLayerDefn();
  for (int i = 0; i < definition->GetFieldCount(); ++i)
    columns.push_back(decoded(definition->GetFieldDefn(i)->GetNameRef(), path + ", header"));
  belies_degrees_ = belies_degrees(layer);
  layer.ResetReading();
}

Crs LayerTable::crs() const {
  if (sheet_ != nullptr) return sheet_->crs;
  return belies_degrees_ ? std::nullopt : crs_of(layer_.GetSpatialRef());
}

void LayerTable::keep_to(const Extent& extent) {
  const std::optional<Box>& box = extent.box();
  extent_ = extent;
  if (!box || stated_count_ <= kMostToScan) return;
  OGREnvelope all;
  if (layer_.GetExtent(&all, FALSE) != OGRERR_NONE) return;
  // The driver's own filter is quicker, but knows nothing of the antimeridian.
  if (extent.full_circle() > 0 &&
      (all.MaxX >= box->low.x + extent.full_circle() || all.MinX <= box->high.x - extent.full_circle()))
    return;
  if (!box->holds({all.MinX, all.MinY}) || !box->holds({all.MaxX, all.MaxY}))
    passed_over_ = between({all.MinX, all.MinY}, {all.MaxX, all.MaxY}, 0.5);
  unread_ = {{all.MinX, all.MinY}, {all.MaxX, all.MaxY}};
  layer_.SetSpatialFilterRect(box->low.x, box->low.y, box->high.x, box->high.y);
}

std::optional<std::string> LayerTable::keep_where(const std::string& condition) {
  for (int i = layer_.GetLayerDefn()->GetFieldCount(); i < static_cast<int>(columns.size()); ++i) {
    const ColumnType type = type_of(i);
    OGRFieldDefn field(columns[i].c_str(), type == ColumnType::integer ? OFTInteger64
                                           : type == ColumnType::real  ? OFTReal
                                                                       : OFTString);
    if (layer_.CreateField(&field) != OGRERR_NONE) break;  // A condition that names it then fails below.
  }
  query_ = std::make_unique<OGRFeatureQuery>();
  CPLErrorReset();
  if (query_->Compile(&layer_, condition.c_str()) == OGRERR_NONE) {
    const CPLStringList names(query_->GetUsedFields());
    for (int i = 0; i < names.size(); ++i) {
      if (const int column = layer_.GetLayerDefn()->GetFieldIndex(names[i]); column >= 0)
        queried_.push_back(column);
    }
    return std::nullopt;
  }
  // GDAL goes on to point at the place, on lines of their own.
  const std::string reason = CPLGetLastErrorMsg();
  return as_utf8(std::string(
      trimmed(reason.substr(0, std::min(reason.find(". Occurred"), reason.find_last_not_of('.') + 1)))));
}

bool LayerTable::read_feature() {
  if (sheet_ == nullptr) {
    // A driver that meets the end of a cut-off file reports it only here, and carries on.
    CPLErrorReset();
    feature_.reset(layer_.GetNextFeature());
    if (CPLGetLastErrorType() >= CE_Failure) fail_as_damaged(path);
    return feature_ != nullptr;
  }
  if (!sheet_->next()) return false;
  feature_.reset(OGRFeature::CreateFeature(layer_.GetLayerDefn()));
  feature_->SetFID(static_cast<GIntBig>(read_count_) + 1);
  feature_->SetGeometryDirectly(sheet_->geometry().release());
  return true;
}

/// The feature first gets the cells that the condition names: a sheet's are not in it yet, and a layer's may
/// need decoding.
bool LayerTable::meets_condition() {
  for (const int column : queried_) {
    if (sheet_ == nullptr && is_utf8(raw_text(column))) continue;
    if (const std::string value = text_of(cell(column)); !value.empty())
      feature_->SetField(column, value.c_str());
  }
  return query_->Evaluate(feature_.get()) != 0;
}

bool LayerTable::next() {
  for (;;) {
    if (!read_feature()) return false;
    check_feature_count(++read_count_, path);
    if (query_ && !meets_condition()) continue;
    if (!extent_ || geometry() == nullptr) return true;
    const Box bounds = bounds_of(*geometry());
    if (extent_->meets(bounds) || !std::isfinite(bounds.low.x + bounds.low.y)) return true;
    passed_over_ = bounds.low;
    unread_.add(bounds.low);
    unread_.add(bounds.high);
  }
}

ColumnType LayerTable::type_of(int column) const {
  if (sheet_ != nullptr) return sheet_->type_of(column);
  const OGRFieldType type = layer_.GetLayerDefn()->GetFieldDefn(column)->GetType();
  return type == OFTInteger || type == OFTInteger64 ? ColumnType::integer
         : type == OFTReal                          ? ColumnType::real
                                                    : ColumnType::text;
}

Cell LayerTable::cell(int column) const {
  if (sheet_ != nullptr) return sheet_->cell(column);
  if (!feature_->IsFieldSetAndNotNull(column)) return {};
  if (type_of(column) == ColumnType::integer)
    return static_cast<std::int64_t>(feature_->GetFieldAsInteger64(column));
  if (type_of(column) == ColumnType::real) return feature_->GetFieldAsDouble(column);
  return decoded_cell(column, feature_->GetFieldAsString(column));
}

Row LayerTable::row() const {
  Row cells;
  cells.reserve(columns.size());
  for (int i = 0; i < static_cast<int>(columns.size()); ++i) cells.push_back(cell(i));
  return cells;
}

std::string LayerTable::raw_text(int column) const {
  if (sheet_ != nullptr) return sheet_->raw_text(column);
  if (column < 0 || !feature_->IsFieldSetAndNotNull(column)) return {};
  // GDAL would write these numbers the same, but takes several times as long.
  const OGRFieldDefn& field = *feature_->GetFieldDefnRef(column);
  if (field.GetType() == OFTInteger64) return fmt::format_int(feature_->GetFieldAsInteger64(column)).str();
  if (field.GetType() == OFTReal && field.GetSubType() == OFSTNone && field.GetWidth() == 0)
    return fmt::format("{:.15g}", feature_->GetFieldAsDouble(column));
  return std::string(trimmed(feature_->GetFieldAsString(column)));
}

std::optional<double> LayerTable::number(int column) const {
  if (sheet_ != nullptr) return sheet_->number(column);
  if (column < 0 || !feature_->IsFieldSetAndNotNull(column)) return std::nullopt;
  const OGRFieldType type = feature_->GetFieldDefnRef(column)->GetType();
  if (type != OFTReal && type != OFTInteger && type != OFTInteger64) return Table::number(column);
  const double value = feature_->GetFieldAsDouble(column);
  return std::isnan(value) ? std::nullopt : std::optional(value);
}

std::string LayerTable::place() const {
  if (sheet_ != nullptr) return sheet_->place();
  return fmt::format("{}, {} feature {}", path, layer_.GetName(), feature_id());
}

OGRGeometry* LayerTable::geometry() const {
  OGRGeometry* const geometry = feature_->GetGeometryRef();
  return geometry != nullptr && !geometry->IsEmpty() ? geometry : nullptr;
}

std::vector<Polyline> lines_in(const OGRGeometry* geometry) {
  std::vector<Polyline> lines;
  for (const OGRGeometry* part : parts_of(geometry)) {
    if (part->getDimension() != 1) continue;
    const std::unique_ptr<OGRLineString> straight(part->toCurve()->CurveToLine());
    if (straight->getNumPoints() < 2) continue;
    // Parts that join end to start become one line.
    const bool follows =
        !lines.empty() && distance(lines.back().back(), {straight->getX(0), straight->getY(0)}) == 0;
    Polyline& line = follows ? lines.back() : lines.emplace_back();
    for (int i = follows ? 1 : 0; i < straight->getNumPoints(); ++i)
      line.push_back({straight->getX(i), straight->getY(i)});
  }
  return lines;
}

std::vector<Polygon> polygons_in(const OGRGeometry* geometry) {
  if (geometry == nullptr || geometry->getDimension() != 2) return {};
  return Shape::surface_of(*geometry).polygons();
}

Box bounds_of(const OGRGeometry& geometry) {
  OGREnvelope envelope;
  geometry.getEnvelope(&envelope);
  return {{envelope.MinX, envelope.MinY}, {envelope.MaxX, envelope.MaxY}};
}

Polyline points_in(const OGRGeometry* geometry) {
  Polyline points;
  for (const OGRGeometry* part : parts_of(geometry)) {
    if (part->getDimension() == 0) points.push_back({part->toPoint()->getX(), part->toPoint()->getY()});
  }
  return points;
}

Shape surface_on_plane(OGRGeometry& geometry, const Table& table, const Transform& transform) {
  // A long side that is straight in the layer's system bends on the plane.
  const Box bounds = bounds_of(geometry);
  const double span = std::max(bounds.high.x - bounds.low.x, bounds.high.y - bounds.low.y);
  if (span > 0 && std::isfinite(span)) geometry.segmentize(span / 8);
  transform.apply(geometry);
  try {
    return Shape::surface_of(geometry);
  } catch (const InputError& error) {
    throw InputError(say("{}: {}. Redraw or remove it.", table.place(), error.what()));
  }
}

Shape surface_in(const LayerTable& table, const Transform& transform) {
  return surface_on_plane(*table.geometry(), table, transform);
}

PlaceTable::PlaceTable(const std::string& path, std::initializer_list<int> dimensions, std::string_view what,
                       const Projection& projection)
    : file_(path, projection),
      table_(file_, file_.only_layer(dimensions, what)),
      crs_(table_.crs() ? table_.crs() : projection.assumed),
      plane_(projection.plane),
      transform_(projection.to_plane(crs_, path)) {}

Polyline PlaceTable::points() const {
  Polyline points = points_in(table_.geometry());
  transform_.apply(points);
  return points;
}

std::optional<Shape> PlaceTable::surface() const {
  if (table_.geometry() == nullptr || table_.geometry()->getDimension() != 2) return std::nullopt;
  return surface_in(table_, transform_);
}

}  // namespace contraflow::io
