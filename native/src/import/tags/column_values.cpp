#include "import/tags/column_values.hpp"

#include <set>
#include <unordered_map>

#include "base/text.hpp"
#include "import/tags/road_tags.hpp"

namespace contraflow::io {
namespace {

/// Words leave more doubt than a code does: TIGER's "Secondary Road" is our primary.
constexpr double kWorthOfWords = 0.8;

template <typename Worth>
double share_of(const CodeCounts& counts, Worth worth) {
  double all = 0;
  double sum = 0;
  for (const auto& [code, count] : counts) {
    all += static_cast<double>(count);
    sum += static_cast<double>(count) * worth(code);
  }
  return all > 0 ? sum / all : 0;
}

}  // namespace

CodeCounts count_values(const SourceTable& table, int column, std::size_t most) {
  std::unordered_map<std::string, std::size_t> cells;
  for (const Row& row : table.rows) {
    ++cells[text_of(row[column])];
    if (cells.size() > most) return {};
  }
  CodeCounts counts;
  for (const auto& [cell, count] : cells) counts[code_in(unlisted(cell))] += count;
  return counts;
}

ClassFit class_fit(const CodeCounts& counts, const RoadProfile& profile, const Codes& given) {
  std::set<std::string> classes;
  const double share = share_of(counts, [&](const std::string& code) {
    if (const auto own = given.find(code); own != given.end()) {
      classes.insert(own->second);
      return 1.0;
    }
    const RoadClass* const found = profile.find(code);
    if (found != nullptr ? found->name == "road" : !profile.is_not_for_cars(code)) return 0.0;
    if (found != nullptr) classes.insert(found->name);
    return contains(code, " ") ? kWorthOfWords : 1.0;
  });
  return {share, classes.size()};
}

double direction_fit(const CodeCounts& counts) {
  CodeCounts filled = counts;
  filled.erase("");
  if (filled.empty()) return 0.5;
  return share_of(filled, [](const std::string& code) { return is_direction_code(code) ? 1.0 : 0.0; });
}

double amount_fit(const CodeCounts& counts, Role role) {
  return share_of(counts, [&](const std::string& code) {
    const bool usable = role == Role::lanes   ? parse_lanes(code).has_value()
                        : role == Role::speed ? parse_speed_kmh(code).has_value()
                                              : parse_number(code).value_or(0) > 0;
    return usable ? 1.0 : 0.0;
  });
}

}  // namespace contraflow::io
