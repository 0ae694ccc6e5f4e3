// GDAL's CSV driver reads neither UTF-16 nor title rows, and takes a cell that is no number for 0.
#include "import/tables/sheets.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/message.hpp"
#include "contraflow/errors.hpp"
#include "import/tables/input_file.hpp"

namespace contraflow::io {
namespace {

constexpr int kMostTitleRows = 30;

/// Pandas and R leave the name of their first column empty.
std::ptrdiff_t names_in(const Cells& row) {
  const auto filled =
      std::count_if(row.begin(), row.end(), [](const std::string& cell) { return !cell.empty(); });
  return filled + (row.size() > 1 && row[0].empty() && !row[1].empty() ? 1 : 0);
}

/// Whether a spreadsheet would run this text. We write an apostrophe before such a cell, and read past one.
bool starts_like_formula(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of('\''), text.size()));
  return !text.empty() && contains("=+-@", text.substr(0, 1));
}

std::string cleaned(std::string cell) {
  std::string_view core = trimmed(cell);
  if (!core.empty() && core.front() == '\'' && starts_like_formula(core.substr(1))) core.remove_prefix(1);
  if (core.size() < cell.size()) return std::string(core);
  return cell;
}

}  // namespace

SheetTable::SheetTable(Sheet sheet) : sheet_(std::make_shared<const Sheet>(std::move(sheet))) {
  path = sheet_->path;
}

SheetTable::SheetTable(const std::string& file, std::initializer_list<std::string_view> headings)
    : SheetTable(Sheet{file, "", read_text(file), {}}) {
  if (!find_header([&](const Cells& row, const Cells&) { return find_column(row, headings) >= 0; })) {
    throw InputError(say("{}: no header row with a column named {} was found. Add one.", path,
                         fmt::join(headings.begin(), headings.end(), " or ")));
  }
  check_names();
  find_decimal_marks();
}

SheetTable::SheetTable(Sheet sheet, const HeaderTest& is_header) : SheetTable(std::move(sheet)) {
  if (!find_header(is_header) && !find_header([](const Cells&, const Cells&) { return true; }))
    throw InputError(say("{}: it is empty. Check that it is the right file.", path));
  check_names();
  find_decimal_marks();
}

bool SheetTable::has_header(const Sheet& sheet, const HeaderTest& is_header) {
  return SheetTable(sheet).find_header(is_header);
}

bool SheetTable::find_header(const HeaderTest& is_header) {
  Cells header;
  char best_separator = ',';
  for (const char separator : std::string_view(is_csv() ? ",;\t|" : ",")) {
    separator_ = separator;
    cursor_ = {};
    bool more = read_row();
    for (int rows = 0; more && rows < kMostTitleRows; ++rows) {
      Cells row = row_;
      const Cursor after = cursor_;
      more = read_row();
      if (names_in(row) <= names_in(header) || !is_header(row, more ? row_ : Cells())) continue;
      header = std::move(row);
      first_row_ = after;
      best_separator = separator;
    }
  }
  columns = std::move(header);
  separator_ = best_separator;
  rewind();
  return !columns.empty();
}

void SheetTable::check_names() {
  for (std::size_t i = 0; i < columns.size(); ++i) {
    columns[i] = decoded(columns[i], path + ", header");
    const auto same = [&](const std::string& other) { return folded(other) == folded(columns[i]); };
    if (!columns[i].empty() && std::count_if(columns.begin(), columns.end(), same) > 1) {
      throw InputError(say("{}: two columns are named {}. Rename or remove one.", path, columns[i]));
    }
  }
}

void SheetTable::find_decimal_marks() {
  marks_.assign(columns.size(), DecimalMark::point);
  // With commas between cells, a decimal comma needs quotes.
  if (is_csv() && separator_ == ',' && sheet_->csv.find('"') == std::string::npos) return;
  struct Evidence {
    bool points = false;
    bool commas = false;

    DecimalMark verdict(DecimalMark otherwise) const {
      return points && commas ? DecimalMark::unknown
             : points         ? DecimalMark::point
             : commas         ? DecimalMark::comma
                              : otherwise;
    }
  };
  std::vector<Evidence> own(columns.size());
  Evidence all;
  const Cursor start = cursor_;
  while (read_row()) {
    for (std::size_t i = 0; i < std::min(row_.size(), own.size()); ++i) {
      const DecimalMark mark = decimal_mark_in(row_[i]);
      own[i].points = own[i].points || mark == DecimalMark::point;
      own[i].commas = own[i].commas || mark == DecimalMark::comma;
      all = {all.points || own[i].points, all.commas || own[i].commas};
    }
  }
  cursor_ = start;
  const DecimalMark usual = all.verdict(separator_ == ',' ? DecimalMark::point : DecimalMark::unknown);
  for (std::size_t i = 0; i < own.size(); ++i) marks_[i] = own[i].verdict(usual);
}

