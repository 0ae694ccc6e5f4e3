#include "report/pages/markup.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "base/message.hpp"

namespace contraflow::report {

namespace {

/// A remark on a file starts with its path, whose folders mean nothing to a reader.
std::string without_folders(std::string text) {
  const std::size_t colon = text.find(": ");
  const std::size_t slash = colon == std::string::npos ? colon : text.find_last_of("/\\", colon);
  if (slash != std::string::npos && text.find_first_of("/\\") < text.find(' ')) text.erase(0, slash + 1);
  return text;
}

}  // namespace

std::string duration_text(double minutes) {
  const double whole = std::max(0.0, std::ceil(minutes - 0.05));
  if (minutes < 10) return fmt::format("{:.1f}\u00a0min", minutes);
  if (whole < 60) return fmt::format("{:.0f}\u00a0min", whole);
  return fmt::format("{:.0f}\u00a0h\u00a0{:02.0f}\u00a0min", std::floor(whole / 60), std::fmod(whole, 60));
}

std::string credit_of(const std::string& credit) {
  return credit.empty() ? ""
                        : " <small>Map data " + escaped(credit) + ": openstreetmap.org/copyright.</small>";
}

std::string table_row(const std::vector<std::string>& cells, std::string_view tag) {
  std::string row = "<tr>";
  for (const std::string& cell : cells) row += fmt::format("<{0}>{1}</{0}>", tag, cell);
  return row + "</tr>\n";
}

std::string bullet_list(const std::vector<std::string>& items) {
  return items.empty() ? "" : fmt::format("<ul>\n<li>{}</li>\n</ul>\n", fmt::join(items, "</li>\n<li>"));
}

std::string worded(const Remark& remark, Units units) {
  return escaped(in_units(without_folders(for_reader(remark.message)), units));
}

std::vector<std::string> worded(const std::vector<Remark>& remarks, Remark::Level level, Units units) {
  std::vector<std::string> items;
  for (const Remark& remark : remarks) {
    if (remark.level == level) items.push_back(worded(remark, units));
  }
  return items;
}

}  // namespace contraflow::report
