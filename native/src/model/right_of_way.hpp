// Who goes first at each junction, and how its signals are timed. Our simulator and the export to SUMO both
// take it from here.
#pragma once

#include <cstdint>
#include <vector>
#include "model/turn_graph.hpp"

namespace contraflow {

// Second-hand, from the Highway Capacity Manual.
constexpr double kSaturationVph = 1900;  ///< What a lane passes in an hour of green.
constexpr double kLostPerPhaseS = 5;

/// No lane carries more, so a road that does has more lanes than its data says.
constexpr double kMostOfALaneVph = 2400;

/// No data gives a signal's timing, so all have a usual cycle. An officer holds each phase for longer.
constexpr double kSignalCycleS = 90;
constexpr double kOfficerCycleS = 120;

class RightOfWay {
 public:
  enum class Rule : std::uint8_t { free, priority, all_way_stop, roundabout, mini_roundabout, signal };

  /// Toward the kerb, straight on, or across the oncoming lanes.
  enum class Side : std::uint8_t { near, straight, across };

  struct Approach {
    bool minor = false;  ///< It gives way, where the rule is priority or roundabout.
    bool stops = false;
    bool inner = false;  ///< It lies within its intersection, and so never waits for green.
    /// The phase in which it has green, under a signal or an officer. An inner leg has that of the approach
    /// that leads straight into it, or else -1.
    int phase = -1;
  };

  /// The masks have a bit for each turn of the node, in their order.
  struct Conflicts {
    std::uint64_t meets = 0;         ///< Those that it crosses, or must share lanes with.
    std::uint64_t gives_way_to = 0;  ///< Those of them that go first, without an officer.
    Side side = Side::straight;
  };

  /// Nodes that one signal or one officer runs together. Approaches along one axis share a phase.
  struct Intersection {
    std::vector<NodeId> nodes;
    std::vector<LegId> approaches;
    std::vector<double> green_s;  ///< For each phase, at its everyday timing.
  };

  static constexpr std::uint32_t kNoPlace = UINT32_MAX;

  explicit RightOfWay(const TurnGraph& graph);

  /// Null where the rule is free.
  const Intersection* intersection_at(NodeId node) const {
    return rules[node] == Rule::free ? nullptr : &intersections[place_of[node]];
  }

  IdVector<NodeId, Rule> rules;
  PerLeg<Approach> approaches;
  IdVector<TurnId, Conflicts> conflicts;
  std::vector<Intersection> intersections;
  /// Among the intersections. A node whose rule is free has that of the intersection that it lies in, if any.
  IdVector<NodeId, std::uint32_t> place_of;
};

// Which lanes of an approach each turn may use.

/// A range across an approach, in lanes from the kerb. It is fractional where the data's lanes are.
struct LaneGroup {
  float first = 0;
  float last = 1;

  double width() const { return last - first; }
};

/// One at least, and as many as its capacity needs.
double lanes_of(const Way& way, const Scenario& scenario);

/// By the painted arrows where the data has them. Elsewhere through traffic has every lane, and a turn has
/// the outermost, or those that through traffic has no room for ahead.
IdVector<TurnId, LaneGroup> lane_groups_of(const TurnGraph& graph, const RightOfWay& right_of_way);

}  // namespace contraflow
