#include "store/layer_writer.hpp"

#include <fmt/format.h>

#include <array>
#include <limits>
#include <stdexcept>

namespace contraflow::io {

LayerWriter::LayerWriter(GeoPackage& file, const schema::Layer& layer, FileKind kind,
                         const std::vector<Column>& source_columns)
    : file_(file), layer_(layer) {
  const std::array types{ColumnType::integer, ColumnType::real, ColumnType::text, ColumnType::date_time,
                         kind.node_id_type};
  std::vector<Column> columns;
  for (const schema::Column& column : layer) {
    const bool written = kind.has_plan || !column.is(schema::kPlanOnly);
    positions_.push_back(written ? columns.size() : std::numeric_limits<std::size_t>::max());
    if (!written) continue;
    columns.push_back({column.name, types.at(column.type)});
    needed_ |= std::uint64_t{1} << column.place;
  }
  own_columns_ = columns.size();
  columns.insert(columns.end(), source_columns.begin(), source_columns.end());
  row_.resize(columns.size());
  file.begin_layer(layer.layer_name(), layer.layer_geometry(), columns, layer.layer_description(),
                   layer.layer_index());
}

void LayerWriter::set_source_cells(const Row& cells) {
  for (std::size_t i = 0; i < cells.size(); ++i) row_.at(own_columns_ + i) = cells[i];
}

void LayerWriter::require_all_given() const {
  const std::uint64_t missing = needed_ & ~given_;
  if (missing == 0) return;
  for (const schema::Column& column : layer_) {
    if ((missing >> column.place & 1) != 0)
      throw std::logic_error(fmt::format("A row of {} was given no {}.", layer_.layer_name(), column.name));
  }
}

void LayerWriter::end_row() {
  if (fingerprint_ != nullptr) {
    fingerprint_->begin_row(layer_);
    for (const schema::Column& column : layer_) {
      if (column.is(schema::kFigure)) fingerprint_->add(row_.at(positions_[column.place]));
    }
  }
  // Our own cells will all be given anew, and their texts keep their memory meanwhile.
  for (std::size_t i = own_columns_; i < row_.size(); ++i) row_[i] = std::monostate();
  given_ = 0;
}

}  // namespace contraflow::io
