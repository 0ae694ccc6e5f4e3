#include "import/tags/road_codes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "import/tags/road_tags.hpp"

namespace contraflow::io {
namespace {

constexpr double kHighestLimitMph = 85;

Codes parse_codes(const std::string& text, const Message& option, const std::vector<std::string>& meanings) {
  Codes codes;
  for (const std::string& item : split(text, ',')) {
    const std::size_t equals = item.rfind('=');
    const std::string meaning = equals == std::string::npos ? "" : keyword(item.substr(equals + 1));
    if (std::find(meanings.begin(), meanings.end(), meaning) == meanings.end()) {
      throw InputError(
          say("{} has \"{}\", but takes CODE=MEANING, with commas between. The meanings are: {}.", option,
              item, fmt::join(meanings, ", ")));
    }
    if (!codes.emplace(code_in(item.substr(0, equals)), meaning).second)
      throw InputError(say("{} gives the code \"{}\" twice. Remove one.", option, item.substr(0, equals)));
  }
  return codes;
}

bool says_two_way(const std::string& word) {
  return is_one_of(word, {"b", "both", "two_way", "twoway", "tw", "2way", "2_way", "both_ways",
                          "both_directions", "bidirectional", "bi_directional"});
}

/// For the codes that mean the same in every column; else null.
const char* plain_meaning(const std::string& code) {
  if (code == "-1") return "ba";
  const std::string word = keyword(code);
  if (says_two_way(word) || is_one_of(word, {"0", "no", "false", "reversible", "alternating"})) return "both";
  if (is_one_of(word, {"1", "yes", "y", "true", "ft", "ab", "forward", "with", "one_way", "oneway", "from_to",
                       "same_direction", "in_direction"}))
    return "ab";
  if (is_one_of(word, {"tf", "ba", "reverse", "backward", "against", "to_from", "opposite_direction",
                       "in_opposite_direction"}))
    return "ba";
  return is_one_of(word, {"nv", "closed"}) ? "closed" : nullptr;
}

/// A class in words is less certain than a code. For example, TIGER's "Secondary Road" is our primary.
constexpr double kWeightOfWords = 0.8;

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

std::vector<std::string> names_in(std::string_view uses) {
  std::string text = folded(uses);
  std::replace_if(
      text.begin(), text.end(),
      [](char c) {
        return contains(";|/+[]{}()'\"", {&c, 1});
      },
      ',');
  return split(text, ',');
}

/// By whole words, so that a streetcar or a cargo bike is no car.
Traffic traffic_named(const std::string& name) {
  if (is_one_of(keyword(name),
                {"all", "any", "all_vehicles", "all_modes", "vehicle", "vehicles", "motor_vehicle",
                 "motor_vehicles", "motorized", "passenger", "general", "gp", "da", "c"}))
    return Traffic::cars;
  Traffic widest = name.empty() ? Traffic::unmotorised : Traffic::unknown;
  std::string before;
  for (std::string word : split(keyword(name), '_')) {
    word.erase(word.find_last_not_of("0123456789") + 1);
    if (is_one_of(word,
                  {"auto", "autos", "automobile", "car", "cars", "motorcar", "sov", "drive", "driving"})) {
      if (!is_one_of(before, {"no", "non", "cable", "street", "rail"})) return Traffic::cars;
      widest = Traffic::other_vehicles;
    } else if (is_one_of(word,
                         {"bus", "buses", "brt", "transit", "truck", "trucks", "hgv", "freight", "hov", "sr",
                          "carpool", "taxi", "emergency", "motorcycle", "streetcar", "tram", "lrt"})) {
      widest = Traffic::other_vehicles;
    } else if (widest == Traffic::unknown &&
               is_one_of(word, {"none", "walk", "ped", "pedestrian", "foot", "bike", "bicycle", "cycle",
                                "ebike", "scooter", "parking", "shoulder", "rail", "railway", "train",
                                "subway", "ferry", "aeroway"})) {
      widest = Traffic::unmotorised;
    }
    before = word;
  }
  return widest;
}

}  // namespace

std::string code_in(std::string_view text) {
  if (is_blank(text)) return {};
  const std::optional<double> number =
      text.find('.') != std::string_view::npos ? parse_number(text) : std::nullopt;
  return number ? fmt::format("{}", *number) : folded(text);
}

bool is_direction_code(const std::string& code) {
  return plain_meaning(code) != nullptr || is_one_of(code, {"f", "t", "n"});
}

bool is_only_a_direction_code(const std::string& code) {
  return is_one_of(keyword(code),
                   {"ft", "tf", "one_way", "oneway", "two_way", "twoway", "from_to", "to_from"});
}

std::string unlisted(std::string_view cell) {
  cell = trimmed(cell);
  if (cell.size() < 2) return std::string(cell);
  const std::size_t colon = cell.find_first_not_of("0123456789", 1);
  const bool from_gdal = cell.front() == '(' && cell.back() == ')' && colon > 1 && cell[colon] == ':';
  if (!from_gdal && (cell.front() != '[' || cell.back() != ']')) return std::string(cell);
  cell.remove_suffix(1);
  cell.remove_prefix(from_gdal ? colon + 1 : 1);
  std::vector<std::string> items;
  while (!(cell = trimmed(cell)).empty()) {
    const bool quoted = !from_gdal && (cell.front() == '\'' || cell.front() == '"');
    const std::size_t end = std::min(quoted ? cell.find(cell.front(), 1) : cell.find(','), cell.size());
    std::string item(trimmed(quoted ? cell.substr(1, end - 1) : cell.substr(0, end)));
    if (!is_blank(item) && std::find(items.begin(), items.end(), item) == items.end())
      items.push_back(std::move(item));
    const std::size_t comma = cell.find(',', end);
    cell.remove_prefix(comma == std::string_view::npos ? cell.size() : comma + 1);
  }
  return fmt::format("{}", fmt::join(items, ";"));
}

Codes parse_class_codes(const std::string& text, const RoadProfile& profile) {
  std::vector<std::string> meanings = profile.names();
  meanings.emplace_back("closed");
  return parse_codes(text, option_named("class-codes"), meanings);
}

Codes direction_codes(const CodeCounts& counts, const std::string& given, bool from_to,
                      const Message& subject, Remarks& remarks) {
  if (!given.empty()) {
    Codes codes = parse_codes(given, option_named("direction-codes"),
                              {"both", "ab", "ba", "closed", "north", "east", "south", "west"});
    for (const auto& [code, count] : counts) {
      if (code.empty() || codes.count(code) > 0) continue;
      throw InputError(say("{} also has the code \"{}\". Add it to <direction-codes>.", subject, code));
    }
    return codes;
  }
  Codes codes;
  std::size_t all = 0;
  bool names_two_way = false;
  for (const auto& [code, count] : counts) {
    if (const char* meaning = plain_meaning(code)) codes[code] = meaning;
    all += count;
    names_two_way = names_two_way || says_two_way(keyword(code));
  }
  const auto has = [&](const char* code) { return counts.count(code) > 0; };
  if ((has("t") || has("f")) && !from_to && !names_two_way) {
    throw InputError(
        say("{} has T and F, which may be true and false, or to and from. Say which, with <direction-codes "
            "T=ab,F=both> or <direction-codes F=ab,T=ba>.",
            subject));
  }
  codes.insert({{"f", "ab"}, {"t", "ba"}, {"n", "both"}});
  if (has("n") && (has("ft") || has("tf") || has("b")) && !has("y")) {
    const bool closed = (names_two_way || has("")) && 2 * counts.at("n") < all;
    if (closed) codes["n"] = "closed";
    remarks.warn("direction_code_n", say("{} has N on {} roads, which was taken for {}.", subject,
                                         grouped(counts.at("n")), closed ? "no travel" : "not one-way") +
                                         advice(" If that is wrong, use <direction-codes>."));
  }
  // North, east, south and west are directions of travel only if the column also has a code for two-way.
  // Otherwise they are probably part of the street's name.
  for (const char* point : {"north", "east", "south", "west"}) {
    if (!has(point) || !names_two_way) continue;
    codes[point] = point;
    remarks.warn("compass_direction", say("{0} has \"{1}\" on {2} roads, which count as one-way to the {1}.",
                                          subject, point, grouped(counts.at(point))) +
                                          advice(" If that is wrong, use <direction-codes>."));
  }
  return codes;
}

double speed_unit_of(const CodeCounts& counts, const std::string& given, const std::string& column,
                     bool signs_in_miles, const Message& subject, Remarks& remarks) {
  if (!given.empty()) {
    if (!is_one_of(folded(given), {"mph", "kmh", "km/h", "kph"}))
      throw InputError(say("<speed-unit> is \"{}\", but must be kmh or mph.", given));
    return folded(given) == "mph" ? kKmPerMile : 1;
  }
  if (contains(column, "mph")) return kKmPerMile;
  if (contains(column, "kmh") || contains(column, "kph") || contains(column, "maxspeed")) return 1;
  std::size_t all = 0;
  std::size_t in_fives = 0;
  double highest = 0;
  for (const auto& [code, count] : counts) {
    const double speed = parse_number(code).value_or(0);
    if (speed <= 0) continue;
    all += count;
    in_fives += std::fmod(speed, 10) == 5 || (signs_in_miles && std::fmod(speed, 10) == 0) ? count : 0;
    highest = std::max(highest, speed);
  }
  if (all == 0) return 1;
  // Limits in km/h are round tens nearly everywhere, but converted from mph they are not round at all. In
  // doubt km/h is the slower, and so the safer, reading.
  const bool mph = 2 * in_fives > all && highest <= kHighestLimitMph;
  remarks.warn("speed_unit", say("{} names no unit, and by its values and its country was taken for {}.",
                                 subject, mph ? "mph" : "km/h") +
                                 advice(" Confirm or correct that with <speed-unit>."));
  return mph ? kKmPerMile : 1;
}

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
    return contains(code, " ") ? kWeightOfWords : 1.0;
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

void Uses::add_group(std::string_view name, const std::string& uses) { groups_[folded(name)] += uses + ","; }

Traffic Uses::traffic_of(std::string_view uses) const {
  if (is_blank(uses) && folded(uses) != "none") return Traffic::cars;
  Traffic widest = Traffic::unmotorised;
  std::set<std::string> opened;
  for (std::vector<std::string> names = names_in(uses); !names.empty();) {
    const std::string name = std::move(names.back());
    names.pop_back();
    const auto group = groups_.find(name);
    if (group != groups_.end() && opened.insert(name).second) {
      for (std::string& member : names_in(group->second)) names.push_back(std::move(member));
    } else if (const Traffic own = traffic_named(name); own != Traffic::unknown || group == groups_.end()) {
      widest = std::max(widest, own);
    }
  }
  return widest;
}

}  // namespace contraflow::io
