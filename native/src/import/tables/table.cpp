#include "import/tables/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/message.hpp"
#include "contraflow/errors.hpp"
#include "import/tables/input_file.hpp"

namespace contraflow::io {

std::string text_of(const Cell& cell) {
  if (const auto* integer = std::get_if<std::int64_t>(&cell)) return std::to_string(*integer);
  if (const auto* real = std::get_if<double>(&cell)) return fmt::format("{}", *real);
  if (const auto* text = std::get_if<std::string>(&cell)) return *text;
  return {};
}

std::vector<std::string> words_in_name(std::string_view name) {
  std::vector<std::string> words;
  bool in_word = false;
  bool after_lower = false;
  for (const char letter : name) {
    const bool upper = letter >= 'A' && letter <= 'Z';
    const bool lower = (letter >= 'a' && letter <= 'z') || static_cast<unsigned char>(letter) >= 0x80;
    if ((upper || lower) && (!in_word || (upper && after_lower))) words.emplace_back();
    if (upper || lower) words.back() += upper ? static_cast<char>(letter - 'A' + 'a') : letter;
    in_word = upper || lower;
    after_lower = lower;
  }
  return words;
}

bool has_one_of(const std::vector<std::string>& words, std::string_view patterns) {
  for (std::string pattern : split(patterns, ' ')) {
    const bool is_stem = pattern.back() == '*';
    if (is_stem) pattern.pop_back();
    for (const std::string& word : words) {
      if (is_stem ? word.rfind(pattern, 0) == 0 : word == pattern) return true;
    }
  }
  return false;
}

std::string Table::decoded_cell(int column, std::string raw) const {
  if (is_utf8(raw)) return raw;
  return decoded(std::move(raw), fmt::format("{}, column {}", place(), columns.at(column)));
}

std::optional<double> Table::number(int column) const {
  std::string cell = text(column);
  if (cell.empty()) return std::nullopt;
  // Spreadsheets write 50% for 50, and these columns hold percentages anyway.
  if (cell.size() > 1 && cell.back() == '%' && is_one_of(folded(columns[column]), {"percent", "share"}))
    cell.pop_back();
  const auto value = parse_number(cell, decimal_mark(column));
  if (value || is_blank(cell)) return value;
  fail(column, parse_number(cell)
                   ? "could be thousands or a fraction. Write it without a mark between thousands"
                   : "is not a number. Correct it, or leave it empty");
}

std::optional<double> Table::number_within(int column, double least, double most) const {
  const auto value = number(column);
  if (value && (*value < least || *value > most)) {
    fail(column, fmt::format("is {}. It must lie between {:g} and {:g}",
                             *value < 0 && least >= 0 ? "negative" : "out of range", least, most));
  }
  return value;
}

double Table::required_number(int column, double least, double most) const {
  const auto value = number_within(column, least, most);
  if (!value) fail(column, "gives no number. Fill one in");
  return *value;
}

std::optional<bool> Table::flag(int column) const {
  const std::string cell = text(column);
  if (cell.empty()) return std::nullopt;
  if (cell.size() == 1 && (cell[0] == '0' || cell[0] == '1')) return cell[0] == '1';
  const auto value = parse_flag(cell);
  if (!value && !is_blank(cell)) fail(column, "is neither 1 nor 0. Use one of those");
  return value;
}

int Table::required_column(std::initializer_list<std::string_view> names) const {
  const int found = column(names);
  if (found < 0) {
    throw InputError(say("{}: it needs a column named {}, but has only: {}.", path,
                         fmt::join(names.begin(), names.end(), " or "), fmt::join(columns, ", ")));
  }
  return found;
}

void Table::fail(int column, const Message& problem) const {
  throw InputError(say("{}: {} \"{}\" {}.", place(), columns.at(column), text(column), problem));
}

}  // namespace contraflow::io
