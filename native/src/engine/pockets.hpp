#pragma once

#include "model/result.hpp"

namespace contraflow::solver {

/// A neighbourhood with fewer vehicles is a cul-de-sac. California's guidance counts from 30 homes.
constexpr double kLeastPocketVehicles = 30;

/// The neighbourhoods with a single way out on the unchanged roads, the largest first. One that lies within
/// another is listed only if that other holds most of the vehicles, and would hide all the rest.
std::vector<Pocket> pockets_of(const Scenario& scenario);

}  // namespace contraflow::solver
