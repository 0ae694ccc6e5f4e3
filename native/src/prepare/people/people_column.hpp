#pragma once

#include <optional>
#include <vector>

#include "base/remarks.hpp"
#include "import/tables/table.hpp"

namespace contraflow::io {

/// Whether a column of this name would be taken for the whole population.
bool names_a_population(const std::string& name);

/// The column of a census that counts everyone.
class PeopleColumn {
 public:
  /// The column that `field` names, or else the only one named like a whole population, if any is. Throws
  /// InputError if several are, or the named one is missing.
  PeopleColumn(const Table& table, const std::string& field);

  bool found() const { return column_ >= 0; }
  std::string text() const { return table_.text(column_); }

  /// The current row's count. Nothing for an empty cell, or a negative one: census bureaus write those for
  /// "not known".
  std::optional<double> read();

  /// Says which column was read, and warns of another that counts more people.
  void report(Remarks& remarks) const;

  [[noreturn]] void fail(std::string_view problem = "no field is evidently the population") const;

 private:
  const Table& table_;
  int column_ = -1;
  bool may_be_an_age_ = false;
  double sum_ = 0;
  std::vector<std::pair<int, double>> rivals_;  ///< Other columns that may count people, with their sums.
};

}  // namespace contraflow::io
