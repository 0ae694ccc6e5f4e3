// The engine, in memory: build an evacuation, solve it, and walk the solution. It reads and writes no file.
// Units: metres, vehicles per hour, and minutes from the order to leave, unless a name says otherwise. Nodes
// and roads are numbered from 0 in the order in which they were added.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "contraflow/errors.hpp"
#include "contraflow/method.hpp"
#include "contraflow/progress.hpp"

namespace contraflow {

struct Scenario;
struct Result;

/// `ab` gives every lane of a road to the direction from a to b; `ba` is the opposite.
enum class Direction : std::uint8_t { unchanged, ab, ba };

/// A network with its people and exits. Whatever is wrong with it is reported by solve(), except for the
/// number of a node or road that does not exist, which throws InputError at once.
class Evacuation {
 public:
  /// Set members by name: later releases may add some anywhere.
  struct Node {
    double evacuees = 0;  ///< Vehicles.
    bool exit = false;
    std::optional<double> holds;  ///< The vehicles that an exit has room for. Nothing for no limit.
    double start_min = 0;         ///< When its vehicles are told to leave.
    bool signal = false;          ///< It needs the positions of this node and its neighbours.
    std::optional<std::array<double, 2>>
        position{};                      ///< Metres east and north. They tell a left turn from a right.
    std::optional<double> hazard_min{};  ///< When the danger arrives.
  };

  /// A one-way road has no lanes in one direction.
  struct Road {
    double length_m = 0;
    double time_s = 0;
    double lanes_ab = 1;
    double lanes_ba = 1;
    double lane_capacity_vph = 0;
    bool reversible = false;
    std::optional<double> hazard_min{};  ///< When the danger first reaches any part of it.
  };

  Evacuation();

  std::size_t add_node(const Node& node);
  std::size_t add_road(std::size_t a, std::size_t b, const Road& road);

  /// For that while, the road keeps only this share of its capacity.
  void close_road(std::size_t road, double factor, double start_min,
                  double end_min = std::numeric_limits<double>::infinity());

  /// Nobody may turn from one road into the other at that node. They may be the same road.
  void ban_turn(std::size_t from_road, std::size_t node, std::size_t to_road);

  /// Until that minute, lanes that are being reversed carry nothing.
  void set_setup_min(double minutes);

  /// By that minute, this percentage has set off. Give the points in order, and end at 100. Without any,
  /// everyone is ready at once.
  void add_departure_point(double minute, double percent);

  /// The share of its capacity that a reversed lane keeps: 0.7, unless this is called.
  void set_reversed_capacity(double share);

  // For the library's own jobs. Scenario is no part of the interface.
  explicit Evacuation(Scenario scenario);
  const Scenario& scenario() const { return *scenario_; }

 private:
  Scenario& own();

  std::shared_ptr<Scenario> scenario_;  ///< Copies share it until one is changed.
  std::vector<std::optional<std::array<double, 2>>> positions_;
};

/// A road, driven one way.
struct DrivenRoad {
  std::size_t road = 0;
  bool from_a = true;
};

struct SolveOptions : MethodOptions {
  // A plan of your own, to score instead of choosing one. The last two need the first.
  std::optional<std::vector<Direction>> plan;  ///< One direction for each road.
  std::vector<DrivenRoad> diversions;          ///< Nobody may enter these.
  std::vector<std::size_t> officers;           ///< The nodes at which one directs the traffic.

  bool tradeoff = false;  ///< Also look for plans at other levels of effort.
  unsigned threads = 0;   ///< 0 takes one per core. Results do not depend on it.
};

class Solution {
 public:
  /// Vehicles that share a way out.
  struct Route {
    using Step = DrivenRoad;

    /// They set off at an even rate, and never have to wait.
    struct Departure {
      double start_min = 0;
      double end_min = 0;
      double vehicles = 0;
    };

    std::size_t home = 0;
    std::size_t exit = 0;
    std::vector<Step> steps;
    std::vector<Departure> departures;
  };

  struct Level {
    double reversed_km = 0;
    int corridors = 0;
    double plan_min = 0;
  };

  struct Measure : MeasureFigures {
    std::vector<DrivenRoad>
        roads;  ///< Those of a corridor in their new direction, or the one that is barred.
    std::vector<std::size_t> nodes;  ///< Where its officers direct the traffic.
  };

  Figures figures() const;

  /// The whole plan, in the order in which to put it in place.
  std::vector<Measure> measures() const;

  /// One direction for each road.
  std::vector<Direction> plan() const;

  /// The reversed roads in connected groups, the longest first.
  std::vector<std::vector<std::size_t>> corridors() const;

  /// None with a step.
  std::vector<Route> routes() const;

  /// For each node, the vehicles that cannot get out. The times leave them out.
  std::vector<double> stranded() const;

  /// The time at growing levels of effort, from reversing nothing on.
  std::vector<Level> tradeoff() const;

  // For the library's own jobs. Result is no part of the interface.
  explicit Solution(Result result);
  const Result& result() const { return *result_; }

 private:
  std::shared_ptr<const Result> result_;
};

/// Times the evacuation and chooses the measures that shorten it. Throws InputError for a bad evacuation or
/// option, and Cancelled if `progress` says so.
Solution solve(const Evacuation& evacuation, const SolveOptions& options = {}, const Progress& progress = {});

}  // namespace contraflow
