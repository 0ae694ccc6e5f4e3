#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <variant>
#include <vector>

#include "base/text.hpp"
#include "contraflow/remark.hpp"

namespace contraflow::io {

enum class ColumnType { integer, real, text, date_time };

struct Column {
  const char* name;
  ColumnType type;
};

/// std::monostate is null. A date is text, such as 2000-01-01T00:00:00.000Z.
using Cell = std::variant<std::monostate, std::int64_t, double, std::string>;
using Row = std::vector<Cell>;

inline Cell whole(std::size_t number) { return static_cast<std::int64_t>(number); }
inline Cell flag(bool value) { return std::int64_t{value ? 1 : 0}; }
inline Cell or_null(const std::optional<double>& number) { return number ? Cell(*number) : Cell(); }

/// Null is empty, and a number has the fewest digits that read back as itself.
std::string text_of(const Cell& cell);

/// The words of a column's name, in lower case: "EvacCap_2" gives evac and cap.
std::vector<std::string> words_in_name(std::string_view name);

/// `patterns` has spaces between them. One that ends in * need only begin a word.
bool has_one_of(const std::vector<std::string>& words, std::string_view patterns);

/// Rows of named cells, read one after another: a CSV file or a GIS layer. A column of -1 is one that
/// the table lacks, and all its cells are blank. Bad cells throw an InputError that says where they are.
class Table {
 public:
  virtual ~Table() = default;

  /// Moves to the next row; at first, to the first.
  virtual bool next() = 0;

  /// Trimmed, and perhaps not UTF-8. It is for looking through cells that may prove to be of no use.
  virtual std::string raw_text(int column) const = 0;

  /// Trimmed, and in UTF-8. A cell in an encoding that the user has not named is an error.
  std::string text(int column) const { return decoded_cell(column, raw_text(column)); }

  /// Such as "roads.shp, feature 12".
  virtual std::string place() const = 0;

  /// Nothing if the cell is blank.
  virtual std::optional<double> number(int column) const;
  std::optional<double> number_within(int column, double least, double most) const;
  double required_number(int column, double least, double most) const;
  std::optional<bool> flag(int column) const;

  int column(std::initializer_list<std::string_view> names) const { return find_column(columns, names); }
  int required_column(std::initializer_list<std::string_view> names) const;
  [[noreturn]] void fail(int column, const Message& problem) const;

  std::string path;
  std::vector<std::string> columns;

 protected:
  std::string decoded_cell(int column, std::string raw) const;
  virtual DecimalMark decimal_mark(int /*column*/) const { return DecimalMark::point; }
};

/// Files mostly number their rows in order, and refer to rows nearby. This hash keeps such ids near each
/// other in memory, which makes a million look-ups several times quicker than std::hash does.
struct IdHash {
  std::size_t operator()(const std::string& id) const {
    std::size_t hash = 0;
    for (const char letter : id) hash = 131 * hash + static_cast<unsigned char>(letter);
    return hash;
  }
};

/// Values by the ids that a table gives its rows.
template <typename Value>
using ById = std::unordered_map<std::string, Value, IdHash>;

}  // namespace contraflow::io
