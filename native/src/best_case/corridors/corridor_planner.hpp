#pragma once

#include <functional>

#include "base/workers.hpp"
#include "best_case/corridors/least_effort.hpp"

namespace contraflow::solver {

/// Plans this near to the quickest found count as equally quick. A hair under 1%, for the sake of rounded
/// figures.
constexpr double kNearlyAsQuick = 0.0099;

/// The `auto` method: of the plans that are nearly as quick as any found, one of little effort.
/// It strands nobody, and is never slower than the unchanged network.
Reversals plan_corridors(const CorridorProblem& problem, std::uint64_t seed, const Workers& workers,
                         const Monitor& monitor = {});

/// Plans for times evenly spaced between the unchanged network's and the bound, each with its estimated time.
/// Each grows out of the last. The problem remembers them, so it must always be asked with one seed.
const std::vector<TimedPlan>& levels_of_effort(const CorridorProblem& problem, std::uint64_t seed,
                                               const Monitor& monitor);

/// Whether the police can staff these reversals.
using Budget = std::function<bool(const Reversals&)>;

/// The quickest plan within the budget, from a stock that does not depend on the budget: so a larger budget
/// never gives a slower plan. `unlimited` is the plan for no budget, and none in the stock is quicker. Some
/// of the budget may stay unused.
Reversals plan_within(const CorridorProblem& problem, const Reversals& unlimited, const Budget& budget,
                      std::uint64_t seed, const Workers& workers, const Monitor& monitor = {});

}  // namespace contraflow::solver
