#include "report/pages/study_page.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/gis/geometry.hpp"
#include "report/pages/markup.hpp"
#include "report/pages/page.hpp"
#include "report/pages/sections.hpp"
#include "store/styles/legend.hpp"
#include "store/summary_json.hpp"

namespace contraflow::report {
namespace {

/// A road that this share of the scenarios reverse, the same way, is one to build signs for.
constexpr double kNearlyEvery = 0.8;

using Results = std::vector<const ScenarioResult*>;

Results finished_in(const Study& study) {
  Results finished;
  for (const ScenarioResult& result : study.results) {
    if (result.summary) finished.push_back(&result);
  }
  return finished;
}

/// The time that leads: until 90% are out with real drivers, or else until all are in the best case.
double minutes_in(const Summary& summary, bool with_plan) {
  if (!summary.simulated) return with_plan ? summary.plan_min : summary.baseline_min;
  return (with_plan ? summary.simulated->plan.directed : summary.simulated->baseline.own).min_90;
}

Results simulated_among(const Results& results) {
  Results simulated;
  std::copy_if(results.begin(), results.end(), std::back_inserter(simulated),
               [](auto* each) { return each->summary->simulated.has_value(); });
  return simulated;
}

std::string span_of(const Results& results, bool with_plan) {
  const auto [least, most] = std::minmax_element(results.begin(), results.end(), [&](auto* a, auto* b) {
    return minutes_in(*a->summary, with_plan) < minutes_in(*b->summary, with_plan);
  });
  const std::string from = duration_text(minutes_in(*(*least)->summary, with_plan));
  const std::string to = duration_text(minutes_in(*(*most)->summary, with_plan));
  return from == to ? from : from + " to " + to;
}

/// The reversed roads of one name.
struct Stretch {
  std::vector<io::Polyline> lines;
  double metres = 0;
  std::size_t fewest = SIZE_MAX;  ///< The scenarios that chose its least popular part.
};

/// Puts the roads that fewer scenarios chose into `others`.
std::map<std::string, Stretch> common_stretches(const Results& results, std::vector<io::Polyline>& others) {
  std::vector<ReversedRoads> plans;
  std::vector<const ReversedRoad*> roads;
  for (const ScenarioResult* result : results) {
    plans.emplace_back(result->reversed);
    for (const ReversedRoad& road : result->reversed) roads.push_back(&road);
  }
  // Longest first, so that a part of a road that is already taken does not count again.
  std::stable_sort(roads.begin(), roads.end(),
                   [](auto* a, auto* b) { return io::length_of(a->line) > io::length_of(b->line); });
  std::map<std::string, Stretch> stretches;
  ReversedRoads common;
  std::map<std::tuple<std::string, double, double, double>, bool> seen;
  for (const ReversedRoad* road : roads) {
    const double metres = io::length_of(road->line);
    if (std::exchange(seen[{road->source_id, road->line[0].x, road->line[0].y, metres}], true)) continue;
    if (common.cover(road->source_id, road->line)) continue;
    const std::size_t count = std::count_if(
        plans.begin(), plans.end(), [&](auto& plan) { return plan.cover(road->source_id, road->line); });
    if (static_cast<double>(count) < kNearlyEvery * static_cast<double>(plans.size())) {
      others.push_back(road->line);
      continue;
    }
    common.add(*road);
    Stretch& stretch = stretches[road->name.empty() ? "Unnamed roads" : road->name];
    stretch.lines.push_back(road->line);
    stretch.metres += metres;
    stretch.fewest = std::min(stretch.fewest, count);
  }
  return stretches;
}

std::string corridors_section(const Study& study, const Results& results, const io::RoadMap& map) {
  SavedPlan picture;
  picture.projection = map.projection;
  picture.backdrop = map.backdrop;
  for (const io::Polyline& shape : map.shapes) picture.roads.emplace_back().line = shape;
  const std::map<std::string, Stretch> by_name = common_stretches(results, picture.sometimes_reversed);
  std::vector<std::pair<std::string, Stretch>> stretches(by_name.begin(), by_name.end());
  std::stable_sort(stretches.begin(), stretches.end(),
                   [](const auto& a, const auto& b) { return a.second.metres > b.second.metres; });
  std::string rows;
  for (const auto& [name, stretch] : stretches) {
    const int number = static_cast<int>(picture.corridors.size()) + 1;
    picture.corridors.push_back({number, name, stretch.metres, 0, std::nullopt, io::chained(stretch.lines)});
    rows += table_row({fmt::format("{}. {}", number, escaped(name)),
                       map.projection.plane ? length_text(stretch.metres) : "",
                       fmt::format("{} of {}", stretch.fewest, results.size())});
  }
  const std::string lead =
      !study.fixed_plan.empty()
          ? "<h2>The plan that was scored</h2>\n<p>No roads were chosen: every scenario took those of " +
                escaped(study.fixed_plan) + ".</p>\n"
          : fmt::format(
                "<h2>Roads to build signs for</h2>\n<p>{} reversed the same way in at least {:g}% of the "
                "scenarios.{}</p>\n",
                rows.empty() ? "No road is" : "The bold roads are", 100 * kNearlyEvery,
                rows.empty() ? "" : " They are no plan by themselves: each scenario adds its own.");
  return "<div class=\"together\">" + lead + map_figure(picture, BaseMap(picture)) + "</div>" +
         (rows.empty() ? ""
                       : "<table>" + table_row({"Road", "Length", "Scenarios"}, "th") + rows + "</table>\n");
}

std::string stranded_in(const Summary& summary) {
  std::string with_plan =
      summary.stranded > 0 ? "<b>" + grouped(std::max(1.0, summary.stranded)) + "</b>" : "0";
  const bool differ = std::abs(summary.stranded_baseline - summary.stranded) >= 0.5;
  return differ ? grouped(summary.stranded_baseline) + " → " + with_plan : with_plan;
}

std::string scenarios_section(const Study& study, const Results& finished) {
  double longest = 1e-9;
  for (const ScenarioResult* result : finished)
    longest = std::max({longest, minutes_in(*result->summary, false), minutes_in(*result->summary, true)});
  std::string rows = table_row({"Scenario", "Vehicles", "Stranded", "Nothing done", "Traffic control alone",
                                "Reversals alone", "The plan", "", "Best case", "Reversed"},
                               "th");
  for (const ScenarioResult& result : study.results) {
    if (!result.summary) {
      rows += fmt::format("<tr><td>{}</td><td colspan=\"9\" class=\"failed\">Failed. {}</td></tr>\n",
                          escaped(result.name), escaped(for_reader(io::message_behind(result.error))));
      continue;
    }
    const Summary& summary = *result.summary;
    const std::string bars =
        fmt::format(R"(<svg viewBox="0 0 100 10"><path d="M0 2.5H{:.1f}" stroke="#9aa5b1" stroke-width="4"/>)"
                    R"(<path d="M0 7.5H{:.1f}" stroke="{}" stroke-width="4"/></svg>)",
                    100 * minutes_in(summary, false) / longest, 100 * minutes_in(summary, true) / longest,
                    io::kReversedColour);
    const Simulated all = summary.simulated.value_or(Simulated());
    const auto time = [&](const SimulatedRun& run) {
      if (!summary.simulated) return std::string("–");
      return duration_text(run.min_90) +
             (run.caught ? "<br><small>" + grouped(std::ceil(*run.caught)) + " caught</small>" : "");
    };
    rows += table_row({escaped(result.name), grouped(summary.evacuees), stranded_in(summary),
                       time(all.baseline.own), time(all.baseline.directed), time(all.plan.own),
                       time(all.plan.directed), bars,
                       duration_text(summary.baseline_min) + "<br>→ " + duration_text(summary.plan_min),
                       length_text(1000 * summary.reversed_km)});
  }
  return "<h2>Scenarios</h2>\n<p>The time until 90% of real drivers are out. The upper bar is for doing "
         "nothing, and the lower for the plan. The best case is the time until all who can leave are out "
         "with perfect routing, before and after reversal.</p>\n<table class=\"scenarios\">" +
         rows + "</table>\n";
}

std::string warnings_section(const Results& results) {
  constexpr std::size_t kMostNamed = 3;
  std::map<std::string, std::vector<std::string>> names_by_warning;
  for (const ScenarioResult* result : results) {
    for (const std::string& warning : worded(result->summary->remarks, Remark::Level::warning))
      names_by_warning[warning].push_back(result->name);
  }
  std::vector<std::string> items;
  for (const auto& [warning, names] : names_by_warning) {
    const std::string where = names.size() > kMostNamed ? counted(names.size(), "scenario")
                                                        : fmt::format("{}", fmt::join(names, "; "));
    items.push_back(fmt::format("<b>{}:</b> {}", escaped(where), warning));
  }
  return items.empty() ? "" : "<h2>Warnings</h2>\n" + bullet_list(items);
}

std::string alerts_of(const Study& study, const Results& finished) {
  std::string html;
  const auto alert = [&](std::size_t count, const char* what) {
    if (count == 0) return;
    html += fmt::format("<p class=\"alert grave\"><strong>In {} of {}, {}.</strong></p>\n", count,
                        counted(study.results.size(), "scenario"), what);
  };
  const auto with = [&](double Summary::*vehicles) {
    return std::count_if(finished.begin(), finished.end(),
                         [&](auto* each) { return (*each->summary).*vehicles > 0; });
  };
  alert(study.results.size() - finished.size(), "the run failed, so they are in none of the figures");
  alert(std::count_if(
            finished.begin(), finished.end(),
            [](auto* each) { return each->summary->stranded_baseline >= each->summary->stranded + 0.5; }),
        "reversal gets more vehicles out before a road closes, so the two times cannot be compared");
  alert(with(&Summary::stranded_by_plan), "the plan strands people who can leave if nothing is reversed");
  alert(with(&Summary::stranded), "some vehicles have no way out, and the times leave them out");
  return html;
}

}  // namespace

std::string study_answer(const Study& study) {
  const Results finished = finished_in(study);
  if (finished.empty()) return "No scenario has a result.";
  const char* const plan = study.fixed_plan.empty() ? "each one’s own plan" : "the fixed plan";
  if (const Results simulated = simulated_among(finished); !simulated.empty()) {
    return fmt::format("Over {}, 90% of real drivers are out in {} if nothing is done, and in {} with {}.",
                       counted(simulated.size(), "scenario"), span_of(simulated, false),
                       span_of(simulated, true), plan);
  }
  return fmt::format(
      "Over {}, the evacuation takes at best {} with nothing reversed, and {} with {}. A real one takes "
      "longer.",
      counted(finished.size(), "scenario"), span_of(finished, false), span_of(finished, true), plan);
}

std::string study_page(const Study& study, const io::RoadMap& map) {
  const Results finished = finished_in(study);
  const std::string title = "Evacuation study: " + study.file_name;
  std::string body =
      fmt::format("<p class=\"running\">{}</p>\n<h1>{}</h1>\n", escaped(title), study_answer(study));
  body += alerts_of(study, finished);
  if (!finished.empty()) body += corridors_section(study, finished, map);
  body += scenarios_section(study, finished) + warnings_section(finished);
  body += omissions_section(
      "Unless a scenario says otherwise, the simulation of a map has people set off over 135 min, and "
      "measures in force after 30. "
      "The best case has all leave at once, and reversed lanes open from the first minute.",
      !simulated_among(finished).empty());
  return document_of(
      title,
      body + footer_of(study.program, map.from_openstreetmap ? "© OpenStreetMap contributors, ODbL" : ""));
}

}  // namespace contraflow::report
