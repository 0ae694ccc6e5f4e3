#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "base/ids.hpp"
#include "contraflow/solve.hpp"
#include "model/turn_lanes.hpp"

namespace contraflow {

/// A minute that never comes.
constexpr double kNoMinute = std::numeric_limits<double>::infinity();

/// The length of lane that a vehicle takes up in a queue.
constexpr double kQueuedVehicleM = 7.5;

/// The sign that drivers meet at the end of a way.
enum class Yield : std::uint8_t { none, give_way, stop };

/// What governs a junction.
enum class Control : std::uint8_t {
  unknown,   ///< The signs on its roads do, or else their standing.
  free,      ///< Nothing: streams merge, or pass over each other.
  give_way,  ///< The lesser roads give way.
  stop,      ///< The lesser roads stop.
  all_way_stop,
  signal,
  assumed_signal,  ///< The data has no signals at all, and main roads meet here.
  mini_roundabout
};

/// One direction of a road. A direction that nobody may drive has no lanes and no capacity, but keeps
/// a travel time: lanes that are reversed into it take that long.
struct Way {
  double time_s = 0;
  double lanes = 0;
  double capacity_vph = 0;
  bool responders = false;  ///< They drive this way, so a reversal leaves them a lane.
  Yield yield = Yield::none;
  bool kept_barrier = false;  ///< The planner wants a diversion at its start in any plan.
  TurnLanes turn_lanes{};     ///< At the junction that it leads to.
};

/// For a while, a road keeps only a share of its capacity. That holds for every vehicle that would be on it
/// during that while. What lasts for the whole run is in the road's capacity already.
struct Closure {
  static constexpr double kForGood = std::numeric_limits<double>::infinity();

  double factor = 0;
  double start_min = 0;
  double end_min = kForGood;
};

inline bool lasts(const Closure& closure) {
  return closure.start_min == 0 && closure.end_min == Closure::kForGood;
}

/// A stretch between two nodes, drawn from a (`from`) to b (`to`).
struct Road {
  NodeId from;
  NodeId to;
  double length_m = 0;
  Way ab;
  Way ba;
  /// The way that it points as it leaves a, and as it leaves b, in radians anticlockwise from the east.
  std::array<double, 2> bearings{};
  bool reversible = false;
  bool roundabout = false;
  bool tunnel = false;
  bool lanes_assumed = false;  ///< The lanes come from the road profile, not from the data.
  bool speed_assumed = false;
  bool capacity_assumed = false;  ///< Set by the readers of raw data, for the losses at junctions.
  double homes = 1;               ///< How densely people live along it, against a residential street.
  double keep_lanes = 0;          ///< Lanes that a reversal leaves in the old direction.
  /// Above 0 for a gap in a median, which has no lanes of its own: a plan may open it, one way, for this
  /// many.
  double crossover_vph = 0;
  double hazard_min = kNoMinute;  ///< When the danger first reaches any part of it.
  std::optional<Direction> kept;  ///< The planner wants it so in any plan.
  /// For a road that the planner has closed: the capacities from a, from b and of a crossover that it had.
  std::optional<std::array<double, 3>> if_open;
  std::vector<Closure> closures;  ///< Where they overlap, the least factor holds.
  std::string source_id;
  std::string name;
  std::string road_class;
};

struct Node {
  double evacuees = 0;  ///< Vehicles that start here and can leave.
  double stranded = 0;  ///< Vehicles that start here and have no way out.
  bool exit = false;
  std::optional<double> holds;  ///< Vehicles that may wait here or, at an exit, end here.
  double start_min = 0;         ///< When its vehicles are told to leave.
  bool outside = false;         ///< Responders may come from here, as they may from an exit without a limit.
  /// At an exit into a dead end, which is only for those with no other way: the vehicles that fit beyond it.
  std::optional<double> dead_end_room;
  bool needs_responders = false;
  bool kept_officer = false;  ///< The planner wants one here in any plan.
  Control control = Control::unknown;
  double hazard_min = kNoMinute;
  std::string source_id;
  std::string district;  ///< The name of the agency's own evacuation zone. Empty if there is none.
};

/// A road, driven one way.
struct Leg {
  RoadId road;
  bool forward = true;  ///< From a to b.

