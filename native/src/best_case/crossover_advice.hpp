#pragma once

#include "best_case/evaluator.hpp"

namespace contraflow::solver {

/// The few of the scenario's sites for crossovers that would shorten the result's plan by much, if any would.
std::optional<CrossoverAdvice> advise_on_crossovers(const Result& result, const Workers& workers,
                                                    const Monitor& monitor);

}  // namespace contraflow::solver
