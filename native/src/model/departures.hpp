#pragma once

#include "model/schedule.hpp"

namespace contraflow {

/// The published curve that goes by this name. Empty if there is none, and the name is then a file's.
std::vector<DeparturePoint> curve_named(std::string_view name);
inline bool names_a_curve(std::string_view name) { return !curve_named(name).empty(); }

/// The curve that the simulation uses. Empty if all are ready at once.
inline std::vector<DeparturePoint> simulated_departures(const Scenario& scenario) {
  return scenario.usual_departures ? curve_named("typical") : scenario.departures;
}

/// When this share of a node's vehicles is ready, in minutes from its order.
double minute_when_ready(const std::vector<DeparturePoint>& curve, double share);

/// When this share of all the vehicles is ready in the simulation. No plan gets them out sooner. `follow` is
/// the share that waits for a later stage when told to.
double minutes_to_get_ready(const Scenario& scenario, double share, double follow);

/// The vehicles of a node that are ready to leave before that minute. Where some of its vehicles are
/// stranded, they are the last to be ready.
double ready_before(const Scenario& scenario, const Node& node, double minute);

/// When a node's vehicles set off if nothing holds them up.
std::vector<Departure> unhindered_departures(const Scenario& scenario, const Node& node);

/// The minutes at which the rate of getting ready changes anywhere, in order. None if all are ready at 0.
std::vector<double> turning_minutes(const Scenario& scenario);

}  // namespace contraflow
