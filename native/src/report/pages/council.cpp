#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "model/departures.hpp"
#include "report/answer.hpp"
#include "report/pages/parts.hpp"
#include "report/summary.hpp"

namespace contraflow::report {
namespace {

constexpr std::size_t kMostMeasuresNamed = 5;
constexpr std::size_t kMostPocketsNamed = 3;
constexpr std::size_t kMostQueuesNamed = 6;
constexpr std::size_t kMostDistrictsNamed = 3;
constexpr std::size_t kMostDoubtsPlaced = 4;

/// Finding a problem's street takes a pass over all the roads, so only so many are tried.
constexpr std::size_t kMostProblemsTried = 40;

constexpr double kOnStreetM = 50;

ClearTimes goal_of(const Summary& summary) {
  return summary.clear.value_or(ClearTimes{100, summary.baseline_min, summary.plan_min, summary.bound_min});
}

std::string best_case_answer(const PrintedPlan& plan) {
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
    if (!may_reverse_any(plan.network))
      return fmt::format("{} With nothing reversed, {} is {}.", kNothingReversible, subject, before);
    const bool cannot_help = goal.baseline_min <= 1.01 * goal.bound_min;
    return fmt::format("With nothing reversed, {} is {}{}.", subject, before,
                       cannot_help ? ", and no allowed reversal saves more than 1%" : "");
  }
  const std::string action = fmt::format("Reversing {} in {}", plan.length(1000 * summary.reversed_km),
                                         counted(summary.corridors, "corridor"));
  // If a road closes for good and the plan gets more people out, the two times cannot be compared.
  if (const double rescued = summary.stranded_baseline - summary.stranded; rescued >= 0.5) {
    return fmt::format("{} gets {} out before their road closes, and {} is {}.", action,
                       counted(rescued, "more vehicle"), subject, duration_text(goal.plan_min));
  }
  return fmt::format("{} {} {} from {} to {}.", action,
                     goal.plan_min < goal.baseline_min ? "cuts" : "saves nothing: it takes", subject, before,
                     duration_text(goal.plan_min));
}

Fields times_fields(const Summary& summary) {
  const auto cell = [&](double min_90, double min_100, double stranded,
                        std::optional<double> caught) -> Fields {
    return {{"min_90", duration_text(min_90)},
            {"min_100", duration_text(min_100)},
            {"stranded", differ_in_number(summary, stranded, 0) ? grouped(stranded) : ""},
            {"caught", caught ? grouped(std::ceil(*caught)) : ""}};
  };
  std::vector<Fields> rows;
  const auto add_row = [&](bool reversed, SimulatedStage Simulated::*stage, Fields best_case) {
    std::vector<Fields> cells;
    if (summary.simulated) {
      const SimulatedStage& runs = (*summary.simulated).*stage;
      for (const SimulatedRun& run : {runs.own, runs.directed})
        cells.push_back(cell(run.min_90, run.min_100, run.stranded, run.caught));
    }
    cells.push_back(std::move(best_case));
    rows.push_back({{"reversed", reversed}, {"cells", cells}});
  };
  add_row(false, &Simulated::baseline,
          cell(summary.baseline_90_min, summary.baseline_min, summary.stranded_baseline, {}));
  if (summary.corridors > 0)
    add_row(true, &Simulated::plan, cell(summary.plan_90_min, summary.plan_min, summary.stranded, {}));
  return {{"some_cannot_leave", summary.stranded + summary.stranded_baseline > 0}, {"rows", rows}};
}

/// It is rounded down, so that it stays a lower bound.
Fields bound_fields(const Summary& summary) {
  const ClearTimes goal = goal_of(summary);
  const double scale = goal.bound_min < 10 ? 10 : 1;
  return {{"percent", summary.clear ? fmt::format("{:g}", goal.percent) : ""},
          {"time", duration_text(std::floor(scale * goal.bound_min + 1e-6) / scale)}};
}

Fields simulation_fields(const PrintedPlan& plan) {
  const Summary& summary = plan.summary;
  if (!summary.simulated) return nullptr;
  const auto range = [](const SimulatedRun& run) {
    const auto [least, most] = range_of(run);
    return duration_text(least) + " to " + duration_text(most);
  };
  const MethodOptions& options = plan.saved.options;
  return {{"needs", needs_of(plan)},
          {"range_without_plan", range(summary.simulated->baseline.own)},
          {"range_with_plan", summary.measures.empty() ? "" : range(summary.simulated->plan.directed)},
          {"has_own_defaults", plan.map.scenario.usual_departures || plan.map.scenario.usual_setup},
          {"informed", fmt::format("{:g}", options.informed_percent)},
          {"patience", options.patience_min == kNever ? "" : fmt::format("{:g}", options.patience_min)}};
}

/// The roads on which the hazard finds a queue under the plan, with the most vehicles first.
std::vector<std::string> overtaken_roads(const PrintedPlan& plan) {
  using schema::kQueues;
  std::map<std::string, double> vehicles;
  for (const Feature& queue : plan.rows(kQueues)) {
    const double found = queue.number(kQueues.at_hazard).value_or(0);
    const std::optional<Leg> leg = plan.saved.leg_in(queue, kQueues.road_id);
    if (queue.text(kQueues.stage) == "after" && leg && found > 0)
      vehicles[plan.names.of_road(leg->road)] += found;
  }
  std::vector<std::string> roads;
  roads.reserve(vehicles.size());
  for (const auto& entry : vehicles) roads.push_back(entry.first);
  std::stable_sort(roads.begin(), roads.end(),
                   [&](const std::string& a, const std::string& b) { return vehicles[a] > vehicles[b]; });
  return roads;
}

Fields hazard_fields(const PrintedPlan& plan, const Spelling& spelling) {
  using schema::kDistricts;
  const std::string answer = plan.summary.simulated ? hazard_answer(plan.summary, spelling) : "";
  if (answer.empty()) return nullptr;
  std::multimap<double, const Feature*> by_margin;
  for (const Feature& row : plan.rows(kDistricts)) {
    if (const std::optional<double> margin = row.number(kDistricts.margin_min))
      by_margin.emplace(*margin, &row);
  }
  std::vector<Fields> districts;
  for (const auto& [margin, row] : by_margin) {
    if (districts.size() == kMostDistrictsNamed) break;
    districts.push_back({{"first", districts.empty()},
                         {"name", row->text(kDistricts.name)},
                         {"number", row->serial(kDistricts.district)},
                         {"margin", margin_fields(*row)}});
  }
  std::vector<std::string> roads = overtaken_roads(plan);
  if (const std::size_t all = roads.size(); all > kMostQueuesNamed) {
    roads.resize(kMostQueuesNamed);
    roads.push_back(fmt::format("and {} more", grouped(all - kMostQueuesNamed)));
  }
  return {{"answer", answer},
          {"grave", plan.summary.simulated->plan.directed.caught > 0},
          {"districts", districts},
          {"queues", fmt::format("{}", fmt::join(roads, "; "))}};
}

/// Empty if no road has a name.
std::string street_near(const PrintedPlan& plan, io::Point point) {
  std::string name;
  double least = HUGE_VAL;
  for (RoadId id; id < plan.network.roads.size(); ++id) {
    if (plan.network.roads[id].name.empty()) continue;
    const double metres = io::foot_on(plan.map.shapes[id], point).offset;
    if (metres >= least) continue;
    least = metres;
    name = plan.network.roads[id].name;
  }
  const bool apart = !name.empty() && plan.map.projection.plane && least > kOnStreetM;
  return apart ? plan.length(least) + " from " + name : name;
}

/// The streets at which the problems of one kind lie.
std::string places_of(const PrintedPlan& plan, const std::string& kind) {
  const std::string elsewhere = "and elsewhere";
  std::vector<std::string> places;
  std::size_t tried = 0;
  for (const Feature& problem : plan.rows(schema::kProblems)) {
    if (problem.text(schema::kProblems.kind) != kind || !problem.point) continue;
    const std::string place = ++tried > kMostProblemsTried ? elsewhere : street_near(plan, *problem.point);
    if (place.empty()) return {};
    if (std::count(places.begin(), places.end(), place) > 0) continue;
    places.push_back(places.size() == kMostDoubtsPlaced ? elsewhere : place);
    if (places.back() == elsewhere) break;
  }
  return fmt::format("{}", fmt::join(places, "; "));
}

/// The warnings, for a reader who has no GIS. One that points to a layer names the streets instead.
std::vector<Fields> doubts_of(const PrintedPlan& plan) {
  const std::vector<Remark>& remarks = plan.summary.remarks;
  std::vector<Fields> doubts;
  for (const Remark& remark : remarks) {
    if (remark.level != Remark::Level::warning) continue;
    const auto is_pointer = [](const MessagePart& part) { return part.aside == MessagePart::Aside::pointer; };
    const auto is_alike = [&](const Remark& other) {
      return other.level == remark.level && other.code == remark.code;
    };
    // If two warnings share a code, their problems cannot be told apart.
    const bool placed = std::any_of(remark.message.begin(), remark.message.end(), is_pointer) &&
                        std::count_if(remarks.begin(), remarks.end(), is_alike) == 1;
    doubts.push_back({{"text", printed(remark.message, plan.units)},
                      {"where", placed ? places_of(plan, remark.code) : ""}});
  }
  return doubts;
}

/// How much of the driving, and of the bottlenecks, depends on assumed figures.
Fields assumed_fields(const PrintedPlan& plan) {
  using schema::kBottlenecks;
  double driven = 0;
  double on_lanes = 0;
  double at_speed = 0;
  for (RoadId id; id < plan.network.roads.size(); ++id) {
    const Road& road = plan.network.roads[id];
    const double metres = road.length_m * (plan.saved.traffic[id].ab + plan.saved.traffic[id].ba);
    driven += metres;
    on_lanes += road.lanes_assumed ? metres : 0;
    at_speed += road.speed_assumed ? metres : 0;
  }
  double capacity = 0;
  double assumed = 0;
  for (const Feature& row : plan.rows(kBottlenecks)) {
    if (row.text(kBottlenecks.stage) != "after") continue;
    capacity += row.amount(kBottlenecks.capacity);
    assumed += row.flag(kBottlenecks.ln_guessed) ? row.amount(kBottlenecks.capacity) : 0;
  }
  const auto percent = [](double part, double whole) -> std::string {
    if (part <= 0) return "none";
    return part < 0.005 * whole ? "under 1%" : fmt::format("{:.0f}%", 100 * part / whole);
  };
  return {{"lanes", percent(on_lanes, driven)},
          {"speed", percent(at_speed, driven)},
          {"capacity", percent(assumed, capacity)}};
}

Fields single_ways_fields(const PrintedPlan& plan) {
  const std::vector<Feature>& pockets = plan.rows(schema::kOneWayOut);
  if (pockets.empty()) return nullptr;
  const auto helped = std::count_if(pockets.begin(), pockets.end(), [](const Feature& pocket) {
    return !pocket.text(schema::kOneWayOut.second_way).empty();
  });
  return {{"count", counted(pockets.size(), "neighbourhood")},
          {"just_one", pockets.size() == 1},
          {"helped", helped > 0 ? std::to_string(helped) : ""},
          {"some_unlisted", pockets.size() > kMostPocketsNamed},
          {"pockets", pockets_fields(plan, kMostPocketsNamed)}};
}

}  // namespace

