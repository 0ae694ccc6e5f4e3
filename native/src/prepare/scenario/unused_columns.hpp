#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/remarks.hpp"
#include "import/tables/table.hpp"

namespace contraflow::io {

/// The words of a column's name, in lower case: "EvacCap_2" gives evac and cap.
std::vector<std::string> words_in_name(std::string_view name);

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
