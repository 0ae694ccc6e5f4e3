#include <fmt/format.h>

#include <algorithm>

#include "report/pages/markup.hpp"
#include "report/pages/sections.hpp"

namespace contraflow::report {
namespace {

using Words = std::map<std::string, std::string>;

constexpr std::size_t kMostBottlenecksListed = 12;

std::string label_for(const Words& words, const std::string& key) {
  return words.count(key) > 0 ? words.at(key) : escaped(key);
}

std::string limit_of(const char* title, const SavedPlan::Limit& limit) {
  if (limit.roads.empty())
    return fmt::format(
        "<div><h3>{}</h3><p>No road is full: the drive, or the last to set off, sets the time.</p></div>",
        title);
  std::vector<SavedPlan::Bottleneck> roads = limit.roads;
  std::stable_sort(roads.begin(), roads.end(),
                   [](const auto& a, const auto& b) { return a.capacity_vph > b.capacity_vph; });
  std::string rows = table_row({"Road", "Lanes", "Vehicles an hour"}, "th");
  double total = 0;
  double unlisted = 0;
  for (std::size_t i = 0; i < roads.size(); ++i) {
    const SavedPlan::Bottleneck& road = roads[i];
    total += road.capacity_vph;
    if (i >= kMostBottlenecksListed) {
      unlisted += road.capacity_vph;
      continue;
    }
    rows += table_row({escaped(road.name) + (road.reversible ? "" : " <small>may not be reversed</small>"),
                       fmt::format("{}{:g}", road.lanes_assumed ? "<small>assumed</small> " : "", road.lanes),
                       grouped(road.capacity_vph)});
  }
  if (roads.size() > kMostBottlenecksListed)
    rows += table_row({counted(roads.size() - kMostBottlenecksListed, "more road"), "", grouped(unlisted)});
  if (roads.size() > 1) rows += table_row({"<b>Together</b>", "", "<b>" + grouped(total) + "</b>"});
  return fmt::format(
      "<div><h3>{}</h3><p>{} from around {} must pass:</p>\n<table class=\"limits\">{}</table></div>\n",
      title, counted(limit.vehicles, "vehicle"), escaped(limit.district), rows);
}

std::string scenario_of(const SavedPlan& plan) {
  const auto length_of = [](const std::vector<io::Polyline>& lines) {
    double metres = 0;
    for (const io::Polyline& line : lines) metres += io::length_of(line);
    return metres;
  };
  std::string rows = table_row({"Setting off", readiness_of(plan)});
  if (!plan.closures.empty()) rows += table_row({"Closures and narrowings", "as on the map"});
  if (!plan.responder_routes.empty())
    rows +=
        table_row({"Kept open for responders", length_text(length_of(plan.responder_routes), plan.units)});
  if (plan.summary.responders_min)
    rows += table_row({"What the responders’ way in costs", duration_text(*plan.summary.responders_min)});
  return rows;
}

/// A setting that has no label here is shown by its key, so that none goes unmentioned.
std::string settings_of(const SavedPlan& plan) {
  const Words labels{{"clear_percent", "Percent of vehicles whose time was minimised"},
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
  std::string rows;
  for (const auto& [key, value] : plan.settings) {
    if (is_one_of(key,
                  {"credit", "fingerprint", "format_version", "hazard", "no_simulation", "people", "program",
                   "summary", "title", "traffic_control", "units", "usual_departures", "usual_setup"}))
      continue;
    const bool usual = key == "setup_min" && plan.summary.simulated && plan.setting("usual_setup") == "1";
    rows += table_row({label_for(labels, key),
                       usual ? fmt::format("{:g}; in the best case 0", kUsualSetupMin) : escaped(value)});
  }
  return rows;
}

std::string problems_section(const SavedPlan& plan) {
  if (plan.problems.empty()) return {};
  const Words labels{{"assumed_lanes", "Bottleneck with assumed lanes"},
                     {"barrier", "Bollard or gate across a street"},
                     {"crossing", "Crossing that may be a bridge"},
                     {"data_edge", "Road that ends with the data"},
                     {"disconnected", "Roads that join no others"},
                     {"far_from_road", "People far from a road"},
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
  std::vector<const SavedPlan::Problem*> firsts;
  for (const SavedPlan::Problem& problem : plan.problems) {
    if (counts[problem.kind]++ == 0) firsts.push_back(&problem);
  }
  std::string rows;
  for (const SavedPlan::Problem* first : firsts)
    rows += table_row({label_for(labels, first->kind), grouped(counts[first->kind]),
                       without_ids(escaped(first->message), plan)});
  return fmt::format(
      "<h2>Problems to check</h2>\n<p>Each is a point in the plan’s <code>problems</code> layer.</p>\n"
      "<table class=\"problems\">{}{}</table>\n",
      table_row({"Problem", "Places", "For example"}, "th"), rows);
}

}  // namespace

std::string pockets_table(const SavedPlan& plan, std::size_t most) {
  std::string rows;
  for (std::size_t i = 0; i < std::min(plan.pockets.size(), most); ++i) {
    const SavedPlan::Pocket& pocket = plan.pockets[i];
    rows +=
        table_row({plan.html(pocket.name), grouped(pocket.vehicles), plan.html(pocket.way_out),
                   pocket.second_way.empty() ? "<small>None found</small>" : plan.html(pocket.second_way)});
  }
  return "<table class=\"pockets\"><thead>" +
         table_row({"Streets", "Vehicles", "The way out", "A second, if it were opened"}, "th") + "</thead>" +
         rows + "</table>\n";
}

std::string planners_notes(const SavedPlan& plan) {
  const auto remarks_of = [&](Remark::Level level) {
    std::vector<std::string> items = worded(plan.summary.remarks, level, plan.units);
    for (std::string& item : items) item = without_ids(item, plan);
    return items;
  };
  const std::vector<std::string> warnings = remarks_of(Remark::Level::warning);
  const std::vector<std::string> notes = remarks_of(Remark::Level::note);
  return fmt::format(
      "<h1>Planner’s notes</h1>\n<p>From {}.</p>\n{}<h2>Bottlenecks</h2>\n<p>In the best case these roads "
      "run full, and so set the time. Check their lanes on the ground first.</p>\n<div "
      "class=\"columns\">{}{}</div>\n{}{}<h2>Settings</h2>\n<table "
      "class=\"pairs\">{}</table>\n{}",
      escaped(plan.file_name), warnings.empty() ? "" : "<h2>Warnings in full</h2>\n" + bullet_list(warnings),
      limit_of("Nothing reversed", plan.before),
      plan.corridors.empty() ? "" : limit_of("With the plan", plan.after),
      plan.pockets.empty()
          ? ""
          : "<h2>Neighbourhoods with one way out</h2>\n" + pockets_table(plan, plan.pockets.size()),
      problems_section(plan), scenario_of(plan) + settings_of(plan),
      notes.empty() ? "" : "<h2>How the data was read</h2>\n" + bullet_list(notes));
}

}  // namespace contraflow::report
