#include "prepare/scenario/unused_columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace contraflow::io {
namespace {

/// These tell of the record, and not of what it records.
constexpr std::string_view kBookkeeping =
    "creat* edit* updat* modif* source* geometry shape objectid globalid id name phone fax node street road";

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

}  // namespace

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

void UnusedColumns::watch(std::string_view words, std::string remedy) {
  Topic topic{std::move(remedy), {}};
  for (int column = 0; column < static_cast<int>(table_.columns.size()); ++column) {
    const std::vector<std::string> own = words_in_name(table_.columns[column]);
    if (std::count(taken_.begin(), taken_.end(), column) > 0 || !has_one_of(own, words)) continue;
    // ROAD_STATUS tells of the road, but FROM_STREET and EDIT_DATE do not.
    const bool of_the_road = own.size() > 1 && is_one_of(own.front(), {"road", "street"});
    if (has_one_of({own.begin() + (of_the_road ? 1 : 0), own.end()}, kBookkeeping)) continue;
    topic.columns.emplace_back(column, false);
    taken_.push_back(column);
  }
  topics_.push_back(std::move(topic));
}

void UnusedColumns::read_row() {
  for (Topic& topic : topics_) {
    for (auto& [column, filled] : topic.columns) filled = filled || !is_blank(table_.raw_text(column));
  }
}

void UnusedColumns::warn(Remarks& remarks) const {
  for (const Topic& topic : topics_) {
    std::vector<std::string> names;
    for (const auto& [column, filled] : topic.columns) {
      if (filled) names.push_back(table_.columns[column]);
    }
    if (names.empty()) continue;
    const bool one = names.size() == 1;
    remarks.warn("unused_column",
                 fmt::format("{}: the {} {} {} not used. {}", table_.path, one ? "column" : "columns",
                             fmt::join(names, ", "), one ? "was" : "were", topic.remedy));
  }
}

}  // namespace contraflow::io
