#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "prepare/places/plan_words.hpp"
#include "report/pages/parts.hpp"

namespace contraflow::report {
namespace {

using Labels = std::map<std::string, std::string>;

constexpr std::size_t kMostBottlenecksListed = 12;

/// A key that has no label is shown as it is, so that nothing goes unmentioned.
std::string label_for(const Labels& labels, const std::string& key) {
  return labels.count(key) > 0 ? labels.at(key) : key;
}

std::string name_of_bottleneck(const PrintedPlan& plan, const Feature& row) {
  using schema::kBottlenecks;
  if (!row.text(kBottlenecks.name).empty()) return row.text(kBottlenecks.name);
  const std::optional<Leg> leg = plan.saved.leg_in(row, kBottlenecks.road_id);
  return leg ? io::capitalised(plan.names.of_road(leg->road)) : "road " + row.text(kBottlenecks.road_id);
}

/// The full roads that set the time, with the plan or without it.
Fields bottleneck_fields(const PrintedPlan& plan, bool with_plan) {
  using schema::kBottlenecks;
  std::vector<const Feature*> rows;
  for (const Feature& row : plan.rows(kBottlenecks)) {
    if ((row.text(kBottlenecks.stage) == "after") == with_plan) rows.push_back(&row);
  }
  std::stable_sort(rows.begin(), rows.end(), [](const Feature* a, const Feature* b) {
    return a->amount(kBottlenecks.capacity) > b->amount(kBottlenecks.capacity);
  });
  std::vector<Fields> roads;
  double total = 0;
  double unlisted = 0;
  for (const Feature* row : rows) {
    const double capacity = row->amount(kBottlenecks.capacity);
    total += capacity;
    if (roads.size() == kMostBottlenecksListed) {
      unlisted += capacity;
      continue;
    }
    roads.push_back({{"name", name_of_bottleneck(plan, *row)},
                     {"reversible", row->flag(kBottlenecks.reversible)},
                     {"assumed", row->flag(kBottlenecks.ln_guessed)},
                     {"lanes", fmt::format("{:g}", row->amount(kBottlenecks.lanes))},
                     {"capacity", grouped(capacity)}});
  }
  return {{"with_plan", with_plan},
          {"vehicles", rows.empty() ? "" : counted(rows.front()->amount(kBottlenecks.vehicles), "vehicle")},
          {"district", rows.empty() ? "" : rows.front()->text(kBottlenecks.district)},
          {"roads", roads},
          {"unlisted", rows.size() > roads.size() ? counted(rows.size() - roads.size(), "more road") : ""},
          {"unlisted_capacity", grouped(unlisted)},
          {"total", rows.size() > 1 ? grouped(total) : ""}};
}

std::vector<Fields> settings_of(const PrintedPlan& plan) {
  const Labels labels{{"clear_percent", "Percent of vehicles whose time was minimised"},
                      {"capacity_factor", "Share of capacity that weather or darkness leaves"},
                      {"degree_percent", "Degree of contraflow, in percent"},
                      {"drive_on", "Side on which traffic drives"},
                      {"follow_percent", "Percent who wait for a later stage when told to"},
                      {"informed_percent", "Percent of drivers who reroute from the start"},
                      {"patience_min", "Mean minutes of delay until the others reroute"},
                      {"max_barriers", "Most barriers allowed"},
                      {"max_corridors", "Most corridors allowed"},
                      {"max_km", "Most kilometres allowed"},
                      {"max_officers", "Most posts allowed"},
                      {"method", "Method of choosing the roads"},
                      {"people_per_vehicle", "People per vehicle"},
                      {"reversed_capacity", "Share of its capacity that a reversed lane keeps"},
                      {"seed", "Random seed"},
                      {"setup_min", "Minutes to set up"},
                      {"step_s", "Time step, in seconds"}};
  std::vector<Fields> rows;
  for (const auto& [key, value] : plan.saved.settings) {
    if (is_one_of(key,
                  {"credit", "fingerprint", "format_version", "hazard", "no_simulation", "people", "program",
                   "summary", "title", "traffic_control", "units", "usual_departures", "usual_setup"}))
      continue;
    const bool usual = key == "setup_min" && plan.summary.simulated && plan.map.scenario.usual_setup;
    rows.push_back({{"label", label_for(labels, key)},
                    {"value", usual ? fmt::format("{:g}; in the best case 0", kUsualSetupMin) : value}});
  }
  return rows;
}

/// One item for each kind, with the first of that kind as its example.
std::vector<Fields> problems_of(const PrintedPlan& plan) {
  using schema::kProblems;
  const Labels labels{{"assumed_lanes", "Bottleneck with assumed lanes"},
                      {"barrier", "Bollard or gate across a street"},
                      {"crossing", "Crossing that may be a bridge"},
                      {"data_edge", "Road that ends with the data"},
                      {"disconnected", "Roads that join no others"},
                      {"far_from_road", "People far from a road"},
                      {"motorway_direction", "Direction unknown"},
                      {"gap", "Gap between roads"},
                      {"lifted_ban", "Sharp turn that is the only way out"},
                      {"no_count", "Place with no population count"},
                      {"stranded", "No way out"},
                      {"reversed_tunnel", "Reversed tunnel"},
                      {"suggested_crossover", "Where a crossover would help"},
                      {"unreadable", "Unreadable value"},
                      {"dead_end", "Dead end that takes only what fits"},
                      {"open_end", "Reversal that must go on"},
                      {"exit_in_zone", "Exit inside the zone"},
                      {"unusable_exit", "Exit that cannot be used"}};
  std::map<std::string, std::size_t> counts;
  std::vector<const Feature*> firsts;
  for (const Feature& problem : plan.rows(kProblems)) {
    if (counts[problem.text(kProblems.kind)]++ == 0) firsts.push_back(&problem);
  }
  std::vector<Fields> rows;
  for (const Feature* first : firsts) {
    const std::string kind = first->text(kProblems.kind);
    rows.push_back({{"label", label_for(labels, kind)},
                    {"count", grouped(counts[kind])},
                    {"example", first->text(kProblems.message)}});
  }
  return rows;
}

/// The planner has a GIS, so these keep their pointers to the plan's layers.
std::vector<std::string> remarks_of(const PrintedPlan& plan, Remark::Level level) {
  std::vector<std::string> texts;
  for (Remark remark : plan.summary.remarks) {
    for (MessagePart& part : remark.message) {
      if (part.aside == MessagePart::Aside::pointer) part.aside = MessagePart::Aside::none;
    }
    if (remark.level == level) texts.push_back(printed(remark.message, plan.units));
  }
  return texts;
}

}  // namespace

Fields pockets_fields(const PrintedPlan& plan, std::size_t most) {
  using schema::kOneWayOut;
  // Each gate or private road, as the table describes it and in the reader's units.
  std::map<std::string, std::string> links;
  for (const io::ShutLink& link : plan.map.backdrop.shut_links)
    links[io::describe(link)] = io::describe(link, [&](double metres) { return plan.length(metres); });
  std::vector<Fields> rows;
  for (const Feature& pocket : plan.rows(kOneWayOut)) {
    if (rows.size() == most) break;
    std::string way_out = pocket.text(kOneWayOut.way_out);
    if (const std::optional<Leg> leg = plan.saved.leg_in(pocket, kOneWayOut.road_id)) {
      for (const Leg either : {*leg, leg->back()})
        way_out = plan.at_end(way_out, end_of(plan.network, either), {leg->road});
    }
    std::string second_way = pocket.text(kOneWayOut.second_way);
    for (const auto& [stored, local] : links) second_way = replaced(second_way, stored, local);
    rows.push_back({{"name", pocket.text(kOneWayOut.name)},
                    {"vehicles", grouped(pocket.amount(kOneWayOut.vehicles))},
                    {"way_out", way_out},
                    {"second_way", second_way}});
  }
  if (rows.empty()) return nullptr;
  return {{"rows", rows}};
}

Fields planner_fields(const PrintedPlan& plan) {
  std::vector<Fields> bottlenecks;
  bottlenecks.push_back(bottleneck_fields(plan, false));
  if (!plan.saved.corridors.empty()) bottlenecks.push_back(bottleneck_fields(plan, true));
  double responders_m = 0;
  for (const Feature& row : plan.rows(schema::kResponders)) {
    for (const io::Polyline& line : row.lines) responders_m += io::length_of(line);
  }
  const std::optional<double>& responders_min = plan.summary.responders_min;
  return {{"file_name", plan.saved.file_name},
          {"warnings", remarks_of(plan, Remark::Level::warning)},
          {"bottlenecks", bottlenecks},
          {"pockets", pockets_fields(plan, SIZE_MAX)},
          {"problems", problems_of(plan)},
          {"readiness", readiness_fields(plan)},
          {"any_closures", !plan.rows(schema::kClosures).empty()},
          {"responders_length", responders_m > 0 ? plan.length(responders_m) : ""},
          {"responders_cost", responders_min ? duration_text(*responders_min) : ""},
          {"settings", settings_of(plan)},
          {"notes", remarks_of(plan, Remark::Level::note)}};
}

}  // namespace contraflow::report
