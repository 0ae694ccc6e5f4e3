#include "best_case/evaluator.hpp"

#include <algorithm>
#include <set>

#include "paper/paper.hpp"

namespace contraflow::solver {
namespace {

/// A road counts as a bottleneck if its traffic would fill it for this share of the evacuation.
constexpr double kBusyShare = 0.5;

/// Where departures or closures decide, no cut explains the time, yet full roads may still lengthen it.
void take_the_busiest_roads(const Scenario& scenario, const Reversals& plan, Outcome& outcome) {
  std::vector<std::pair<double, Leg>> busy;
  for (RoadId id; id < plan.size(); ++id) {
    const Ways ways = ways_under(scenario.network.roads[id], plan[id], scenario.reversed_capacity);
    for (const bool forward : {true, false}) {
      const double vehicles = forward ? outcome.history[id].ab : outcome.history[id].ba;
      const double minutes = vehicles > 0 ? 60 * vehicles / (forward ? ways.ab : ways.ba).capacity_vph : 0;
      if (minutes > kBusyShare * outcome.minutes) busy.emplace_back(-minutes, Leg{id, forward});
    }
  }
  if (busy.empty()) return;
  std::sort(busy.begin(), busy.end());
  Bottleneck& bottleneck = outcome.bottleneck = {};
  bottleneck.by_timing = true;
  for (const auto& each : busy) bottleneck.legs.push_back(each.second);
  const std::set<Leg> legs(bottleneck.legs.begin(), bottleneck.legs.end());
  for (const Route& route : *outcome.schedule) {
    if (std::none_of(route.legs.begin(), route.legs.end(), [&](Leg leg) { return legs.count(leg) > 0; }))
      continue;
    if (bottleneck.behind.empty() || bottleneck.behind.back() != route.home)
      bottleneck.behind.push_back(route.home);
    for (const Departure& departure : route.departures) bottleneck.vehicles += departure.vehicles;
  }
}

}  // namespace

Evaluator::Evaluator(const Scenario& scenario, const MethodOptions& method)
    : rounded_(method.step_s ? std::optional(in_whole_steps(scenario, *method.step_s)) : std::nullopt),
      graph(rounded_ ? *rounded_ : scenario),
      whole_(method.step_s ? std::make_unique<SteppedModel>(graph, *method.step_s)
                           : std::make_unique<TimeModel>(graph)),
      partial_(graph, graph.allowance_for(method.clear_percent.value_or(100) / 100)),
      problem(goal, whole) {}

void Evaluator::adopt(const Reversals& plan, Schedule schedule) const {
  const Rates rates = graph.rates_under(plan);
  for (const TimeModel* model : {&whole, &partial_})
    model->cap(rates, last_arrival_min(schedule) * kTicksPerMinute);
  whole.adopt(rates, std::move(schedule));
}

Outcome Evaluator::outcome_of(const Reversals& plan, const Workers& workers, const Monitor& monitor) const {
  const Rates rates = graph.rates_under(plan);
  if (vehicles_without_room(graph, rates) > 0)
    throw InputError(
        "Under this plan the exits that people can reach have too little room. Reverse fewer roads.");
  Outcome outcome;
  workers.run({[&] {
                 outcome.minutes = whole.minutes_under(rates, monitor);
                 outcome.goal_minutes = goal.minutes_under(rates, monitor);
                 outcome.roughly = whole.is_continuous() && whole.continuous(rates, monitor).roughly;
                 outcome.bottleneck = explain_time(goal, rates, monitor);
               },
               [&] { whole.describe(rates, outcome, monitor); }});
  // Rounding can overstate a time that is not proven; the schedule cannot.
  if (outcome.schedule != nullptr) {
    outcome.minutes = std::min(outcome.minutes, last_arrival_min(*outcome.schedule));
    outcome.goal_minutes = std::min(outcome.goal_minutes, outcome.minutes);
    if (outcome.bottleneck.legs.empty()) take_the_busiest_roads(graph.scenario(), plan, outcome);
  }
  return outcome;
}

}  // namespace contraflow::solver
