// The keys and units are those of the OpenStreetMap wiki's pages on fords, smoothness and limits of size.
#include "import/tags/osm_tags.hpp"

#include <fmt/format.h>

#include <array>

#include "base/text.hpp"

namespace contraflow::io {
namespace {

constexpr double kMetresPerFoot = 0.3048;
constexpr double kTonnesPerPound = 0.00045359237;

/// A family car, without its mirrors, in metres and tonnes. A limit of 2 m or 6'6" is meant to let it pass.
constexpr std::array<std::pair<std::string_view, double>, 4> kCarSize{
    {{"width", 1.9}, {"height", 1.9}, {"length", 4.8}, {"weight", 2}}};

/// In metres or tonnes. A short ton is "st", and a long one "lt".
constexpr std::array<std::pair<std::string_view, double>, 15> kSizeUnits{{{"", 1},
                                                                          {"m", 1},
                                                                          {"cm", 0.01},
                                                                          {"ft", kMetresPerFoot},
                                                                          {"feet", kMetresPerFoot},
                                                                          {"'", kMetresPerFoot},
                                                                          {"in", kMetresPerFoot / 12},
                                                                          {"\"", kMetresPerFoot / 12},
                                                                          {"yd", 3 * kMetresPerFoot},
                                                                          {"t", 1},
                                                                          {"kg", 0.001},
                                                                          {"lb", kTonnesPerPound},
                                                                          {"lbs", kTonnesPerPound},
                                                                          {"st", 2000 * kTonnesPerPound},
                                                                          {"lt", 2240 * kTonnesPerPound}}};

/// The keys that mark an obstacle by any value but "no", with its name.
constexpr std::array<std::pair<const char*, const char*>, 6> kObstacleKeys{
    {{"ford", "ford"},
     {"tidal", "tidal stretch"},
     {"flood_prone", "stretch that floods"},
     {"ice_road", "stretch over ice"},
     {"winter_road", "seasonal closure"},
     {"seasonal", "seasonal closure"}}};

bool is_affirmed(std::string_view value) {
  return !is_blank(value) && parse_flag(value) != false && folded(value) != "none";
}

template <typename Table>
std::optional<double> figure_for(const Table& table, std::string_view name) {
  const auto found =
      std::find_if(table.begin(), table.end(), [&](const auto& entry) { return entry.first == name; });
  return found != table.end() ? std::optional(found->second) : std::nullopt;
}

bool needs_four_wheel_drive(const OsmTags& tags) {
  return is_affirmed(tags["4wd_only"]) ||
         is_one_of(tags["smoothness"], {"very_bad", "horrible", "very_horrible"}) ||
         is_one_of(tags["tracktype"], {"grade4", "grade5"});
}

std::optional<Barrier> size_limit_in(const OsmTags& tags) {
  for (const auto& [dimension, size] : kCarSize) {
    for (const char* suffix : {"", ":physical", ":forward", ":backward", "rating"}) {
      const std::string key = fmt::format("max{}{}", dimension, suffix);
      if (is_too_small_for_cars(dimension, tags[key])) return limit_of(dimension);
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> parse_size(std::string_view text) {
  const std::string words = replaced(replaced(folded(text), " ", ""), "''", "\"");
  constexpr const char* kDigits = "0123456789.,";
  double size = 0;
  for (std::size_t start = 0; start < words.size();) {
    const std::size_t unit = std::min(words.find_first_not_of(kDigits, start), words.size());
    const std::size_t end = std::min(words.find_first_of(kDigits, unit), words.size());
    const std::optional<double> number = parse_number(words.substr(start, unit - start));
    const std::optional<double> factor = figure_for(kSizeUnits, words.substr(unit, end - unit));
    if (!number || !factor) return std::nullopt;
    // A bare number after feet is in inches.
    size += *number * (start > 0 && unit == end ? kMetresPerFoot / 12 : *factor);
    start = end;
  }
  return size > 0 ? std::optional(size) : std::nullopt;
}

bool is_too_small_for_cars(std::string_view dimension, std::string_view limit) {
  const std::vector<std::string> items = split(limit, ';');
  return std::any_of(items.begin(), items.end(), [&](const std::string& item) {
    const std::optional<double> size = parse_size(item);
    return size && *size < figure_for(kCarSize, dimension).value_or(0);
  });
}

Barrier limit_of(std::string_view dimension) {
  return {fmt::format("{} limit too small for a car", dimension), Barrier::Type::crawl};
}

std::optional<Barrier> obstacle_in(const OsmTags& tags) {
  if (auto limit = tags.has_key_with("max") ? size_limit_in(tags) : std::nullopt) return limit;
  if (needs_four_wheel_drive(tags)) return Barrier{"surface for four-wheel drives", Barrier::Type::crawl};
  const auto at_times = [](const char* name) { return Barrier{name, Barrier::Type::at_times}; };
  for (const auto& [key, name] : kObstacleKeys) {
    if (is_affirmed(tags[key])) return at_times(name);
  }
  if (tags["highway"] == "ford") return at_times("ford");
  if (contains(tags["hazard"], "flood")) return at_times("stretch that floods");
  if (is_one_of(tags["surface"], {"ice", "snow"})) return at_times("stretch over ice");
  return std::nullopt;
}

std::string obstacle_key_of(std::string_view column, bool like_openstreetmap) {
  std::string key = keyword(column);
  // Some programs put a letter before a leading digit, and a shapefile cuts names to ten characters.
  if (contains(key, "4wd_only")) return "4wd_only";
  if (key == "flood_pron") return "flood_prone";
  if (key == "winter_roa") return "winter_road";
  const bool plain = is_one_of(key, {"ford", "flood_prone", "ice_road", "winter_road", "tracktype"});
  const bool vague = is_one_of(key, {"tidal", "seasonal", "smoothness", "surface", "hazard", "route", "width",
                                     "maxwidth", "maxheight", "maxlength", "maxweight"});
  return plain || (vague && like_openstreetmap) ? key : std::string();
}

}  // namespace contraflow::io
