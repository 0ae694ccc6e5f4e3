#pragma once

#include <vector>

#include "store/fingerprint.hpp"
#include "store/geopackage.hpp"
#include "store/schema.hpp"

namespace contraflow::io {

/// What the schema leaves to each file.
struct FileKind {
  bool has_plan = true;
  ColumnType node_id_type = ColumnType::integer;
};

/// Begins a layer of the schema, and fills it row by row until the next one is begun.
class LayerWriter {
 public:
  /// The source's columns follow ours.
  LayerWriter(GeoPackage& file, const schema::Layer& layer, FileKind kind = {},
              const std::vector<Column>& source_columns = {});

  /// A cell of the next row. Each must be given, if only as null, so that no column is forgotten.
  Cell& operator[](const schema::Column& column) {
    const std::size_t place = layer_.place_of(column);
    given_ |= std::uint64_t{1} << place;
    return row_.at(positions_[place]);
  }

  /// They are null in a row that is given none.
  void set_source_cells(const Row& cells);

  /// From now on the rows' figures go into it too, unless it is null.
  void feed(Fingerprint* fingerprint) { fingerprint_ = fingerprint; }

  /// Writes the row, with its geometry if the layer has any.
  template <typename... Shape>
  void add(const Shape&... shape) {
    require_all_given();
    file_.add(row_, shape...);
    end_row();
  }

 private:
  void require_all_given() const;
  void end_row();

  GeoPackage& file_;
  const schema::Layer& layer_;
  std::vector<std::size_t> positions_;  ///< In the row, by place in the schema.
  std::size_t own_columns_ = 0;
  std::uint64_t needed_ = 0;  ///< A bit for each place in the schema, as is the next.
  std::uint64_t given_ = 0;
  Row row_;
  Fingerprint* fingerprint_ = nullptr;
};

}  // namespace contraflow::io
