// Small cases for the simulator.
#pragma once

#include "networks.hpp"
#include "simulate/simulator.hpp"

namespace contraflow::test {

/// A plan without reversals needs none listed.
inline Simulation driven(const Scenario& scenario, const Trial& trial = {}, Plan plan = {},
                         double packet = 1) {
  const simulation::Streets unchanged(scenario, no_reversals(scenario.network));
  if (plan.reversals.empty()) plan.reversals = no_reversals(scenario.network);
  const simulation::PacketSources homes(unchanged, usual_ways(unchanged), packet);
  return simulation::record({simulation::Streets(scenario, plan.reversals), plan, homes}, trial);
}

inline double last_from(const Simulation& run, NodeId home) {
  double minute = 0;
  for (const Trip& trip : run.trips) minute = trip.home == home ? trip.end_min : minute;
  return minute;
}

/// Every road has one lane, which holds 133 vehicles for each minute of its drive, and no junction is in the
/// way.
struct Lanes : Sketch {
  Leg lane(NodeId from, NodeId to, double minutes, double per_minute) {
    const RoadId id = road(from, to, minutes, per_minute);
    scenario.network.roads[id].ab.lanes = 1;
    scenario.network.nodes[to].control = Control::free;
    return {id, true};
  }

  Road& road_of(Leg leg) { return scenario.network.roads[leg.road]; }
};

}  // namespace contraflow::test