std::string SheetTable::read_csv_cell() {
  const std::string& csv = sheet_->csv;
  std::size_t& at = cursor_.offset;
  std::string cell;
  while (at < csv.size() && csv[at] == ' ') ++at;
  if (at < csv.size() && csv[at] == '"') {
    for (++at;; ++at) {
      if (at == csv.size()) {
        if (columns.empty()) return cell;  // Still trying separators.
        throw InputError(say("{}: a quotation mark is never closed. The file may be cut off.", place()));
      }
      if (csv[at] == '"' && csv[++at] != '"') break;
      if (csv[at] == '\n') ++cursor_.line;
      cell += csv[at];
    }
  }
  const std::size_t start = at;
  while (at < csv.size() && csv[at] != separator_ && csv[at] != '\n' && csv[at] != '\r') ++at;
  cell.append(csv, start, at - start);
  return cleaned(std::move(cell));
}

void SheetTable::read_csv_row() {
  const std::string& csv = sheet_->csv;
  std::size_t& at = cursor_.offset;
  char end = separator_;
  while (end == separator_) {
    row_.push_back(read_csv_cell());
    end = at < csv.size() ? csv[at++] : '\n';
  }
  if (end == '\r' && at < csv.size() && csv[at] == '\n') ++at;
}

/// Skips empty rows.
bool SheetTable::read_row() {
  while (cursor_.offset < (is_csv() ? sheet_->csv.size() : sheet_->rows.size())) {
    row_.clear();
    row_line_ = cursor_.line;
    if (is_csv()) {
      read_csv_row();
    } else {
      for (const std::string& cell : sheet_->rows[cursor_.offset++]) row_.push_back(cleaned(cell));
    }
    ++cursor_.line;
    if (std::any_of(row_.begin(), row_.end(), [](const std::string& cell) { return !cell.empty(); }))
      return true;
  }
  return false;
}

bool SheetTable::next() {
  if (!read_row()) return false;
  while (row_.size() > columns.size() && row_.back().empty()) row_.pop_back();
  if (row_.size() > columns.size()) {
    throw InputError(
        say("{}: the row has {} cells but the header {}. Put quotes around cells that hold \"{}\".", place(),
            row_.size(), columns.size(), separator_));
  }
  // Some programs leave out a row's last empty cells, but only a cut-off file also lacks the last line end.
  const std::string& csv = sheet_->csv;
  if (row_.size() < columns.size() && cursor_.offset == csv.size() && csv.back() != '\n' &&
      csv.back() != '\r') {
    throw InputError(
        say("{}: the last row has {} of {} cells. The file seems cut off; fetch or save it again.", place(),
            row_.size(), columns.size()));
  }
  return true;
}

std::string SheetTable::raw_text(int column) const {
  return column >= 0 && static_cast<std::size_t>(column) < row_.size() ? row_[column] : std::string();
}

std::string SheetTable::place() const {
  return fmt::format("{}, {} {}", path, is_csv() ? "line" : "row", row_line_);
}

std::string csv_line(const Row& row) {
  std::string line;
  for (const Cell& cell : row) {
    std::string text = printable(text_of(cell));
    // Digits, signs and spaces alone, such as a negative id or a route, are a harmless formula.
    if (std::holds_alternative<std::string>(cell) && starts_like_formula(trimmed(text)) &&
        text.find_first_not_of("-0123456789 ") != std::string::npos)
      text = "'" + std::string(trimmed(text));
    if (text.find_first_of(",;\t\"\r\n") != std::string::npos)
      text = '"' + replaced(text, "\"", "\"\"") + '"';
    line += (&cell == row.data() ? "" : ",") + text;
  }
  return line + '\n';
}

}  // namespace contraflow::io
