#pragma once

#include <functional>
#include <string>

#include "import/tables/table.hpp"

namespace contraflow::io {

/// Whether a spreadsheet would run this text. We write an apostrophe before such a cell, and read past one.
bool starts_like_formula(std::string_view text);

/// The text of a CSV file, or one sheet of a workbook as such text.
struct Sheet {
  std::string path;  ///< For messages.
  std::string name;  ///< Empty unless it is of a workbook.
  std::string text;
};

/// Whether a row could be the header, given the row below it.
using HeaderTest =
    std::function<bool(const std::vector<std::string>& row, const std::vector<std::string>& below)>;

/// A CSV file as people save them: UTF-8, UTF-16 or Windows-1252; commas, semicolons, tabs or bars; decimal
/// points or commas; titles above the header and empty rows anywhere.
class CsvTable : public Table {
 public:
  /// The header is the first of the fullest rows that have one of the `landmarks` as a cell; with none, of
  /// all.
  CsvTable(const std::string& file, std::initializer_list<std::string_view> landmarks,
           std::string_view remedy = "Add one");

  /// The header is the first of the fullest rows that pass the test, or if none does, of all.
  CsvTable(Sheet sheet, const HeaderTest& is_header);

  static bool has_header(const Sheet& sheet, const HeaderTest& is_header);

  void rewind() { cursor_ = first_row_; }
  DecimalMark decimal_mark(int column) const override { return marks_[column]; }
  bool next() override;
  std::string text(int column) const override;
  std::string place() const override;

  /// The number that place() gives.
  std::size_t line() const { return row_line_; }

 private:
  explicit CsvTable(Sheet sheet);
  bool read_row();
  std::string read_cell();
  bool find_header(const HeaderTest& is_header);
  void find_any_header();
  void check_names() const;
  void find_decimal_marks();

  struct Cursor {
    std::size_t offset = 0;
    std::size_t line = 1;
  };

  std::string content_;
  bool in_workbook_;
  char separator_ = ',';
  Cursor cursor_;
  Cursor first_row_;
  std::size_t row_line_ = 1;
  std::vector<std::string> row_;
  std::vector<DecimalMark> marks_;  ///< Per column.
};

/// One line of a CSV file. Text stays text in a spreadsheet, and CsvTable reads it back as it was.
std::string csv_line(const Row& row);

}  // namespace contraflow::io
