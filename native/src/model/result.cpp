#include "model/result.hpp"

#include <algorithm>

#include "model/departures.hpp"

namespace contraflow {

namespace {

/// A closure comes when it comes, however late the order. So an order can wait only for as long as the last
/// vehicle on each road is ahead of its closures.
double minutes_before_closures(const Simulation& run, const Roads& roads) {
  double least = kNoMinute;
  for (LegId leg; leg < run.legs.size(); ++leg) {
    if (run.legs[leg].vehicles == 0) continue;
    for (const Closure& closure : roads[leg_of(leg).road].closures) {
      if (closure.start_min > 0 && closure.factor < 1)
        least = std::min(least, std::max(0.0, closure.start_min - run.legs[leg].last_min));
    }
  }
  return least;
}

SimulatedRun figures_of(const Simulation& run, const Scenario& scenario) {
  SimulatedRun figures{run.min_90, run.min_100, run.range_90, run.left_behind, {}, {}};
  if (scenario.has_hazard) figures.caught = run.caught;
  if (run.margin_min < kNoMinute)
    figures.latest_order_min = std::min(run.margin_min, minutes_before_closures(run, scenario.network.roads));
  return figures;
}

SimulatedStage figures_of(const Driving& driving, const Scenario& scenario) {
  return {figures_of(*driving.own, scenario), figures_of(*driving.directed, scenario)};
}

}  // namespace

double Outcome::vehicles_out(double minute) const {
  if (schedule) return contraflow::vehicles_out(*schedule, minute);
  return std::prev(out_by_minute.upper_bound(minute + 1e-9))->second;
}

Figures Result::figures() const {
  Figures figures;
  figures.evacuees = total_evacuees(scenario.network);
  figures.stranded = total_stranded(scenario.network);
  figures.stranded_by_plan = stranding.by_plan;
  figures.stranded_baseline = stranding.baseline;
  if (responders) figures.responders_min = responders->minutes;
  figures.baseline_min = before.minutes;
  figures.plan_min = after.minutes;
  figures.bound_min = bound_minutes;
  if (after.schedule) figures.routes_min = last_arrival_min(*after.schedule);
  figures.baseline_90_min = before.minutes_90;
  figures.plan_90_min = after.minutes_90;
  if (method.clear_percent.value_or(100) < 100)
    figures.clear = {*method.clear_percent, before.goal_minutes, after.goal_minutes, goal_bound_minutes};
  const Effort effort = effort_of(scenario.network, plan.reversals);
  figures.reversed_km = effort.reversed_km;
  figures.corridors = effort.corridors;
  figures.corridor_ends = effort.ends;
  figures.barriers = static_cast<int>(barriers.size() + diversions.size());
  figures.diversions = static_cast<int>(diversions.size());
  figures.officers = static_cast<int>(after.staffing.points.size());
  figures.baseline_officers = static_cast<int>(before.staffing.points.size());
  if (!after.driving) return figures;
  figures.simulated = {figures_of(*before.driving, scenario), figures_of(*after.driving, scenario),
                       minutes_to_get_ready(scenario, 0.9, method.follow_percent / 100)};
  figures.simulated->baseline.signs = figures.diversions;
  figures.simulated->plan.signs = figures.diversions + effort.ends;
  return figures;
}

}  // namespace contraflow
