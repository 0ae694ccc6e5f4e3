// Drives everyone out, through queues that fill the roads and block those behind. A run changes nothing that
// it is given, so any number may go on at once.
#pragma once

#include "base/monitor.hpp"
#include "model/simulation.hpp"
#include "simulate/demand.hpp"

namespace contraflow::simulation {

/// A plan, made ready to be driven on. Its streets must be those of its reversals.
struct SimulationInput {
  const Streets& streets;
  const Plan& plan;
  const PacketSources& homes;
};

/// Records nothing.
Score score(const SimulationInput& setting, const Trial& trial, const Monitor& monitor = {});

/// The same, but it is stopped as soon as it cannot beat the rival. It then gives the best that it could
/// still have come to, and no `min_90`.
Score race(const SimulationInput& setting, const Trial& trial, const Score& rival,
           const Monitor& monitor = {});

/// The same run, with every trip, turn and queue.
Simulation record(const SimulationInput& setting, const Trial& trial, const Monitor& monitor = {});

}  // namespace contraflow::simulation
