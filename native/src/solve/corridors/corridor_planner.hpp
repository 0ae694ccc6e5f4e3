#pragma once

#include "base/workers.hpp"
#include "solve/corridors/least_effort.hpp"

namespace contraflow::solver {

/// Plans this near to the quickest found count as equally quick. A hair under 1%, for the sake of rounded
/// figures.
constexpr double kNearlyAsQuick = 0.0099;

/// The `auto` method: of the plans that are nearly as quick as any found, one of little effort.
/// It strands nobody, and is never slower than the unchanged network.
Plan plan_corridors(const CorridorProblem& problem, std::uint64_t seed, const Workers& workers,
                    const Monitor& monitor = {});

/// Plans for times evenly spaced between the unchanged network's and the bound, each with its estimated time.
/// Each grows out of the last. The problem remembers them, so it must always be asked with one seed.
const std::vector<TimedPlan>& levels_of_effort(const CorridorProblem& problem, std::uint64_t seed,
                                               const Monitor& monitor);

/// What the police can staff.
struct Budget {
  std::optional<double> max_km;
  std::optional<int> max_corridors;
  std::optional<int> max_posts{};

  bool covers(const Effort& effort) const {
    return effort.reversed_km <= max_km.value_or(kForever) &&
           effort.corridors <= max_corridors.value_or(effort.corridors) &&
           effort.posts <= max_posts.value_or(effort.posts);
  }
};

/// The quickest plan within the budget, from a stock that does not depend on the budget: so a larger budget
/// never gives a slower plan. `unlimited` is the plan for no budget, and none in the stock is quicker.
Plan plan_within(const CorridorProblem& problem, const Plan& unlimited, const Budget& budget,
                 std::uint64_t seed, const Workers& workers, const Monitor& monitor = {});

}  // namespace contraflow::solver
