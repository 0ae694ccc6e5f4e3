#pragma once

#include <array>
#include <vector>

#include "model/schedule.hpp"

namespace contraflow {

/// The vehicles that pass a node from one road to another.
struct Turn {
  Leg in;
  Leg out;
  double vehicles = 0;
  double first_min = 0;
  double last_min = 0;
};

/// The way that a leg points as it sets out, in radians anticlockwise.
inline double bearing_of(const Network& network, Leg leg) {
  return network.roads[leg.road].bearings[leg.forward ? 0 : 1];
}

/// From 0 for the sharpest turn to the right, through half a circle for straight on, to a whole one.
double leftness(const Network& network, Leg in, Leg out);

/// Whether two turns at one node, from and to different roads, cross.
bool cross(const Network& network, const Turn& a, const Turn& b, bool drive_on_left = false);

/// What each of its lanes carries.
double lane_vph(const Road& road);

/// Where two streams meet with nobody to direct them, the one from the road of lower standing gives way.
/// That goes by what a lane carries, and a roundabout stands above all.
int standing_of(const Road& road);

/// A post: an intersection that needs an officer.
struct ControlPoint {
  NodeId node;                ///< Where the officer is needed most.
  std::vector<NodeId> nodes;  ///< All those of the intersection.
  double vehicles = 0;        ///< Those that pass them or end there, each counted once.
  bool corridor_forks = false;
  bool corridor_starts = false;
  bool corridor_ends = false;
  bool directs = false;  ///< The officer runs the junction, in place of its signals or signs.
  bool merge = false;
  bool crossing = false;
  double held_up = 0;       ///< The vehicles that would still be queuing at the end if nobody directed it.
  double arriving = 0;      ///< The vehicles whose exit this is.
  std::vector<Turn> turns;  ///< The busiest first.
};

struct Staffing {
  std::vector<ControlPoint> points;  ///< In the order of their measures.
  std::vector<NodeId> hairpins;      ///< Where many must double back to enter or leave a reversed road.
};

}  // namespace contraflow
