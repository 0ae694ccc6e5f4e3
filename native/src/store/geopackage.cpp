#include "store/geopackage.hpp"

#include <cpl_conv.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "contraflow/errors.hpp"
#include "store/stored_rtree.hpp"

namespace contraflow::io {
namespace {

/// SQLite opens no file with a wider table.
constexpr std::size_t kMostTableColumns = 2000;

/// A geometry says in which order its bytes are, so they can be this machine's.
constexpr char kByteOrder = CPL_IS_LSB;

template <typename Number>
void append_number(std::string& bytes, Number number) {
  bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
}

void append_count(std::string& bytes, std::size_t count) {
  append_number(bytes, static_cast<std::uint32_t>(count));
}

void append_type(std::string& bytes, OGRwkbGeometryType type) {
  bytes += kByteOrder;
  append_number(bytes, static_cast<std::uint32_t>(type));
}

void append_points(std::string& bytes, const Polyline& points) {
  static_assert(sizeof(Point) == 2 * sizeof(double));
  append_count(bytes, points.size());
  if (!points.empty())
    bytes.append(reinterpret_cast<const char*>(points.data()), points.size() * sizeof(Point));
}

void add_value(sqlite::Record& record, const Cell& cell, ColumnType type) {
  constexpr double kMostInteger = 9e18;
  const bool is_text = type == ColumnType::text || type == ColumnType::date_time;
  if (const auto* real = std::get_if<double>(&cell)) {
    if (is_text) return record.add_text(fmt::format("{:.15g}", *real));
    if (type == ColumnType::real || std::isnan(*real)) return record.add_real(*real);
    record.add_integer(static_cast<std::int64_t>(std::clamp(*real, -kMostInteger, kMostInteger)));
  } else if (const auto* integer = std::get_if<std::int64_t>(&cell)) {
    if (is_text) return record.add_text(std::to_string(*integer));
    if (type == ColumnType::real) return record.add_real(static_cast<double>(*integer));
    record.add_integer(*integer);
  } else if (const auto* text = std::get_if<std::string>(&cell)) {
    // Readers stop at a null character.
    if (is_text) return record.add_text(std::string_view(*text).substr(0, text->find('\0')));
    if (type == ColumnType::real) return record.add_real(CPLAtof(text->c_str()));
    record.add_integer(CPLAtoGIntBig(text->c_str()));
  } else {
    record.add_null();
  }
}

}  // namespace

GeoPackage::GeoPackage(const OutputFile& output, const Crs& crs, Monitor monitor)
    : system_(entry_for(crs)), monitor_(std::move(monitor)), file_(output) {}

void GeoPackage::begin_layer(const char* name, Geometry geometry, const std::vector<Column>& columns,
                             const char* description, Index index) {
  if (layer_named(name) != nullptr)
    throw std::logic_error(fmt::format("The layer {} was begun twice.", name));
  if (columns.size() + 2 > kMostTableColumns) {
    throw InputError(
        fmt::format("The layer {} would have more than the limit of {} columns. Remove some from the input.",
                    name, grouped(kMostTableColumns)));
  }
  end_layer();
  LayerEntry& layer = layers_.emplace_back(
      LayerEntry{name, description, geometry, geometry != Geometry::none && index == Index::spatial, {}});
  for (const Column& column : columns) layer.columns.emplace_back(column.name, column.type);
  rows_.emplace(file_);
}

void GeoPackage::end_layer() {
  if (!rows_) return;
  layers_.back().root = rows_->finish();
  if (layers_.back().indexed) write_rtree(file_, layers_.back().index_name(), boxes_);
  rows_.reset();
  boxes_.clear();
}

void GeoPackage::add(const Row& row) {
  LayerEntry& layer = layers_.back();
  if (layer.rows % 1024 == 0) monitor_.check();
  record_.clear();
  record_.add_null();
  if (layer.geometry != Geometry::none) shape_.empty() ? record_.add_null() : record_.add_blob(shape_);
  shape_.clear();
  for (std::size_t i = 0; i < layer.columns.size(); ++i)
    add_value(record_, row.at(i), layer.columns[i].second);
  rows_->add(++layer.rows, record_);
}

/// The header that comes before the well-known binary. A point is its own envelope.
void GeoPackage::begin_shape(const Box& box, bool is_point) {
  constexpr char kHasEnvelope = 2;
  constexpr char kIsEmpty = 16;
  const bool empty = !(box.low.x <= box.high.x && box.low.y <= box.high.y);
  shape_ = {'G', 'P', 0, static_cast<char>(kByteOrder | (empty ? kIsEmpty : is_point ? 0 : kHasEnvelope))};
  append_number(shape_, system_.id);
  if (empty) return;
  if (!is_point) append_number(shape_, std::array{box.low.x, box.high.x, box.low.y, box.high.y});
  LayerEntry& layer = layers_.back();
  layer.extent.add(box.low);
  layer.extent.add(box.high);
  if (!layer.indexed) return;
  boxes_.resize(layer.rows);
  boxes_.push_back(box);
}

void GeoPackage::add(const Row& row, Point point) {
  begin_shape({point, point}, true);
  append_type(shape_, wkbPoint);
  append_number(shape_, std::array{point.x, point.y});
  add(row);
}

void GeoPackage::add(const Row& row, const Polyline& line) {
  begin_shape(box_of(line));
  append_type(shape_, wkbLineString);
  append_points(shape_, line);
  add(row);
}

void GeoPackage::add(const Row& row, const std::vector<Polyline>& lines) {
  Box box;
  for (const Polyline& line : lines) {
    for (const Point point : line) box.add(point);
  }
  begin_shape(box);
  append_type(shape_, wkbMultiLineString);
  append_count(shape_, lines.size());
  for (const Polyline& line : lines) {
    append_type(shape_, wkbLineString);
    append_points(shape_, line);
  }
  add(row);
}

void GeoPackage::add(const Row& row, const std::vector<Polygon>& polygons) {
  Box box;
  for (const Polygon& polygon : polygons) {
    for (const Polyline& ring : polygon.rings) {
      for (const Point point : ring) box.add(point);
    }
  }
  begin_shape(box);
  append_type(shape_, wkbMultiPolygon);
  append_count(shape_, polygons.size());
  for (const Polygon& polygon : polygons) {
    append_type(shape_, wkbPolygon);
    append_count(shape_, polygon.rings.size());
    for (const Polyline& ring : polygon.rings) append_points(shape_, ring);
  }
  add(row);
}

const LayerEntry* GeoPackage::layer_named(std::string_view name) const {
  const auto found = std::find_if(layers_.begin(), layers_.end(),
                                  [&](const LayerEntry& layer) { return layer.name == name; });
  return found != layers_.end() ? &*found : nullptr;
}

void GeoPackage::save() {
  end_layer();
  monitor_.check();
  save_with_catalog(file_, layers_, system_);
}

}  // namespace contraflow::io
