#pragma once

#include "model/result.hpp"

namespace contraflow::solver {

/// Gathers every home into one of a few dozen districts, by its usual way out under the plan. The largest
/// come first, and last those who cannot leave. The run must have been recorded in full.
std::vector<District> districts_of(const Scenario& scenario, const Plan& plan, const Simulation& run);

}  // namespace contraflow::solver
