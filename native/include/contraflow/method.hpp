// How a plan is chosen, and the figures that come of it: the same for files and for a network in memory.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>

#include "contraflow/annealing_schedule.hpp"

namespace contraflow {

constexpr double kNever = std::numeric_limits<double>::infinity();

enum class Method { automatic, fhfe, annealing, none };

/// docs/commands.md describes each of these.
struct MethodOptions {
  Method method = Method::automatic;
  std::optional<double> degree_percent;
  AnnealingSchedule annealing;
  std::uint64_t seed = 1;
  std::optional<double> step_s;
  std::optional<double> max_km;
  std::optional<int> max_corridors;
  std::optional<int> max_officers;
  std::optional<int> max_barriers;
  std::optional<double> clear_percent;  ///< Nothing takes 90 for the simulation, and 100 for the best case.
  bool no_simulation = false;
  double informed_percent = 33;
  double patience_min = 30;  ///< kNever for drivers who keep to their usual way however long they queue.
  double follow_percent = 67;
};

/// One simulated evacuation. Its times are of the vehicles that get out.
struct SimulatedRun {
  double min_90 = 0;
  double min_100 = 0;
  std::array<double, 2> range_90{};  ///< With all drivers informed, and with none losing patience.
  double stranded = 0;               ///< The vehicles that do not get out.
  std::optional<double> caught;      ///< With a hazard: the vehicles that it reaches.
  /// The latest minute for the order at which it reaches none who can leave. Below 0, that is past. Nothing
  /// if it reaches no road that they take. A closure that starts later limits it too.
  std::optional<double> latest_order_min;
};

/// Real drivers, on the unchanged roads or with the plan's reversals.
struct SimulatedStage {
  SimulatedRun own;       ///< With no traffic control, but for the posts of the corridors.
  SimulatedRun directed;  ///< With the plan's officers and diversions.
  int signs = 0;          ///< The message boards of those measures.
};

struct Simulated {
  SimulatedStage baseline;
  SimulatedStage plan;
  double ready_90_min = 0;  ///< When 90% are ready to leave, however empty the roads.
};

enum class MeasureKind : std::uint8_t { reverse, divert, officer };

/// What one measure needs, and what it adds to those that are ranked before it.
struct MeasureFigures {
  MeasureKind kind = MeasureKind::reverse;
  int officers = 0;
  int barriers = 0;
  // These are nothing without a simulation.
  std::optional<double> min_90{};  ///< With this one and all before it.
  std::optional<double> saves_min{};
  std::optional<double> saves_never_min{};  ///< The same, if no driver ever lost patience.
  std::optional<double> caught{};           ///< With a hazard.
};

/// The times by which a share of the evacuees is out, when that share and not the last vehicle is the goal.
struct ClearTimes {
  double percent = 100;
  double baseline_min = 0;
  double plan_min = 0;
  double bound_min = 0;
};

/// docs/output.md describes each of these.
struct Figures {
  double evacuees = 0;
  double stranded = 0;
  double stranded_by_plan = 0;   ///< The part of `stranded` that could leave if nothing were reversed.
  double stranded_baseline = 0;  ///< The vehicles that are stranded if nothing is reversed.
  double baseline_min = 0;
  double plan_min = 0;
  double bound_min = 0;                  ///< With banned turns it can be several percent below any real plan.
  std::optional<double> responders_min;  ///< What the responders' way in costs; nothing without any.
  std::optional<double> routes_min;      ///< Nothing with a step.
  double baseline_90_min = 0;
  double plan_90_min = 0;
  std::optional<ClearTimes> clear;
  double reversed_km = 0;
  int corridors = 0;
  int corridor_ends = 0;
  int barriers = 0;  ///< Those of the corridors, and the diversions.
  int diversions = 0;
  int officers = 0;                    ///< The posts of the plan: one to an intersection.
  int baseline_officers = 0;           ///< Those of its traffic control alone.
  std::optional<Simulated> simulated;  ///< Nothing with a step, or without a simulation.
};

}  // namespace contraflow
