#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace contraflow {
namespace {

constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
constexpr std::string_view kNarrowSpace = "\xE2\x80\xAF";
constexpr std::string_view kMinusSign = "\xE2\x88\x92";

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::optional<double> parse_plain(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

/// Reads the text on the assumption that it uses this decimal mark. Any other mark must separate thousands.
std::optional<double> parse_with(std::string_view raw, char decimal) {
  std::string text =
      replaced(replaced(replaced(std::string(raw), kNoBreakSpace, " "), kNarrowSpace, " "), kMinusSign, "-");
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.erase(0, 1);
  const std::size_t start = !text.empty() && text[0] == '-' ? 1 : 0;
  std::size_t end = std::min(text.find(decimal), text.size());
  if (end < text.size()) text[end] = '.';
  const std::size_t group = text.find_first_of(decimal == '.' ? ", '" : ". '");
  if (group < end) {
    if (group == start || group > start + 3 || text[start] == '0' || (end - group) % 4 != 0)
      return std::nullopt;
    const char mark = text[group];
    for (; end > group; end -= 4) {
      if (text[end - 4] != mark || !std::all_of(&text[end - 3], &text[end], is_digit)) return std::nullopt;
      text.erase(end - 4, 1);
    }
  }
  return parse_plain(text);
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    if (text.substr(0, 2) == kNoBreakSpace) text.remove_prefix(2);
    if (text.size() >= 2 && text.substr(text.size() - 2) == kNoBreakSpace) text.remove_suffix(2);
  }
  return text;
}

std::string folded(std::string_view text) {
  std::string result(trimmed(text));
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string keyword(std::string_view text) {
  std::string word = folded(text);
  std::replace_if(
      word.begin(), word.end(), [](char c) { return c == ' ' || c == '-'; }, '_');
  return word;
}

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> items;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(separator), text.size());
    items.emplace_back(trimmed(text.substr(0, end)));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return items;
}

std::string without_zero_fraction(std::string id) {
  const std::size_t point = id.find_first_not_of("-0123456789");
  if (point != std::string::npos && id[point] == '.' &&
      id.find_first_not_of('0', point + 1) == std::string::npos)
    id.erase(point);
  return id;
}

std::string extension_of(const std::string& path) {
  const std::size_t dot = path.find_last_of("./\\");
  return dot != std::string::npos && path[dot] == '.' ? folded(path.substr(dot)) : std::string();
}

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), text) != choices.end();
}

bool is_blank(std::string_view text) {
  if (text.empty()) return true;
  return is_one_of(folded(text), {"", "na", "n/a", "#n/a", "null", "nan", "none", "-"});
}

DecimalMark decimal_mark_in(std::string_view text) {
  if (text.find_first_of(".,") == std::string_view::npos) return DecimalMark::unknown;
  const bool point = parse_with(trimmed(text), '.').has_value();
  const bool comma = parse_with(trimmed(text), ',').has_value();
  return point == comma ? DecimalMark::unknown : point ? DecimalMark::point : DecimalMark::comma;
}

std::optional<double> parse_number(std::string_view text, DecimalMark mark) {
  text = trimmed(text);
  if (mark == DecimalMark::point) {
    if (const auto plain = parse_plain(text)) return plain;
  }
  const auto point = parse_with(text, '.');
  const auto comma = parse_with(text, ',');
  if (!point || !comma || *point == *comma) return point ? point : comma;
  if (mark == DecimalMark::unknown) return std::nullopt;
  return mark == DecimalMark::point ? point : comma;
}

std::optional<bool> parse_flag(std::string_view text) {
  const std::string word = folded(text);
  if (is_one_of(word, {"1", "true", "t", "yes", "y"})) return true;
  if (is_one_of(word, {"0", "false", "f", "no", "n"})) return false;
  const auto number = parse_number(word);
  if (number == 0.0 || number == 1.0) return number == 1.0;
  return std::nullopt;
}

int find_column(const std::vector<std::string>& columns, std::initializer_list<std::string_view> wanted) {
  for (const std::string_view name : wanted) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (keyword(columns[i]) == name) return static_cast<int>(i);
    }
  }
  return -1;
}

std::string grouped(double number) {
  std::string text = fmt::format("{:.0f}", number);
  for (auto at = static_cast<std::ptrdiff_t>(text.size()) - 3; at > (number < 0 ? 1 : 0); at -= 3)
    text.insert(at, ",");
  return text;
}

std::string printable(std::string_view text) {
  // UTF-8 sorts as its code points do.
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kDropped{{
      {std::string_view("\0", 1), "\x08"},
      {"\x0B", "\x1F"},
      {"\x7F", "\x7F"},
      {"\xC2\x80", "\xC2\x9F"},
      {"\xE2\x80\xAA", "\xE2\x80\xAE"},  // NOLINT(misc-misleading-bidirectional): U+202A to U+202E
      {"\xE2\x81\xA6", "\xE2\x81\xA9"},  // NOLINT(misc-misleading-bidirectional): U+2066 to U+2069
      {"\xEF\xBF\xBE", "\xEF\xBF\xBF"},
  }};
  std::string kept;
  while (!text.empty()) {
    const bool is_plain = text.front() >= ' ' && text.front() <= '~';
    const auto* const range =
        is_plain ? kDropped.end() : std::find_if(kDropped.begin(), kDropped.end(), [&](const auto& each) {
          const std::string_view first = text.substr(0, each.first.size());
          return each.first <= first && first <= each.second;
        });
    if (range == kDropped.end()) kept += text.front();
    text.remove_prefix(range == kDropped.end() ? 1 : std::min(text.size(), range->first.size()));
  }
  return kept;
}

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : printable(text)) {
    if (std::string_view("&<>\"'").find(c) != std::string_view::npos) {
      safe += fmt::format("&#{};", static_cast<int>(c));
    } else {
      safe += c;
    }
  }
  return safe;
}

std::string counted(double count, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(count), noun, std::round(count) == 1 ? "" : "s");
}

}  // namespace contraflow
