#include "prepare/people/census.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <regex>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/map/problems.hpp"
#include "import/tables/sheets.hpp"
#include "model/network.hpp"
#include "prepare/people/census_readers.hpp"

namespace contraflow::io {
namespace {

/// Longer names are not matched, since std::regex recurses on every character.
constexpr std::size_t kLongestName = 40;

/// Another column draws a warning if it has this many times the people.
constexpr double kClearlyMore = 1.05;

/// How much a column's name looks like that of the whole population, from least to most.
enum class NameMatch { none, part, total, foreign, year_or_age, whole };

NameMatch match_of(const std::string& column) {
  static const std::regex counted_people(
      R"((?:tot(?:al)?_?)?(?:pop|population|people|persons|residents|inhabitants)(?:_?(?:tot(?:al)?|count|(\d+)))?)"
      R"(|p0010001|p001001|p1_001n|b01003_001e?|b01001_001e)");
  static const std::regex foreign(
      R"((einwohner(zahl)?|habitants|habitantes|abitanti|inwoners|poblacion|pobtot|populacao|popolazione|pop_?est)"
      R"(|(usual|all)_residents|all_(ages|persons|people)|dp1_0001c|dp05_0001e)(_?(19|20)\d\d)?)");
  static const std::regex total(R"((grand_)?tot(al)?(_?\d+)?|all|everyone)");
  static const std::regex part(
      R"((.*_|day|night|tot|total)?(pop|population|people|persons|residents|visitors|tourists)([_\d].*)?)");
  static const std::regex no_count(
      R"(dens|pct|perc|rate|_per_|sq|km|_ha$|acre|moe|_id$|code|rank|(19|20)\d\d)");
  const std::string name = keyword(column);
  if (name.size() > kLongestName) return NameMatch::none;
  if (std::smatch match; std::regex_match(name, match, counted_people)) {
    // Digits are a year, the 100 of a full count, or an age.
    const std::string digits = match[1];
    if (digits.empty() || is_one_of(digits, {"100", "00", "10", "20"})) return NameMatch::whole;
    if (digits.size() == 4 && digits >= "1950" && digits <= "2060") return NameMatch::whole;
    return digits.size() == 2 && digits <= "30" ? NameMatch::year_or_age : NameMatch::part;
  }
  if (std::regex_match(name, foreign)) return NameMatch::foreign;
  if (std::regex_match(name, total)) return NameMatch::total;
  return std::regex_match(name, part) && !std::regex_search(name, no_count) ? NameMatch::part
                                                                            : NameMatch::none;
}

}  // namespace

double Census::total() const {
  double total = 0;
  for (const Tract& tract : tracts) total += tract.people;
  for (const Spot& spot : spots) total += spot.people;
  return total;
}

void Census::scale(double factor) {
  for (Tract& tract : tracts) tract.people *= factor;
  for (Spot& spot : spots) spot.people *= factor;
}

Census read_census(const CensusSource& source, Remarks& remarks, const Monitor& monitor) {
  if (!source.boundaries.empty()) return read_joined_census(source, remarks, monitor);
  if (!is_table_file(source.path) && is_raster(source.path))
    return read_raster_census(source, remarks, monitor);
  return read_census_of_places(source, remarks, monitor);
}

bool names_a_row_number(const std::string& column) {
  return is_one_of(keyword(column), {"id", "fid", "oid", "gid", "objectid", "ogc_fid"});
}

std::string without_bureau_prefix(const std::string& id) {
  // Three digits for the level, then a variant and a component, which may hold letters.
  const std::size_t end = id.find("us");
  const bool has_prefix = (end == 5 || end == 7) && id.find_first_not_of("0123456789") >= 3;
  return has_prefix ? id.substr(end + 2) : id;
}

void mark_without_count(Remarks& remarks, Point position, const std::string& place, const std::string& path) {
  mark(remarks, problem::kNoCount, position, say("There is no count for {}.", place),
       say("{}: some places have a missing or negative population, and count as 0.", file_named(path)));
}

std::optional<Shape> part_inside(Shape area, const Zone* zone) {
  if (zone == nullptr) return area;
  if (!zone->box.meets(area.box()) || !zone->area.meets(area)) return std::nullopt;
  if (zone->area.covers(area)) return area;
  Shape part = zone->area.intersection(area).grown(0);
  return part.area() > 0 ? std::optional(std::move(part)) : std::nullopt;
}

bool names_a_population(const std::string& name) {
  return match_of(name) >= NameMatch::foreign || names_a_total_of(CensusUnit::households, name);
}

CensusUnit unit_of(const CensusSource& source, const std::string& field) {
  if (const std::optional<CensusUnit> unit = source.unit ? source.unit : unit_in_name(field)) return *unit;
  throw InputError(
      say("{}: the name of its field {} does not tell whether it counts people, households or vehicles. Say "
          "which with <population-counts>.",
          file_named(source.path), field));
}

PeopleColumn::PeopleColumn(const Table& table, const CensusSource& source) : table_(table) {
  if (const std::string& field = source.field; !field.empty()) {
    // A table may have both pop and POP.
    const auto exact = std::find(table.columns.begin(), table.columns.end(), field);
    column_ = exact != table.columns.end() ? static_cast<int>(exact - table.columns.begin())
                                           : table.column({keyword(field)});
    if (column_ < 0) fail(fmt::format("it has no field \"{}\"", field));
  }
  if (!found() && source.unit.value_or(CensusUnit::people) != CensusUnit::people) find_total_of(*source.unit);
  if (!found()) find_people();
  if (!found() && !source.unit) find_total_of(CensusUnit::households);
  unit_ = unit_of(source, found() ? table.columns[column_] : "");
}

void PeopleColumn::find_total_of(CensusUnit unit) {
  std::vector<std::string> names;
  for (int i = 0; i < static_cast<int>(table_.columns.size()); ++i) {
    if (!names_a_total_of(unit, table_.columns[i])) continue;
    names.push_back(table_.columns[i]);
    column_ = i;
  }
  if (names.size() > 1)
    fail(fmt::format("several fields could be the {} ({})", name_of(unit), fmt::join(names, ", ")));
}

void PeopleColumn::find_people() {
  std::vector<NameMatch> all(table_.columns.size());
  std::transform(table_.columns.begin(), table_.columns.end(), all.begin(), match_of);
  const NameMatch best = all.empty() ? NameMatch::none : *std::max_element(all.begin(), all.end());
  if (best < NameMatch::foreign) return;
  std::vector<std::string> names;
  for (int i = 0; i < static_cast<int>(all.size()); ++i) {
    // POP21 may be a later count than POP10, and POP18 the adults among a TOTAL.
    const bool competes =
        all[i] == best || all[i] == NameMatch::year_or_age ||
        (best == NameMatch::year_or_age && (all[i] == NameMatch::total || all[i] == NameMatch::foreign));
    if (competes) {
      names.push_back(table_.columns[i]);
      column_ = i;
    } else if (all[i] != NameMatch::none) {
      rivals_.emplace_back(i, 0);
    }
  }
  if (names.size() > 1)
    fail(fmt::format("several fields could be the population ({})", fmt::join(names, ", ")));
  const std::string name = keyword(names.front());
  may_be_an_age_ = best == NameMatch::year_or_age &&
                   is_one_of(name.substr(name.size() - 2), {"04", "05", "14", "15", "16", "17", "18"});
}

void PeopleColumn::fail(std::string_view problem) const {
  throw InputError(say("{}: {}.{} The fields are: {}.", file_named(table_.path), problem,
                       advice(" Name one with <population-field>, or if the counts are in another table, "
                              "give that with <boundaries>."),
                       fmt::join(table_.columns, ", ")));
}

std::optional<double> PeopleColumn::read() {
  const std::optional<double> count = table_.number(column_);
  if (!count || *count < 0) return std::nullopt;
  sum_ += *count;
  for (auto& [column, sum] : rivals_) sum += std::max(0.0, parse_number(table_.raw_text(column)).value_or(0));
  return table_.number_within(column_, 0, 10 * kMaxVehicles);
}

void PeopleColumn::report(Remarks& remarks) const {
  const std::string& name = table_.columns[column_];
  remarks.note("population_field",
               say("{}: {} are counted from the field {}.", file_named(table_.path), name_of(unit_), name));
  const auto most = std::max_element(rivals_.begin(), rivals_.end(),
                                     [](const auto& a, const auto& b) { return a.second < b.second; });
  if (most != rivals_.end() && most->second > kClearlyMore * sum_) {
    remarks.warn("unused_column",
                 say("{}: the column {} was not used, though it adds up to {} where {} has {}.",
                     file_named(table_.path), table_.columns[most->first], grouped(most->second), name,
                     grouped(sum_)) +
                     advice(" If it is the people who must leave, name it with <population-field>."));
  } else if (may_be_an_age_) {
    remarks.warn(
        "age_band",
        say("{}: the digits in {} were taken for a year, but if they are an age, it is not everyone.",
            file_named(table_.path), name) +
            advice(" Name the right field with <population-field>."));
  }
}

}  // namespace contraflow::io
