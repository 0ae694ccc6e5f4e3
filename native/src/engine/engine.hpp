#pragma once

#include "base/monitor.hpp"
#include "contraflow/solve.hpp"
#include "model/result.hpp"

namespace contraflow::solver {

/// As solve(), for a caller that can give its scenario up. That of a region is too large to keep twice. A
/// plan that is `given` is scored, and the options' own is not read.
Result solve_scenario(Scenario scenario, const SolveOptions& options, std::optional<Plan> given,
                      const Monitor& monitor);

}  // namespace contraflow::solver
