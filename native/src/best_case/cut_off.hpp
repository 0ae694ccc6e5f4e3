#pragma once

#include <optional>

#include "base/monitor.hpp"
#include "model/plan.hpp"
#include "model/schedule.hpp"

namespace contraflow::solver {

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