Fields readiness_fields(const PrintedPlan& plan) {
  const Scenario& scenario = plan.map.scenario;
  const std::vector<DeparturePoint> curve =
      plan.summary.simulated ? simulated_departures(scenario) : scenario.departures;
  double last_order_min = 0;
  for (const Node& node : plan.network.nodes) last_order_min = std::max(last_order_min, node.start_min);
  return {{"departures", curve.empty() ? "" : duration_text(curve.back().minute)},
          {"last_order", last_order_min > 0 ? duration_text(last_order_min) : ""}};
}

Fields setup_fields(const PrintedPlan& plan) {
  if (plan.saved.corridors.empty() && plan.summary.measures.empty()) return nullptr;
  const Scenario& scenario = plan.map.scenario;
  const double minutes = plan.summary.simulated ? simulated_setup_min(scenario) : scenario.setup_min;
  return {{"time", minutes > 0 ? duration_text(minutes) : ""}};
}

Fields council_fields(const PrintedPlan& plan, const BaseMap& base) {
  const Summary& summary = plan.summary;
  const Spelling spelling{duration_text, [&](double metres) { return plan.length(metres); }};
  const std::string answer =
      summary.simulated && summary.stranded_by_plan == 0
          ? simulated_answer(summary, spelling, origin_of(plan.saved.options.edited, plan.saved.options)) +
                " " + readiness_answer(summary, spelling)
          : best_case_answer(plan);
  const std::string dead_ends = dead_end_answer(summary);
  return {{"answer", dead_ends.empty() ? answer : dead_ends + " " + answer},
          {"people", summary.people ? grouped(*summary.people) : ""},
          {"vehicles", counted(summary.evacuees, "vehicle")},
          {"stranded", summary.stranded > 0 ? counted(std::max(1.0, summary.stranded), "vehicle") : ""},
          {"hazard", hazard_fields(plan, spelling)},
          {"measures", measures_fields(plan, kMostMeasuresNamed)},
          {"times", times_fields(summary)},
          {"simulated", simulation_fields(plan)},
          {"bound", bound_fields(summary)},
          {"map", overview_fields(plan, base, Audience::council)},
          {"doubts", doubts_of(plan)},
          {"assumed", assumed_fields(plan)},
          {"curve", curve_fields(plan)},
          {"tradeoff", tradeoff_fields(plan)},
          {"single_ways", single_ways_fields(plan)},
          {"readiness", readiness_fields(plan)},
          {"setup", setup_fields(plan)}};
}

}  // namespace contraflow::report
