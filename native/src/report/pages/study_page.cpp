#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "base/text.hpp"
#include "report/pages/pages.hpp"
#include "report/pages/parts.hpp"
#include "store/summary_json.hpp"

namespace contraflow::report {
namespace {

/// A road is worth permanent signs if this share of the scenarios reverse it the same way.
constexpr double kNearlyEvery = 0.8;

using Results = std::vector<const ScenarioResult*>;

Results finished_in(const Study& study) {
  Results finished;
  for (const ScenarioResult& result : study.results) {
    if (result.summary) finished.push_back(&result);
  }
  return finished;
}

/// The headline time: the simulated 90% time, or without a simulation the best case's clearance time.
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
struct CommonRoad {
  std::vector<io::Polyline> lines;
  double metres = 0;
  std::size_t fewest = SIZE_MAX;  ///< How many scenarios reverse its least often reversed part.
};

/// Puts the roads that fewer scenarios chose into `others`.
std::map<std::string, CommonRoad> common_roads(const Results& results, std::vector<io::Polyline>& others) {
  std::vector<ReversedRoads> plans;
  std::vector<const ReversedRoad*> roads;
  for (const ScenarioResult* result : results) {
    plans.emplace_back(result->reversed);
    for (const ReversedRoad& road : result->reversed) roads.push_back(&road);
  }
  // Longest first, so that a part of a road that is already taken does not count again.
  std::stable_sort(roads.begin(), roads.end(),
                   [](auto* a, auto* b) { return io::length_of(a->line) > io::length_of(b->line); });
  std::map<std::string, CommonRoad> by_name;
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
    CommonRoad& named = by_name[road->name.empty() ? "Unnamed roads" : road->name];
    named.lines.push_back(road->line);
    named.metres += metres;
    named.fewest = std::min(named.fewest, count);
  }
  return by_name;
}

/// The roads that nearly every scenario reverses, the longest first, and their map.
Fields common_fields(const Study& study, const Results& results, const io::RoadMap& map) {
  if (results.empty()) return nullptr;
  Overlay overlay;
  const std::map<std::string, CommonRoad> by_name = common_roads(results, overlay.sometimes_reversed);
  std::vector<std::pair<std::string, CommonRoad>> sorted(by_name.begin(), by_name.end());
  std::stable_sort(sorted.begin(), sorted.end(),
                   [](const auto& a, const auto& b) { return a.second.metres > b.second.metres; });
  std::vector<Fields> roads;
  for (const auto& [name, road] : sorted) {
    overlay.corridors.push_back(io::chained(road.lines));
    roads.push_back({{"number", roads.size() + 1},
                     {"name", name},
                     {"length", map.projection.plane ? length_text(road.metres) : ""},
                     {"count", road.fewest},
                     {"all", results.size()}});
  }
  io::Box box;
  for (const io::Polyline& shape : map.shapes) {
    for (const io::Point point : shape) box.add(point);
  }
  const BaseMap base(map, std::move(overlay), Units::km);
  Canvas canvas = overview_canvas(box);
  base.draw(canvas, 6);
  Keys keys = base.keys_within(canvas.view());
  base.number_corridors(canvas, keys);
  base.draw_names(canvas, 12, kMostStreetsOnOverview);
  return {{"fixed_plan", study.fixed_plan},
          {"percent", fmt::format("{:g}", 100 * kNearlyEvery)},
          {"roads", roads},
          {"map", map_fields({canvas.svg("Map of the plan")}, keys)}};
}

/// `longest` is the time of a bar of full length.
Fields result_fields(const Summary& summary, double longest) {
  const Simulated all = summary.simulated.value_or(Simulated());
  std::vector<Fields> runs;
  for (const SimulatedRun& run : {all.baseline.own, all.baseline.directed, all.plan.own, all.plan.directed}) {
    runs.push_back({{"time", summary.simulated ? duration_text(run.min_90) : "–"},
                    {"caught", run.caught ? grouped(std::ceil(*run.caught)) : ""}});
  }
  const bool stranded_differ = std::abs(summary.stranded_baseline - summary.stranded) >= 0.5;
  return {{"vehicles", grouped(summary.evacuees)},
          {"stranded_before", stranded_differ ? grouped(summary.stranded_baseline) : ""},
          {"stranded", summary.stranded > 0 ? grouped(std::max(1.0, summary.stranded)) : ""},
          {"runs", runs},
          {"bar_before", tenths(100 * minutes_in(summary, false) / longest)},
          {"bar_after", tenths(100 * minutes_in(summary, true) / longest)},
          {"best_before", duration_text(summary.baseline_min)},
          {"best_after", duration_text(summary.plan_min)},
          {"reversed", length_text(1000 * summary.reversed_km)}};
}

std::vector<Fields> scenarios_of(const Study& study, const Results& finished) {
  double longest = 1e-9;
  for (const ScenarioResult* result : finished)
    longest = std::max({longest, minutes_in(*result->summary, false), minutes_in(*result->summary, true)});
  std::vector<Fields> scenarios;
  scenarios.reserve(study.results.size());
  for (const ScenarioResult& result : study.results) {
    scenarios.push_back({{"name", result.name},
                         {"error", printed(result.error)},
                         {"result", result.summary ? result_fields(*result.summary, longest) : Fields()}});
  }
  return scenarios;
}

std::vector<Fields> warnings_of(const Results& results) {
  constexpr std::size_t kMostNamed = 3;
  std::map<std::string, std::vector<std::string>> names_by_warning;
  for (const ScenarioResult* result : results) {
    for (const Remark& remark : result->summary->remarks) {
      if (remark.level == Remark::Level::warning)
        names_by_warning[printed(remark.message)].push_back(result->name);
    }
  }
  std::vector<Fields> warnings;
  for (const auto& [warning, names] : names_by_warning) {
    const std::string where = names.size() > kMostNamed ? counted(names.size(), "scenario")
                                                        : fmt::format("{}", fmt::join(names, "; "));
    warnings.push_back({{"where", where}, {"text", warning}});
  }
  return warnings;
}

std::vector<Fields> alerts_of(const Study& study, const Results& finished) {
  std::vector<Fields> alerts;
  const auto alert = [&](std::size_t count, const char* what) {
    if (count > 0)
      alerts.push_back(
          {{"count", count}, {"all", counted(study.results.size(), "scenario")}, {"what", what}});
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
  alert(with(&Summary::in_dead_ends), "some vehicles can leave only into a dead end, and count as out there");
  return alerts;
}

}  // namespace

ReversedRoads::ReversedRoads(const std::vector<ReversedRoad>& roads) {
  for (const ReversedRoad& road : roads) add(road);
}

bool ReversedRoads::cover(const std::string& source_id, const io::Polyline& line) const {
  const auto [first, last] = by_source_.equal_range(source_id);
  if (first == last) return false;
  const double length = io::length_of(line);
  // A share of the length, since a network with no coordinate system has no metres.
  const double tolerance = std::min(0.5, length / 100);
  for (const double share : {0.05, 0.5, 0.95}) {
    const io::Point here = io::point_along(line, share * length);
    const io::Point ahead = io::point_along(line, share * length + tolerance);
    const auto runs_here = [&](const auto& entry) {
      const io::Foot foot = io::foot_on(entry.second, here);
      return foot.offset <= tolerance && io::foot_on(entry.second, ahead).along > foot.along;
    };
    if (std::none_of(first, last, runs_here)) return false;
  }
  return true;
}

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
  return whole_page("study",
                    {{"title", "Evacuation study: " + study.file_name},
                     {"answer", study_answer(study)},
                     {"alerts", alerts_of(study, finished)},
                     {"common", common_fields(study, finished, map)},
                     {"scenarios", scenarios_of(study, finished)},
                     {"warnings", warnings_of(finished)},
                     {"simulated", !simulated_among(finished).empty()},
                     {"readiness", nullptr},
                     {"program", study.program},
                     {"credit", map.from_openstreetmap ? "© OpenStreetMap contributors, ODbL" : ""}});
}

}  // namespace contraflow::report
