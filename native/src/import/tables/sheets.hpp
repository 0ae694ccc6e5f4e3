// Tables as planners keep them: CSV files, workbooks and JSON lists. sheets.cpp opens the files, and
// sheet_table.cpp finds the header and the cells.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "import/tables/table.hpp"

namespace contraflow::io {

using Cells = std::vector<std::string>;

/// A CSV file, a JSON list, or one sheet of a workbook.
struct Sheet {
  std::string path;         ///< For messages.
  std::string name;         ///< Empty unless it is of a workbook.
  std::string csv;          ///< The text of a CSV file, which is split into cells as it is read.
  std::vector<Cells> rows;  ///< Those of any other sheet, empty ones included.
};

/// Whether a row could be the header, given the row below it.
using HeaderTest = std::function<bool(const Cells& row, const Cells& below)>;

/// A sheet as people save it: with titles above the header, empty rows anywhere, and decimal points or
/// commas. A CSV file may have commas, semicolons, tabs or bars between its cells. A copy is cheap, and has a
/// position of its own.
class SheetTable : public Table {
 public:
  /// Reads a CSV file. Its header is the fullest of the first rows that has one of the `headings`.
  SheetTable(const std::string& file, std::initializer_list<std::string_view> headings);

  /// The header is the fullest of the first rows that passes the test, or if none does, the fullest.
  SheetTable(Sheet sheet, const HeaderTest& is_header);

  static bool has_header(const Sheet& sheet, const HeaderTest& is_header);

  void rewind() { cursor_ = first_row_; }
  DecimalMark decimal_mark(int column) const override { return marks_[column]; }
  bool next() override;
  std::string raw_text(int column) const override;
  std::string place() const override;

  /// The number that place() gives.
  std::size_t line() const { return row_line_; }

 private:
  explicit SheetTable(Sheet sheet);
  bool is_csv() const { return sheet_->rows.empty(); }
  bool read_row();
  void read_csv_row();
  std::string read_csv_cell();
  bool find_header(const HeaderTest& is_header);
  void check_names();
  void find_decimal_marks();

  struct Cursor {
    std::size_t offset = 0;  ///< In the text, or among the rows.
    std::size_t line = 1;
  };

  std::shared_ptr<const Sheet> sheet_;
  char separator_ = ',';
  Cursor cursor_;
  Cursor first_row_;
  std::size_t row_line_ = 1;
  Cells row_;
  std::vector<DecimalMark> marks_;  ///< Per column.
};

/// One line of a CSV file. Text stays text in a spreadsheet, and SheetTable reads it back as it was.
std::string csv_line(const Row& row);

/// Whether it is a CSV file, a workbook or a JSON table, zipped or not.
bool is_table_file(const std::string& name);

/// The sheet that FILE:SHEET names, or else all that are not empty. There is at least one.
std::vector<Sheet> read_sheets(const std::string& name);

/// The only sheet, or the only one that has such a header.
std::unique_ptr<SheetTable> open_table(const std::string& name, const HeaderTest& is_header);

/// Throws the InputError that asks for one of these sheets.
[[noreturn]] void fail_with_choice_of_sheets(const std::string& name, const std::vector<std::string>& sheets);

}  // namespace contraflow::io
