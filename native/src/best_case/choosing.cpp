#include "best_case/evaluator.hpp"

#include "best_case/corridors/corridor_planner.hpp"
#include "paper/paper.hpp"

namespace contraflow::solver {
namespace {

Reversals plan_of_little_effort(const CorridorProblem& problem, const MethodOptions& method,
                                const Budget& budget, const Workers& workers, const Monitor& monitor) {
  if (!budget) return plan_corridors(problem, method.seed, workers, monitor);
  const Reversals unlimited = plan_corridors(problem, method.seed, workers, monitor.part("", 0, 0.4));
  return plan_within(problem, unlimited, budget, method.seed, workers, monitor.part("", 0.4, 1));
}

}  // namespace

Choice choose_plan(const Evaluator& evaluator, const MethodOptions& method, const Budget& budget,
                   const Workers& workers, const Monitor& monitor) {
  switch (method.method) {
    case Method::none:
      return {no_reversals(evaluator.graph.network()), {}};
    case Method::fhfe: {
      FhfeResult result = plan_by_fhfe(evaluator.goal, method.degree_percent, workers, monitor);
      return {std::move(result.plan), result.degree};
    }
    case Method::annealing:
      return {plan_by_annealing(evaluator.goal, method.annealing, method.seed, workers, monitor).plan, {}};
    case Method::automatic:
      break;
  }
  return {plan_of_little_effort(evaluator.problem, method, budget, workers, monitor), {}};
}

Reversals without_idle_roads(const Evaluator& evaluator, Reversals plan, const Budget& budget,
                             const Monitor& monitor) {
  const CorridorTuning& tuning = evaluator.graph.tuning.corridors;
  const Network& network = evaluator.graph.network();
  const std::size_t reschedules = std::min(tuning.most_reschedules, tuning.roads_to_reschedule / plan.size());
  for (std::size_t turn = 0; plan != no_reversals(network); ++turn) {
    const Rates rates = evaluator.graph.rates_under(plan);
    if (!evaluator.goal.clears(rates, monitor) || !evaluator.whole.clears(rates, monitor)) break;
    const bool last = turn == reschedules;
    const FlowHistory traffic = evaluator.whole.history(plan, monitor);
    Reversals used = plan;
    Reversals whole_stretches = plan;
    for (RoadId id; id < plan.size(); ++id) {
      const double vehicles = plan[id] == Direction::ab ? traffic[id].ab : traffic[id].ba;
      if (plan[id] == Direction::unchanged || vehicles >= tuning.idle_vehicles) continue;
      if (vehicles == 0) used[id] = Direction::unchanged;
      for (const Leg leg : evaluator.problem.stretches.around(id))
        whole_stretches[leg.road] = Direction::unchanged;
    }
    if (whole_stretches == plan) break;
    // Where the rest of a stretch is needed, only the roads that nobody drives go.
    const bool as_quick =
        !last &&
        evaluator.whole.estimate(whole_stretches) <= (1 + kNearlyAsQuick) * evaluator.whole.estimate(plan) &&
        evaluator.goal.estimate(whole_stretches) <= (1 + kNearlyAsQuick) * evaluator.goal.estimate(plan);
    Reversals fewer = as_quick ? std::move(whole_stretches) : std::move(used);
    if (fewer == plan || (budget && !budget(fewer))) break;
    if (last && evaluator.whole.is_continuous())
      evaluator.adopt(fewer, evaluator.whole.schedule(rates, monitor));
    plan = std::move(fewer);
    if (last) break;
  }
  return plan;
}

void reconcile(Reversals& plan, Roads& roads, Reconciliation& changes) {
  for (RoadId id; id < plan.size(); ++id) {
    if (allows(roads[id], plan[id])) continue;
    Road marked = roads[id];
    marked.reversible = true;
    if (allows(marked, plan[id])) {
      roads[id] = marked;
      changes.made_reversible.push_back(id);
    } else {
      plan[id] = Direction::unchanged;
      changes.left_unchanged.push_back(id);
    }
  }
}

}  // namespace contraflow::solver
