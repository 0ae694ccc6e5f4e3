#include "best_case/evaluator.hpp"

#include <cmath>
#include <numeric>

#include "base/message.hpp"
#include "base/text.hpp"
#include "best_case/explanation.hpp"

namespace contraflow::solver {
namespace {

void require_everyone(const Network& network, const Schedule& schedule) {
  const double missing = total_evacuees(network) - vehicles_out(schedule, kForever);
  if (missing > 0.01 + 1e-6 * total_evacuees(network)) {
    throw std::runtime_error(
        fmt::format("No routes were found for {} vehicles: the shelters within their reach fill up. "
                    "Give those shelters more room.",
                    grouped(std::ceil(missing))));
  }
}

void follow_steps(const SteppedEvacuation& evacuation, double step_s, Outcome& outcome) {
  std::vector<double> out(evacuation.arrivals.size());
  std::partial_sum(evacuation.arrivals.begin(), evacuation.arrivals.end(), out.begin());
  const auto step_90 = std::lower_bound(out.begin(), out.end(), (0.9 - 1e-9) * out.back()) - out.begin();
  outcome.minutes_90 = static_cast<double>(step_90) * step_s / 60;
  outcome.history = evacuation.history;
  outcome.step_s = step_s;
  outcome.out_by_step = std::move(out);
}

void follow_schedule(const Network& network, std::shared_ptr<const Schedule> schedule, Outcome& outcome) {
  require_everyone(network, *schedule);
  outcome.minutes_90 = minutes_to_clear(*schedule, 0.9);
  outcome.history = history_of(network, *schedule);
  outcome.schedule = std::move(schedule);
}

}  // namespace

Evaluator::Evaluator(const Scenario& scenario, const MethodOptions& method)
    : rounded_(method.step_s ? std::optional(in_whole_steps(scenario, *method.step_s)) : std::nullopt),
      graph(rounded_ ? *rounded_ : scenario),
      whole(graph, method.step_s),
      partial(graph, method.step_s, graph.allowance_for(method.clear_percent.value_or(100) / 100)),
      goal(partial.allowance > 0 ? partial : whole),
      problem(goal, whole) {}

void Evaluator::adopt(const Reversals& plan, Schedule schedule) const {
  const Rates rates = graph.rates_under(plan);
  for (const TimeModel* model : {&whole, &partial})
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
                 outcome.minutes = whole.measure(rates, monitor);
                 outcome.goal_minutes = goal.measure(rates, monitor);
                 outcome.roughly = !whole.step_s && whole.continuous(rates, monitor).roughly;
                 outcome.bottleneck = explain_time(goal, rates, monitor);
               },
               [&] {
                 if (!whole.step_s)
                   return follow_schedule(graph.network(), whole.shared_schedule(rates, monitor), outcome);
                 const auto& evacuation = whole.stepped(rates, monitor);
                 if (!evacuation)
                   throw InputError(phrase(
                       "In whole steps not everyone gets out before the roads close. Leave out <step>."));
                 follow_steps(*evacuation, *whole.step_s, outcome);
               }});
  // Rounding can overstate a time that is not proven; the schedule cannot.
  if (outcome.schedule != nullptr) {
    outcome.minutes = std::min(outcome.minutes, last_arrival_min(*outcome.schedule));
    outcome.goal_minutes = std::min(outcome.goal_minutes, outcome.minutes);
  }
  return outcome;
}

}  // namespace contraflow::solver
