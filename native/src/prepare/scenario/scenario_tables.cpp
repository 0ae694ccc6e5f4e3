#include "prepare/scenario/scenario_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/tables/sheets.hpp"

namespace contraflow::io {
namespace {

/// Words of columns that are bookkeeping, and never change the answer.
constexpr std::string_view kBookkeeping =
    "creat* edit* updat* modif* source* geometry shape objectid globalid id name phone fax node street road";

}  // namespace

std::vector<DeparturePoint> read_departures(Table& table, Remarks* remarks) {
  constexpr double kRounding = 1e-6;
  const int minute = table.required_column({"minute"});
  const int percent = table.required_column({"percent"});
  std::vector<DeparturePoint> curve;
  std::string last_place;
  UnusedColumns unused(table, {minute, percent});
  unused.watch(
      "percent* pct share* cumul* zone* area district group* resident* visitor* tourist* worker* "
      "employee* household* day* night* weekend* vehicles people",
      "One curve, in the columns minute and percent, holds for everyone. To start a part of the zone "
      "later, give its polygon a start_min.");
  while (table.next()) {
    unused.read_row();
    const DeparturePoint point{table.required_number(minute, 0, kMaxMinute),
                               table.required_number(percent, 0, 100 + kRounding) / 100};
    if (curve.empty() && point.minute > 0) curve.push_back({0, 0});
    if (!curve.empty() && point.minute < curve.back().minute)
      table.fail(minute, "is earlier than the row before. Put the rows in order of time");
    if (!curve.empty() && point.share < curve.back().share)
      table.fail(
          percent,
          "is less than the row before. Give the percentage that has set off so far, which never falls");
    curve.push_back(point);
    last_place = table.place();
  }
  if (remarks != nullptr) unused.warn(*remarks);
  if (curve.empty()) return curve;
  if (curve.back().share < 1 - kRounding) {
    throw InputError(say(
        "{}: the curve ends at {:g} percent. It must reach 100; for people who stay, give the zone a share.",
        last_place, 100 * curve.back().share));
  }
  while (curve.size() > 1 && curve[curve.size() - 2].share >= 1 - kRounding) curve.pop_back();
  curve.back().share = 1;
  return curve;
}

std::vector<DeparturePoint> read_departures(const std::string& name, Remarks* remarks) {
  const auto is_header = [](const auto& row, const auto& /*below*/) {
    return find_column(row, {"minute"}) >= 0;
  };
  const std::unique_ptr<SheetTable> table = open_table(name, is_header);
  if (table->column({"minute"}) < 0)
    throw InputError(
        say("{}: no header row with a column named minute was found. Give the columns minute and percent.",
            file_named(name)));
  std::vector<DeparturePoint> curve = read_departures(*table, remarks);
  if (curve.empty())
    throw InputError(say("{}: it has no rows. Give at least the minute by which 100 percent have set off.",
                         file_named(name)));
  return curve;
}

std::vector<Row> departure_rows(const std::vector<DeparturePoint>& departures) {
  std::vector<Row> rows;
  rows.reserve(departures.size());
  for (const DeparturePoint& point : departures)
    rows.push_back({point.minute, std::round(1e11 * point.share) / 1e9});
  return rows;
}

Closure read_closure(const Table& table) {
  const int end = table.column({"end_min"});
  const Closure closure{table.number_within(table.column({"factor"}), 0, 1).value_or(0),
                        table.number_within(table.column({"start_min"}), 0, kMaxMinute).value_or(0),
                        table.number_within(end, 0, kMaxMinute).value_or(Closure::kForGood)};
  if (closure.end_min <= closure.start_min) {
    table.fail(end, fmt::format("is not after its start at minute {:g}. Correct it, or leave it empty for a "
                                "closure that never ends",
                                closure.start_min));
  }
  return closure;
}

Row closure_row(RoadId road, const Closure& closure) {
  Row row{whole(road + 1), closure.factor, closure.start_min, closure.end_min};
  if (closure.end_min == Closure::kForGood) row.back() = std::monostate();
  return row;
}

NodeColumns::NodeColumns(const Table& table)
    : table_(table),
      evacuees_(table.column({"evacuees"})),
      stranded_(table.column({"stranded"})),
      exit_(table.column({"exit"})),
      holds_(table.column({"holds"})),
      start_(table.column({"start_min"})),
      responder_(table.column({"responder"})),
      outside_(table.column({"outside"})) {}

Node NodeColumns::read() const {
  Node node;
  node.evacuees = table_.number_within(evacuees_, 0, kMaxVehicles).value_or(0) +
                  table_.number_within(stranded_, 0, kMaxVehicles).value_or(0);
  node.exit = table_.flag(exit_).value_or(false);
  node.holds = table_.number_within(holds_, 0, 10 * kMaxVehicles);
  node.start_min = table_.number_within(start_, 0, kMaxMinute).value_or(0);
  node.needs_responders = table_.flag(responder_).value_or(false);
  node.outside = table_.flag(outside_).value_or(false);
  return node;
}

void warn_of_no_rows(const std::string& path, std::string_view effect, Remarks& remarks) {
  remarks.warn("no_rows", say("{}: it has no rows, so it {}. Check that it is the right file and layer.",
                              file_named(path), effect));
}

void UnusedColumns::watch(std::string_view words, std::string remedy) {
  Topic topic{std::move(remedy), {}};
  for (int column = 0; column < static_cast<int>(table_.columns.size()); ++column) {
    const std::vector<std::string> own = words_in_name(table_.columns[column]);
    if (std::count(taken_.begin(), taken_.end(), column) > 0 || !has_one_of(own, words)) continue;
    // ROAD_STATUS may matter, but FROM_STREET and EDIT_DATE do not.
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
                 say("{}: the {} {} {} not used. {}", file_named(table_.path), one ? "column" : "columns",
                     fmt::join(names, ", "), one ? "was" : "were", topic.remedy));
  }
}

}  // namespace contraflow::io
