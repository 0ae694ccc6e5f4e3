// The roads as a driver meets them under one plan: the directions that are open, and the turns between them.
// This is the one place where bans become allowed turns. The flows and the simulation both build on it.
#pragma once

#include <array>
#include <vector>
#include "model/plan.hpp"
#include "model/schedule.hpp"

namespace contraflow {

/// A leg as a dense index: two for each road.
using LegId = Id<struct LegTag>;
using TurnId = Id<struct TurnTag>;

inline LegId id_of(Leg leg) { return LegId(2 * std::size_t{leg.road} + (leg.forward ? 0 : 1)); }
inline Leg leg_of(LegId id) { return {RoadId(id / 2), id % 2 == 0}; }
inline LegId opposite_of(LegId leg) { return LegId(leg ^ 1U); }

template <typename Value>
using PerLeg = IdVector<LegId, Value>;

/// The scenario must outlive it.
class TurnGraph {
 public:
  struct Movement {
    LegId in;
    LegId out;

    bool turns_round() const { return in / 2 == out / 2; }
  };

  TurnGraph(const Scenario& scenario, const Reversals& plan) : TurnGraph(scenario, &plan) {}

  /// With every leg open that some plan could open. The bound needs all the turns between those.
  static TurnGraph at_best(const Scenario& scenario) { return {scenario, nullptr}; }

  const Scenario& scenario() const { return scenario_; }
  const Network& network() const { return scenario_.network; }

  NodeId end_of(LegId leg) const { return ends_[leg]; }
  NodeId start_of(LegId leg) const { return ends_[opposite_of(leg)]; }
  const Road& road_of(LegId leg) const { return network().roads[leg_of(leg).road]; }

  /// A road that starts and ends at one node is never open.
  bool is_open(LegId leg) const { return ways[leg].capacity_vph > 0; }

  /// What the leg has if nothing is reversed.
  const Way& usual_way_of(LegId leg) const { return leg % 2 == 0 ? road_of(leg).ab : road_of(leg).ba; }
  bool is_widened(LegId leg) const { return ways[leg].capacity_vph > usual_way_of(leg).capacity_vph; }

  /// The legs that start at a node, open or not. Each one's opposite ends there.
  const std::vector<LegId>& arms_of(NodeId node) const { return arms_[node]; }

  /// The allowed turns, of which an exit without a limit has none.
  IdRange<TurnId> turns_at(NodeId node) const { return {first_at_[node], first_at_[NodeId(node + 1)]}; }
  IdRange<TurnId> turns_from(LegId leg) const { return from_[leg]; }
  /// Whether a ban there forbids a turn that could otherwise be made.
  bool has_ban(NodeId node) const { return has_ban_[node] != 0; }

  std::optional<TurnId> turn_between(LegId in, LegId out) const {
    for (const TurnId turn : from_[in]) {
      if (movements[turn].out == out) return turn;
    }
    return std::nullopt;
  }

  PerLeg<Way> ways;
  IdVector<TurnId, Movement> movements;

 private:
  TurnGraph(const Scenario& scenario, const Reversals* plan);

  const Scenario& scenario_;
  PerLeg<NodeId> ends_;
  IdVector<NodeId, std::vector<LegId>> arms_;
  IdVector<NodeId, TurnId> first_at_;
  PerLeg<IdRange<TurnId>> from_;
  IdVector<NodeId, std::uint8_t> has_ban_;
};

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

/// Whether the turn leads within 35 degrees of straight back.
bool doubles_back(const Network& network, Leg in, Leg out);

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
