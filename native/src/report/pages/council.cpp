#include <fmt/format.h>

#include <algorithm>

#include "report/answer.hpp"
#include "report/pages/markup.hpp"
#include "report/pages/sections.hpp"
#include "report/summary.hpp"

namespace contraflow::report {
namespace {

constexpr std::size_t kMostMeasuresNamed = 5;
constexpr std::size_t kMostPocketsNamed = 3;
constexpr std::size_t kMostQueuesNamed = 6;
constexpr std::size_t kMostDistrictsNamed = 3;

ClearTimes goal_of(const Summary& summary) {
  return summary.clear.value_or(ClearTimes{100, summary.baseline_min, summary.plan_min, summary.bound_min});
}

/// Where a road closes for good, the plan may get more out, and then the two times are of different people.
double rescued_in(const Summary& summary) {
  const double rescued = summary.stranded_baseline - summary.stranded;
  return rescued >= 0.5 ? rescued : 0;
}

std::string best_case_answer(const SavedPlan& plan) {
  const Summary& summary = plan.summary;
  if (summary.stranded_by_plan > 0) {
    return fmt::format("Do not use this plan: it strands {} that can leave if nothing is reversed.",
                       counted(std::max(1.0, summary.stranded_by_plan), "vehicle"));
  }
  const ClearTimes goal = goal_of(summary);
  const std::string subject =
      summary.clear ? fmt::format("the time to clear {:g}%", goal.percent) : "the evacuation time";
  const std::string before = duration_text(goal.baseline_min);
  if (summary.corridors == 0) {
    if (std::count(summary.notes.begin(), summary.notes.end(), kNothingReversible) > 0)
      return fmt::format("{} With nothing reversed, {} is {}.", kNothingReversible, subject, before);
    const bool cannot_help = goal.baseline_min <= 1.01 * goal.bound_min;
    return fmt::format("With nothing reversed, {} is {}{}.", subject, before,
                       cannot_help ? ", and no allowed reversal saves more than 1%" : "");
  }
  const std::string action =
      fmt::format("Reversing {} in {}", length_text(1000 * summary.reversed_km, plan.units),
                  counted(summary.corridors, "corridor"));
  if (const double rescued = rescued_in(summary); rescued > 0) {
    return fmt::format("{} gets {} out before their road closes, and {} is {}.", action,
                       counted(rescued, "more vehicle"), subject, duration_text(goal.plan_min));
  }
  return fmt::format("{} {} {} from {} to {}.", action,
                     goal.plan_min < goal.baseline_min ? "cuts" : "saves nothing: it takes", subject, before,
                     duration_text(goal.plan_min));
}

std::string times_table(const Summary& summary) {
  const auto cell = [](double most, double all) {
    return fmt::format("{} <small>{}</small>", duration_text(most), duration_text(all));
  };
  const auto simulated = [&](const SimulatedRun& run) {
    std::string text = cell(run.min_90, run.min_100);
    if (differ_in_number(summary, run.stranded, 0))
      text += fmt::format("<br><small>{} stranded</small>", grouped(run.stranded));
    if (run.caught) text += fmt::format("<br><small>{} caught</small>", grouped(std::ceil(*run.caught)));
    return text;
  };
  const auto row = [&](const char* label, SimulatedStage Simulated::*stage, const std::string& best,
                       double stranded) {
    const std::string left = differ_in_number(summary, stranded, 0)
                                 ? fmt::format("<br><small>{} stranded</small>", grouped(stranded))
                                 : "";
    if (!summary.simulated) return table_row({label, best + left});
    const SimulatedStage& runs = (*summary.simulated).*stage;
    return table_row({label, simulated(runs.own), simulated(runs.directed), best + left});
  };
  const std::string title = summary.stranded + summary.stranded_baseline > 0
                                ? "Until 90% are out <small>and all who can leave</small>"
                                : "Until 90% are out <small>and everyone</small>";
  std::string rows =
      summary.simulated
          ? table_row({title, "No traffic control", "With officers and diversions", "Best case"}, "th")
          : table_row({title, "Best case"}, "th");
  rows += row("Nothing reversed", &Simulated::baseline, cell(summary.baseline_90_min, summary.baseline_min),
              summary.stranded_baseline);
  if (summary.corridors > 0)
    rows += row("Roads reversed", &Simulated::plan, cell(summary.plan_90_min, summary.plan_min),
                summary.stranded);
  return "<table class=\"times\">" + rows + "</table>\n";
}

std::string about_the_times(const SavedPlan& plan) {
  const Summary& summary = plan.summary;
  const ClearTimes goal = goal_of(summary);
  const std::string bound =
      fmt::format("No allowed plan {} in less than {}.",
                  summary.clear ? fmt::format("clears {:g}%", goal.percent) : "gets them all out",
                  duration_text(goal.bound_min < 10 ? std::floor(10 * goal.bound_min + 1e-6) / 10
                                                    : std::floor(goal.bound_min + 1e-6)));
  if (!summary.simulated)
    return "<p><strong>These times are best cases: a real evacuation takes longer.</strong> " + bound +
           "</p>\n";
  const auto range = [](const SimulatedRun& run) {
    return duration_text(run.range_90[0]) + " to " + duration_text(run.range_90[1]);
  };
  const std::string needs = needs_of(plan);
  const bool differ = plan.setting("usual_departures") == "1" || plan.setting("usual_setup") == "1";
  return fmt::format(
      "<p>The plan needs {}. From all drivers steering round jams to none losing patience, the 90% time is "
      "{} if nothing is done{}.</p>\n"
      "<p><b>The best case</b> has perfect routing, and junctions that cost nothing.{} {}</p>\n",
      needs.empty() ? "no posts, barriers or signs" : needs, range(summary.simulated->baseline.own),
      summary.measures.empty() ? "" : ", and " + range(summary.simulated->plan.directed) + " with the plan",
      differ ? " Unless it was told otherwise, it has everyone ready at once and nothing to set up." : "",
      bound);
}

std::string listed(const std::vector<std::string>& items, std::size_t all) {
  std::string text;
  for (const std::string& item : items) text += (text.empty() ? "" : "; ") + item;
  return all > items.size() ? fmt::format("{}; and {} more", text, grouped(all - items.size())) : text;
}

std::string hazard_section(const SavedPlan& plan, const Spelling& spelling) {
  const std::string answer = plan.summary.simulated ? hazard_answer(plan.summary, spelling) : "";
  if (answer.empty()) return {};
  std::vector<const SavedPlan::District*> late;
  for (const SavedPlan::District& district : plan.districts) {
    if (district.margin_min) late.push_back(&district);
  }
  std::stable_sort(late.begin(), late.end(),
                   [](const auto* a, const auto* b) { return *a->margin_min < *b->margin_min; });
  std::vector<std::string> districts;
  for (std::size_t i = 0; i < std::min(late.size(), kMostDistrictsNamed); ++i) {
    districts.push_back(fmt::format("{} (district {}), {} {}", plan.html(late[i]->name), late[i]->number,
                                    duration_text(std::abs(std::floor(*late[i]->margin_min))),
                                    *late[i]->margin_min < 0 ? "too late" : "ahead"));
  }
  std::vector<std::string> roads;
  for (std::size_t i = 0; i < std::min(plan.overtaken.size(), kMostQueuesNamed); ++i)
    roads.push_back(plan.html(plan.overtaken[i]));
  return fmt::format(
      "<p class=\"alert{}\"><strong>{}</strong>{}{}</p>\n",
      plan.summary.simulated->plan.directed.caught > 0 ? " grave" : "", answer,
      districts.empty() ? "" : " With the least time: " + listed(districts, 0) + ".",
      roads.empty() ? "" : " It finds a queue on " + listed(roads, plan.overtaken.size()) + ".");
}

std::string pockets_paragraph(const SavedPlan& plan) {
  if (plan.pockets.empty()) return {};
  const auto helped =
      std::count_if(plan.pockets.begin(), plan.pockets.end(),
                    [](const SavedPlan::Pocket& pocket) { return !pocket.second_way.empty(); });
  return fmt::format(
      "<div class=\"together\"><h2>A single way out</h2>\n<p>{} {} only one way out{}.{}</p>\n{}</div>\n",
      counted(plan.pockets.size(), "neighbourhood"), plan.pockets.size() == 1 ? "has" : "have",
      helped > 0 ? fmt::format(", and a gate or a private road could give {} a second", helped) : "",
      plan.pockets.size() > kMostPocketsNamed ? " These are the largest; the planner’s notes list them all."
                                              : "",
      pockets_table(plan, kMostPocketsNamed));
}

}  // namespace

std::string council_part(const SavedPlan& plan, const BaseMap& base) {
  const Summary& summary = plan.summary;
  const Spelling spelling{duration_text, [&](double metres) { return length_text(metres, plan.units); }};
  const bool by_simulation = summary.simulated && summary.stranded_by_plan == 0;
  std::string html = fmt::format(
      "<h1>{}</h1>\n<p class=\"answer\">{}</p>\n<p>{}{} can leave.</p>\n", escaped(plan.title),
      by_simulation ? simulated_answer(summary, spelling, origin_of(plan.setting("method") == "edited", {})) +
                          " " + readiness_answer(summary, spelling)
                    : best_case_answer(plan),
      summary.people ? "The zone holds " + grouped(*summary.people) + " people, and " : "",
      counted(summary.evacuees, "vehicle"));
  if (summary.stranded > 0) {
    html += fmt::format(
        "<p class=\"alert grave\"><strong>Stranded, with no way out: {}.</strong> They are marked on the "
        "map, and are in none of the times.</p>\n",
        counted(std::max(1.0, summary.stranded), "vehicle"));
  }
  html += hazard_section(plan, spelling) + measures_table(plan, kMostMeasuresNamed) + times_table(summary) +
          about_the_times(plan) + map_figure(plan, base);
  std::vector<std::string> doubts = doubts_of(plan);
  doubts.push_back(assumptions_of(plan));
  html += "<div class=\"alert\"><strong>Doubts</strong>" + bullet_list(doubts) + "</div>\n";
  html += R"(<div class="columns">)" + curve_figure(plan) + tradeoff_figure(plan) + "</div>\n";
  return html + pockets_paragraph(plan) +
         omissions_section(readiness_of(plan) + " " + setup_of(plan), summary.simulated.has_value());
}

}  // namespace contraflow::report
