#pragma once

#include <functional>

#include "solve/engine/evaluator.hpp"

namespace contraflow::solver {

/// The scenarios in which a plan, and what it is held against, are timed. Mostly all three are one.
struct Evaluators {
  const Evaluator& before;  ///< Differs from `after` only where the plan strands people.
  const Evaluator& after;
  const Evaluator& roomiest;  ///< Gives the bound. Differs only where lanes are kept for responders.
};

/// The work that assess() has done for it.
struct Stages {
  std::function<Plan(const Monitor&)> make_plan;

  /// Each is called as soon as its outcome has times and routes. The two may run at once.
  std::function<void(const Monitor&)> follow_before;
  std::function<void(const Monitor&)> follow_after;
  double following_share = 0;  ///< Of all the work.

  bool other_levels = false;  ///< Whether plans at other levels of effort are sought too.
};

/// Makes the plan, and fills in the result's plan, times, bounds, corridors and trade-off. Whatever does not
/// need the plan is done meanwhile.
void assess(const Evaluators& evaluators, const Stages& stages, Result& result, const Workers& workers,
            const Monitor& monitor);

/// The time of a plan, which is proven from below, as is the bound: so it is the larger of the two. Throws if
/// a confirmed time falls short of the bound by more than confirming rounds, since one of them is then wrong.
double held_to_bound(double minutes, double bound_minutes, bool confirmed);

}  // namespace contraflow::solver
