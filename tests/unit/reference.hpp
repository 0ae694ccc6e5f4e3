// Slow and obviously right: these share no code with the solvers that they check.
#pragma once

#include <functional>
#include <string>

#include "model/plan.hpp"
#include "model/schedule.hpp"

namespace contraflow::test {

/// The vehicles that can be out after that many slices of time, by a maximum flow on the full time-expanded
/// graph. Every travel time must be a whole number of slices, and so must closures. Under those, people wait
/// only at home.
double reference_vehicles_out(const Scenario& scenario, const Reversals& plan, double slice_s, int slices);

/// Empty if the schedule moves every evacuee to an exit within all capacities and closures, and nobody early;
/// else the first fault.
std::string fault_in(const Scenario& scenario, const Reversals& plan, const Schedule& schedule);

void for_every_plan(const Network& network, const std::function<void(const Reversals&)>& visit);

}  // namespace contraflow::test
