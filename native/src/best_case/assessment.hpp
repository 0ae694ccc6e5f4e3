#pragma once

#include "best_case/evaluator.hpp"

namespace contraflow::solver {

/// The scenarios in which a plan, and what it is held against, are timed. Mostly all three are one.
struct Evaluators {
  const Evaluator& before;  ///< Differs from `after` only where the plan strands people.
  const Evaluator& after;
  const Evaluator& roomiest;  ///< Gives the bound. Differs only where lanes are kept for responders.
};

/// Fills in the times, bounds, corridors and trade-off of the result's reversals. `other_levels` says whether
/// plans at other levels of effort are sought too.
void assess(const Evaluators& evaluators, bool other_levels, Result& result, const Workers& workers,
            const Monitor& monitor);

/// The part of that which does not rest on the plan. The evaluator remembers it.
void assess_in_advance(const Evaluator& evaluator, bool other_levels, std::uint64_t seed,
                       const Monitor& monitor);

/// The time of a plan, which is proven from below, as is the bound: so it is the larger of the two. Throws if
/// a confirmed time falls short of the bound by more than confirming rounds, since one of them is then wrong.
double held_to_bound(double minutes, double bound_minutes, bool confirmed);

}  // namespace contraflow::solver
