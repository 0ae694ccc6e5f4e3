// What one lane passes at each kind of junction, in vehicles an hour. The figures are second-hand, from the
// Highway Capacity Manual. `against_vph` is the traffic that the lane must give way to.
#pragma once

#include "model/right_of_way.hpp"

namespace contraflow::simulation {

/// Nobody slows down for so few, and no officer gives them a phase in every cycle.
constexpr double kTrickleVph = 30;

/// While it has green and nothing in its way.
double saturation_vph(RightOfWay::Side side);

/// The share of a group's lanes that drivers use at a signal, since they do not spread evenly over them.
double lane_use(double lanes);

/// `green` is a share of the cycle.
double signal_vph(RightOfWay::Side side, double green, double against_vph);

/// At stop signs, give-way signs and unmarked junctions, and on the main road through them.
double priority_vph(const RightOfWay::Approach& approach, RightOfWay::Side side, double against_vph);

/// How much another approach to an all-way stop is in the way, from 0 to 1.
double presence_at_a_stop(double lane_vph);
double all_way_stop_vph(double others_present);

/// The mean over the lanes of an entry.
double roundabout_vph(double entry_lanes, double ring_lanes, double against_vph);

}  // namespace contraflow::simulation
