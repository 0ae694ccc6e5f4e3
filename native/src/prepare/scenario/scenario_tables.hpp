#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/remarks.hpp"
#include "import/tables/table.hpp"
#include "model/network.hpp"

namespace contraflow::io {

// The parts of a scenario that a user's files, our GeoPackages and GMNS folders all hold in the same columns.

/// From the cumulative columns minute and percent. Empty if there is no row. Warns of unused columns if
/// `remarks` is given.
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

/// For a file that may rightly be empty. `effect` is such as "closes nothing".
void warn_of_no_rows(const std::string& path, std::string_view effect, Remarks& remarks);

/// Columns of a table that look as if they would change the answer, and that nothing reads.
class UnusedColumns {
 public:
  /// The table must outlive this. `used` are the columns that are read.
  UnusedColumns(const Table& table, std::vector<int> used) : table_(table), taken_(std::move(used)) {}

  /// Watches the columns that have one of these words in their name; a word that ends in * need only begin
  /// one. `remedy` says how to have them read.
  void watch(std::string_view words, std::string remedy);

  /// Call it on each row: a column that is empty throughout says nothing.
  void read_row();

  void warn(Remarks& remarks) const;

 private:
  struct Topic {
    std::string remedy;
    std::vector<std::pair<int, bool>> columns;  ///< Each with whether it has had a value.
  };

  const Table& table_;
  std::vector<int> taken_;
  std::vector<Topic> topics_;
};

}  // namespace contraflow::io
