// What is listed once the plan is chosen and simulated.
#pragma once

#include "model/plan.hpp"
#include "model/result.hpp"
#include "model/simulation.hpp"

namespace contraflow::solver {

/// What the plan asks of the police: its posts, barriers and diversions, and what each measure needs of them.
/// Without a simulation it also lists the measures, with the corridors in the order of their best-case worth.
void list_duties(Result& result);

/// Gathers every home into one of a few dozen districts, by its usual way out under the plan. The largest
/// come first, and last those who cannot leave. The run must have been recorded in full.
std::vector<District> districts_of(const Scenario& scenario, const Plan& plan, const Simulation& run);

/// A neighbourhood with fewer vehicles is a cul-de-sac. California's guidance counts from 30 homes.
constexpr double kLeastPocketVehicles = 30;

/// The neighbourhoods with a single way out on the unchanged roads, the largest first. One that lies within
/// another is listed only if that other holds most of the vehicles, and would hide all the rest.
std::vector<Pocket> pockets_of(const Scenario& scenario);

}  // namespace contraflow::solver

namespace contraflow {

// Where officers stand. One intersection has one post, however many nodes it has.

/// The posts of these measures, in their order.
Staffing staff(const Network& network, const std::vector<Measure>& measures);

/// Tells each post what passes it.
void count_traffic(Staffing& staffing, const Scenario& scenario, const Reversals& plan,
                   const Simulation& run);

}  // namespace contraflow
