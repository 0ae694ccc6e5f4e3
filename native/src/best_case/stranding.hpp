// Who does not get out: for want of a road, because of the plan, or because a road closes first.
#pragma once

#include "best_case/evaluator.hpp"

namespace contraflow::solver {

/// Sets apart the vehicles with no way out on the unchanged roads. Throws InputError unless some are left,
/// and the exits have room for them.
void settle(Scenario& scenario);

/// The schedules that decide who is cut off, and so are the ones to report.
struct CutOffSchedules {
  Schedule before;
  Schedule after;
};

/// For roads that close for good: strands those who are too late, in `unchanged` with nothing reversed and in
/// `planned` under the plan, and counts them.
CutOffSchedules strand_the_cut_off(Scenario& unchanged, Scenario& planned, const Reversals& plan,
                                   std::optional<double> step_s, Stranding& stranding, const Workers& workers,
                                   const Monitor& monitor);

}  // namespace contraflow::solver
