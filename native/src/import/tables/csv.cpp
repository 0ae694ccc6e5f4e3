// GDAL's CSV driver reads neither UTF-16 nor title rows, and takes a cell that is no number for 0.
#include "import/tables/csv.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "contraflow/errors.hpp"
#include "import/tables/input_file.hpp"

namespace contraflow::io {
namespace {

using Cells = std::vector<std::string>;

constexpr int kMostTitleRows = 30;

/// Pandas and R leave the name of their first column empty.
std::ptrdiff_t names_in(const Cells& row) {
  const auto filled =
      std::count_if(row.begin(), row.end(), [](const std::string& cell) { return !cell.empty(); });
  return filled + (row.size() > 1 && row[0].empty() && !row[1].empty() ? 1 : 0);
}

}  // namespace

bool starts_like_formula(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of('\''), text.size()));
  return !text.empty() && contains("=+-@", text.substr(0, 1));
}

CsvTable::CsvTable(Sheet sheet) : content_(std::move(sheet.text)), in_workbook_(!sheet.name.empty()) {
  path = std::move(sheet.path);
}

CsvTable::CsvTable(const std::string& file, std::initializer_list<std::string_view> landmarks,
                   std::string_view remedy)
    : CsvTable(Sheet{file, "", read_text(file)}) {
  if (landmarks.size() == 0) {
    find_any_header();
  } else if (!find_header([&](const Cells& row, const Cells&) { return find_column(row, landmarks) >= 0; })) {
    throw InputError(fmt::format("{}: no header row with a column named {} was found. {}.", path,
                                 fmt::join(landmarks.begin(), landmarks.end(), " or "), remedy));
  }
  check_names();
  find_decimal_marks();
}

CsvTable::CsvTable(Sheet sheet, const HeaderTest& is_header) : CsvTable(std::move(sheet)) {
  if (!find_header(is_header)) find_any_header();
  check_names();
  find_decimal_marks();
}

bool CsvTable::has_header(const Sheet& sheet, const HeaderTest& is_header) {
  return CsvTable(sheet).find_header(is_header);
}

bool CsvTable::find_header(const HeaderTest& is_header) {
  Cells header;
  char best_separator = ',';
  for (const char separator : std::string_view(in_workbook_ ? "," : ",;\t|")) {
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

void CsvTable::find_any_header() {
  if (!find_header([](const Cells&, const Cells&) { return true; }))
    throw InputError(fmt::format("{}: it is empty. Check that it is the right file.", path));
}

void CsvTable::check_names() const {
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const auto same = [&](const std::string& other) { return folded(other) == folded(columns[i]); };
    if (!columns[i].empty() && std::count_if(columns.begin(), columns.end(), same) > 1) {
      throw InputError(fmt::format("{}: two columns are named {}. Rename or remove one.", path, columns[i]));
    }
  }
}

void CsvTable::find_decimal_marks() {
  marks_.assign(columns.size(), DecimalMark::point);
  // With commas between cells, a decimal comma needs quotes.
  if (separator_ == ',' && content_.find('"') == std::string::npos) return;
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

std::string CsvTable::read_cell() {
  std::size_t& at = cursor_.offset;
  std::string cell;
  while (at < content_.size() && content_[at] == ' ') ++at;
  if (at < content_.size() && content_[at] == '"') {
    for (++at;; ++at) {
      if (at == content_.size()) {
        if (columns.empty()) return cell;  // Still trying separators.
        throw InputError(
            fmt::format("{}: a quotation mark is never closed. The file may be cut off.", place()));
      }
      if (content_[at] == '"' && content_[++at] != '"') break;
      if (content_[at] == '\n') ++cursor_.line;
      cell += content_[at];
    }
  }
  const std::size_t start = at;
  while (at < content_.size() && content_[at] != separator_ && content_[at] != '\n' && content_[at] != '\r')
    ++at;
  cell.append(content_, start, at - start);
  std::string_view core = trimmed(cell);
  if (!core.empty() && core.front() == '\'' && starts_like_formula(core.substr(1))) core.remove_prefix(1);
  return core.size() == cell.size() ? cell : std::string(core);
}

bool CsvTable::read_row() {
  std::size_t& at = cursor_.offset;
  while (at < content_.size()) {
    row_.clear();
    row_line_ = cursor_.line;
    char end = separator_;
    while (end == separator_) {
      row_.push_back(read_cell());
      end = at < content_.size() ? content_[at++] : '\n';
    }
    if (end == '\r' && at < content_.size() && content_[at] == '\n') ++at;
    ++cursor_.line;
    if (std::any_of(row_.begin(), row_.end(), [](const std::string& cell) { return !cell.empty(); }))
      return true;
  }
  return false;
}

bool CsvTable::next() {
  if (!read_row()) return false;
  while (row_.size() > columns.size() && row_.back().empty()) row_.pop_back();
  if (row_.size() > columns.size()) {
    throw InputError(
        fmt::format("{}: the row has {} cells but the header {}. Put quotes around cells that hold \"{}\".",
                    place(), row_.size(), columns.size(), separator_));
  }
  // Some programs leave out a row's last empty cells, but only a cut-off file also lacks the last line end.
  if (row_.size() < columns.size() && cursor_.offset == content_.size() && content_.back() != '\n' &&
      content_.back() != '\r') {
    throw InputError(
        fmt::format("{}: the last row has {} of {} cells. The file seems cut off; fetch or save it again.",
                    place(), row_.size(), columns.size()));
  }
  return true;
}

std::string CsvTable::text(int column) const {
  return column >= 0 && static_cast<std::size_t>(column) < row_.size() ? row_[column] : std::string();
}

std::string CsvTable::place() const {
  return fmt::format("{}, {} {}", path, in_workbook_ ? "row" : "line", row_line_);
}

std::string csv_line(const Row& row) {
  std::string line;
  for (const Cell& cell : row) {
    std::string text = text_of(cell);
    // Digits, signs and spaces alone, such as a negative id or a route, can call nothing.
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
