#pragma once

#include "base/monitor.hpp"
#include "contraflow/solve.hpp"
#include "model/result.hpp"

namespace contraflow::solver {

/// As solve(), for a caller that can give its scenario up. That of a region is too large to keep twice.
Result solve_scenario(Scenario scenario, const SolveOptions& options, const Monitor& monitor);

}  // namespace contraflow::solver
