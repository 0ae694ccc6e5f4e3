#pragma once

#include "best_case/corridors/corridor_planner.hpp"
#include "best_case/evaluator.hpp"

namespace contraflow::solver {

struct Choice {
  Reversals plan;
  std::optional<double> degree_percent;  ///< Only FHFE has a degree.
};

/// By the method that the options name. The budget may be empty.
Choice choose_plan(const Evaluator& evaluator, const MethodOptions& method, const Budget& budget,
                   const Workers& workers, const Monitor& monitor);

/// The plan without the reversals that its own traffic leaves idle. That changes the routes, so it may take
/// several turns; the evaluator then knows those of the plan that is returned.
Reversals without_idle_roads(const Evaluator& evaluator, Reversals plan, const Budget& budget,
                             const Monitor& monitor);

/// Makes a person's plan and the roads agree, and adds what it changed to `changes`. An official plan may
/// reverse what we would not, and is scored as it stands.
void reconcile(Reversals& plan, Roads& roads, Reconciliation& changes);

}  // namespace contraflow::solver
