// Who does not get out: for want of a road, because of the plan, or because a road closes first.
#pragma once

#include <optional>
#include "base/monitor.hpp"
#include "best_case/evaluator.hpp"
#include "model/plan.hpp"
#include "model/schedule.hpp"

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

/// Whether some road closes and never opens again, so that it may cut people off.
bool may_cut_off(const Network& network);

/// How a scenario goes under a plan when roads close for good.
struct CutOff {
  Scenario scenario;  ///< Those whom the schedule leaves behind are stranded in it.
  Schedule schedule;
  double at_least = 0;  ///< The vehicles that perfect routing would leave behind too.
};

/// Every vehicle must have a way out at first.
CutOff cut_off_under(Scenario scenario, const Reversals& plan, const Monitor& monitor);

/// A scenario in which every plan has a time, and the quickest plans are those that get the most out before
/// the roads close: without the vehicles that no plan gets out, and with the roads opening again much later.
Scenario scenario_to_plan_on(Scenario scenario, const Monitor& monitor);

}  // namespace contraflow::solver
