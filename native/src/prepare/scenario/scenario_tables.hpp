#pragma once

#include "base/remarks.hpp"
#include "import/tables/table.hpp"
#include "model/network.hpp"

namespace contraflow::io {

// The parts of a scenario that a user's files, our GeoPackages and GMNS folders all hold in the same columns.

/// From the cumulative columns minute and percent. Empty if there is no row. `remarks` hear of unused
/// columns.
std::vector<DeparturePoint> read_departures(Table& table, Remarks* remarks = nullptr);

/// The same from a CSV file or a workbook, which must have rows.
std::vector<DeparturePoint> read_departures(const std::string& name, Remarks* remarks = nullptr);
std::vector<Row> departure_rows(const std::vector<DeparturePoint>& departures);

/// From the current row's factor, start_min and end_min, all of which are optional.
Closure read_closure(const Table& table);
Row closure_row(RoadId road, const Closure& closure);
class NodeColumns {
 public:
  explicit NodeColumns(const Table& table);

  /// From the current row, without an id. Stranded vehicles count as evacuees again.
  Node read() const;

 private:
  const Table& table_;
  int evacuees_;
  int stranded_;
  int exit_;
  int holds_;
  int start_;
  int responder_;
  int outside_;
};

}  // namespace contraflow::io
