#include "best_case/evaluator.hpp"

#include "paper/paper.hpp"

namespace contraflow::solver {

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
  }
  return outcome;
}

}  // namespace contraflow::solver
