#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>
#include "contraflow/solve.hpp"
#include "model/network.hpp"

namespace contraflow {

/// One direction per road.
using Reversals = IdVector<RoadId, Direction>;

/// All that the police do. None of it needs a driver's goodwill.
struct Plan {
  Reversals reversals;
  std::vector<Leg> diversions{};   ///< A barrier stands at the start of each. In order.
  std::vector<NodeId> officers{};  ///< Each directs the intersection that this node is part of. In order.

  bool operator==(const Plan& other) const {
    return reversals == other.reversals && diversions == other.diversions && officers == other.officers;
  }
};

/// What a road offers each way.
struct Ways {
  Way ab;
  Way ba;
};

Reversals no_reversals(const Network& network);

/// The measures that the planner has marked to keep.
Plan kept_plan(const Network& network);

/// True if the road is reversible and has lanes to give to that direction. `unchanged` is always allowed.
bool allows(const Road& road, Direction direction);

Ways ways_under(const Road& road, Direction direction, double reversed_capacity);

/// Each direction with all that any plan could give it. No real road is like this; it yields the bound.
Ways ways_at_best(const Road& road, double reversed_capacity);

/// The reversed roads in connected groups, longest first.
std::vector<std::vector<RoadId>> corridors_of(const Network& network, const Reversals& plan);

/// The road as it is driven when it is reversed so.
inline Leg leg_along(RoadId road, Direction direction) { return {road, direction != Direction::ba}; }
inline Direction direction_of(Leg leg) { return leg.forward ? Direction::ab : Direction::ba; }

/// The roads at one node, as a plan has them.
struct Arms {
  bool on_corridor() const { return reversed_in + reversed_out > 0; }
  bool is_end() const { return on_corridor() && (reversed_in == 0 || reversed_out == 0); }

  /// Where reversed roads part or join, each beyond the first is a fork.
  int forks() const { return std::max(0, reversed_in - 1) + std::max(0, reversed_out - 1); }

  /// The other roads, each of which may need a barrier.
  int side_roads() const { return on_corridor() ? roads - reversed_in - reversed_out : 0; }

  int roads = 0;
  int reversed_in = 0;
  int reversed_out = 0;
};

IdVector<NodeId, Arms> arms_under(const Network& network, const Reversals& plan);

/// What a plan asks of the police.
struct Effort {
  double reversed_km = 0;
  int corridors = 0;
  int ends = 0;
  int forks = 0;
  int side_roads = 0;
  int posts = 0;  ///< The intersections that hold an end or a fork, and so must have an officer.

  // Each counts as much as this length of reversed road. An end or a fork ties up an officer, a corridor
  // needs someone in command, and a side road only a barrier. These are our judgement, not measurements.
  static constexpr double kKmPerCorridor = 0.4;
  static constexpr double kKmPerEndOrFork = 0.4;
  static constexpr double kKmPerSideRoad = 0.01;

  double total() const {
    return reversed_km + kKmPerCorridor * corridors + kKmPerEndOrFork * (ends + forks) +
           kKmPerSideRoad * side_roads;
  }
};

Effort effort_of(const Network& network, const Reversals& plan);

// A plan as a list of things to do, each of which can be left out.

struct Measure {
  MeasureKind kind = MeasureKind::reverse;
  std::vector<Leg> legs{};  ///< Those of a corridor in their new direction, or the one that is barred.
  /// Those who direct traffic. A corridor's are those who stand at its own posts.
  std::vector<NodeId> officers{};
};

/// The corridors in the order of corridors_of(), then the diversions, and then the other officers.
/// `intersections` are those of intersections_of().
std::vector<Measure> measures_of(const Network& network, const IdVector<NodeId, NodeId>& intersections,
                                 const Plan& plan);

Plan with(Plan plan, const Measure& measure);
Plan without(Plan plan, const Measure& measure);

/// Whether the planner has marked any part of it to keep.
bool is_kept(const Network& network, const Measure& measure);

/// The intersections that need someone, each by its first node: the ends and forks of the corridors, and
/// those that an officer directs.
std::vector<NodeId> posts_of(const Network& network, const IdVector<NodeId, NodeId>& intersections,
                             const Plan& plan);

}  // namespace contraflow
