#include "report/answer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace contraflow::report {
namespace {

constexpr double kSameShare = 0.005;

/// Getting ready sets the time if it takes this share of it.
constexpr double kMostlyGettingReady = 0.8;

/// Such as "reversing 5.1 km in 2 corridors, 1 diversion and 9 officers". Empty if the plan is.
std::string parts_of(const Summary& summary, const Spelling& spelling) {
  std::vector<std::string> parts;
  if (summary.corridors > 0)
    parts.push_back(fmt::format("{} reversed in {}", spelling.metres(1000 * summary.reversed_km),
                                counted(summary.corridors, "corridor")));
  if (summary.diversions > 0) parts.push_back(counted(summary.diversions, "diversion"));
  if (summary.officers > 0) parts.push_back(counted(summary.officers, "officer"));
  if (parts.size() < 2) return parts.empty() ? "" : parts.front();
  return fmt::format("{} and {}", fmt::join(parts.begin(), parts.end() - 1, ", "), parts.back());
}

bool readiness_sets_the_time(const Summary& summary) {
  const double ready_min = summary.simulated->ready_90_min;
  return ready_min > 0 && ready_min >= kMostlyGettingReady * summary.simulated->plan.directed.min_90;
}

}  // namespace

bool differ_in_number(const Summary& summary, double vehicles, double others) {
  return std::abs(vehicles - others) > std::max(0.5, kSameShare * (summary.evacuees + summary.stranded));
}

const char* verb_of(MeasureKind kind) {
  return kind == MeasureKind::reverse ? "Reverse" : kind == MeasureKind::divert ? "Close" : "Officer at";
}

Origin origin_of(bool edited, const MethodOptions& method) {
  const bool limited = method.max_km || method.max_corridors || method.max_officers || method.max_barriers;
  return edited ? Origin::edited : limited ? Origin::searched_within_limits : Origin::searched;
}

double whole_minutes(double minutes) { return std::max(0.0, std::ceil(minutes - 0.05)); }

std::string minutes_saved_by(const MeasureFigures& measure) {
  if (!measure.min_90 || !measure.saves_min) return {};
  return fmt::format("{:.0f}",
                     whole_minutes(*measure.min_90 + *measure.saves_min) - whole_minutes(*measure.min_90));
}

std::pair<double, double> range_of(const SimulatedRun& run) {
  return std::minmax({run.min_90, run.range_90[0], run.range_90[1]});
}

std::string simulated_answer(const Summary& summary, const Spelling& spelling, Origin origin) {
  const SimulatedRun& nothing = summary.simulated->baseline.own;
  const SimulatedRun& plan = summary.simulated->plan.directed;
  const auto time = [&](const SimulatedRun& run) { return spelling.minutes(run.min_90); };
  if (differ_in_number(summary, plan.stranded, nothing.stranded) ||
      differ_in_number(summary, plan.stranded, summary.stranded)) {
    return fmt::format(
        "With real drivers, {} cannot get out under the plan, against {} if nothing is done. Under the plan, "
        "90% of the rest are out in {}.",
        counted(plan.stranded, "vehicle"), grouped(nothing.stranded), time(plan));
  }
  const std::string parts = parts_of(summary, spelling);
  if (parts.empty()) {
    return fmt::format("With nothing done, 90% are out in {}.{}", time(nothing),
                       origin == Origin::edited ? ""
                       : origin == Origin::searched_within_limits
                           ? " The plan is empty, since no measure within your limits shortens that."
                       : readiness_sets_the_time(summary)
                           ? " The plan is empty, since no measure can make people ready sooner."
                           : " The plan is empty, since no measure that was tried shortens that.");
  }
  if (plan.min_90 < (1 - kSameTime) * nothing.min_90)
    return fmt::format("The plan cuts the time until 90% are out from {} to {}, with {}.", time(nothing),
                       time(plan), parts);
  if (plan.min_90 > (1 + kSameTime) * nothing.min_90)
    return fmt::format("The plan lengthens the time until 90% are out from {} to {}, with {}.", time(nothing),
                       time(plan), parts);
  const bool insures = plan.range_90[1] < (1 - kSameTime) * nothing.range_90[1];
  return fmt::format(
      "90% are out in {} if nothing is done, and in {} with {}.{}", time(nothing), time(plan), parts,
      insures ? fmt::format(" The plan helps only if drivers keep to their usual way: it then cuts {} to {}.",
                            spelling.minutes(nothing.range_90[1]), spelling.minutes(plan.range_90[1]))
              : " The plan saves no time.");
}

std::string readiness_answer(const Summary& summary, const Spelling& spelling) {
  if (!readiness_sets_the_time(summary)) return {};
  const bool even_without =
      summary.simulated->ready_90_min >= kMostlyGettingReady * summary.simulated->baseline.own.min_90;
  return fmt::format("{}etting ready, not the roads, sets the time: it takes {} until 90% have set off.",
                     even_without ? "G" : "With the plan, g",
                     spelling.minutes(summary.simulated->ready_90_min));
}

std::string dead_end_answer(const Summary& summary) {
  if (summary.in_dead_ends <= 0) return {};
  std::string text = fmt::format(
      "No road to open country for {}: the times count them as out in a dead end beyond the zone.",
      counted(std::max(1.0, summary.in_dead_ends), "vehicle"));
  if (summary.dead_end_overflow < 1) return text;
  return text + fmt::format(" Its roads have no room for {} of them.", grouped(summary.dead_end_overflow));
}

std::string hazard_answer(const Summary& summary, const Spelling& spelling) {
  const SimulatedRun& run = summary.simulated->plan.directed;
  if (!run.caught) return {};
  const auto number = [](double vehicles) {
    return vehicles > 0 ? counted(std::max(1.0, vehicles), "vehicle") : "nobody";
  };
  std::string text =
      fmt::format("The hazard catches {} under the plan, and {} if nothing is done.", number(*run.caught),
                  number(summary.simulated->baseline.own.caught.value_or(0)));
  if (!run.latest_order_min) return text;
  // Rounded to the safe side.
  const double latest = std::floor(*run.latest_order_min);
  return text +
         (latest >= 0
              ? fmt::format(" With the plan, the order can come {} later at most.", spelling.minutes(latest))
              : fmt::format(
                    " Even with the plan, the order must come {} sooner for all who can leave to escape it.",
                    spelling.minutes(-latest)));
}

}  // namespace contraflow::report