  Leg back() const { return {road, !forward}; }
  bool operator<(Leg other) const {
    return std::pair(road, !forward) < std::pair(other.road, !other.forward);
  }
  bool operator==(Leg other) const { return road == other.road && forward == other.forward; }
};

/// As files give it: the road's number from 1, with a minus from b to a.
inline std::int64_t number_of(Leg leg) { return (leg.forward ? 1 : -1) * (std::int64_t{leg.road} + 1); }

/// Nobody may drive from one leg straight into the other, with the plan or without it. The two meet at a
/// node, and may be one road both ways.
struct BannedTurn {
  /// A reason that starts so marks a ban that no data states. The engine lifts it if it would strand anyone.
  static constexpr std::string_view kInferred = "inferred";

  bool is_inferred() const { return reason.compare(0, kInferred.size(), kInferred) == 0; }

  Leg from;
  Leg to;
  std::string reason;
};

using Nodes = IdVector<NodeId, Node>;
using Roads = IdVector<RoadId, Road>;

struct Network {
  Nodes nodes;
  Roads roads;
  std::vector<BannedTurn> banned_turns{};
};

inline NodeId end_of(const Network& network, Leg leg) {
  return leg.forward ? network.roads[leg.road].to : network.roads[leg.road].from;
}

inline NodeId start_of(const Network& network, Leg leg) { return end_of(network, leg.back()); }

/// The share of a node's vehicles that has set off, or would if the roads had room, so long after its order.
struct DeparturePoint {
  double minute = 0;
  double share = 0;
};

/// A lane that is reversed carries this share of its usual traffic: in practice, reversing both inbound lanes
/// of a four-lane freeway added about 67%, and one lane about 30%.
constexpr double kUsualReversedCapacity = 0.7;

/// The time that police usually need to get to their posts, and to clear the lanes that they reverse.
constexpr double kUsualSetupMin = 30;

/// A place where a crossover could be built, between the two carriageways of a divided road.
struct CrossoverSite {
  std::array<RoadId, 2> roads;     ///< No road is part of two sites.
  std::array<double, 2> shares{};  ///< How far along each, from a to b, above 0 and below 1.
  Road crossover;                  ///< What it would be, but for its nodes.
};

/// A network with its people and exits in place, and the rule for reversing its roads.
struct Scenario {
  Network network;
  double reversed_capacity =
      kUsualReversedCapacity;  ///< The share of its capacity that a reversed lane keeps.
  /// Even between the points. Neither column falls; the first minute is 0 and the last share 1. Empty if all
  /// are ready at once.
  std::vector<DeparturePoint> departures{};

  double setup_min =
      0;  ///< Until then no measure is in force, and lanes that are being reversed carry nothing.

  // Where a map's user gives neither of those, the best case keeps the paper's assumptions, and the
  // simulation takes what is usual.
  bool usual_departures = false;
  bool usual_setup = false;

  bool drive_on_left = false;
  double capacity_factor =
      1;  ///< The weather's. It is in the roads' capacities already, but slows junctions too.
  bool has_hazard = false;                       ///< One was given, though it may reach no road.
  std::vector<CrossoverSite> crossover_sites{};  ///< No plan counts on them. The engine may suggest some.
};

/// Limits on input values, which keep the solvers' 64-bit sums from overflowing.
constexpr double kMaxCapacityVph = 1e7;
constexpr double kMinCapacityVph = 0.1;
constexpr double kMaxTravelTimeS = 1e6;
constexpr double kMaxVehicles = 1e8;
constexpr double kMaxMinute = 1e5;

inline double simulated_setup_min(const Scenario& scenario) {
  return scenario.usual_setup ? kUsualSetupMin : scenario.setup_min;
}

bool is_ramp(const Road& road);

double total_evacuees(const Network& network);
double total_stranded(const Network& network);

/// Multiplies a road's capacity for the whole run.
void scale_capacity(Road& road, double factor);

/// Cuts a road in two at a node, this share of the way from a to b. The road keeps the first part, and the
/// second becomes the last road. Bans follow, and turning round at the new node is banned if it is at both
/// ends.
void split_road(Network& network, RoadId id, NodeId middle, double share);

/// Throws InputError, with the node or road, for whatever the solvers cannot take. Messages call a node or a
/// road by its `source_id`, or else by its index.
void validate(const Scenario& scenario);

}  // namespace contraflow
