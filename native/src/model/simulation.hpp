// How a simulation is run, and what comes of it.
#pragma once

#include <optional>
#include <vector>

#include "model/schedule.hpp"
#include "model/turn_graph.hpp"

namespace contraflow {

/// How one simulation is run.
struct Trial {
  /// Together they draw the drivers. The figures for a seed are those of the middle one of several draws.
  std::uint64_t seed = 1;
  std::uint32_t draw = 0;

  double informed = 0;              ///< The share that reroutes round jams from the start.
  double patience_min = kNoMinute;  ///< The mean delay after which the others do.
  double follow = 1;                ///< Of those who are told to wait for a later stage, the share that does.
  double goal = 0.9;                ///< The share whose time a search minimises.
  double refresh_s = 180;           ///< How often those who reroute hear of jams.
  double refresh_growth = 0;        ///< Or after this share of the time so far, if that is longer.
  double slice_min = 0;  ///< Above 0, a recorded run has its steps, and its traffic in slices of this length.
};

/// All that a search needs of a simulation. The times are of those who get out.
struct Score {
  /// Whether two numbers of vehicles differ by more than chance would make them.
  static bool differ(double vehicles, double others);

  /// Fewer left behind comes first, then fewer caught by the hazard, and then `tail_min`.
  bool beats(const Score& other) const;

  double vehicles = 0;
  double left_behind = 0;
  double caught = 0;
  /// The mean time of those who arrive around the trial's goal. It is steadier than the goal's own time.
  double tail_min = 0;
  double min_90 = 0;
  double min_100 = 0;
  double margin_min = kNoMinute;  ///< The least time by which any who get out are ahead of the hazard.
  std::size_t moves = 0;
  std::size_t searched = 0;  ///< The states that drivers' searches for a way have visited.
};

/// Vehicles that drove together.
struct Trip {
  NodeId home;
  std::optional<NodeId> exit;  ///< Nothing if they did not get out.
  double vehicles = 0;
  double start_min = 0;
  double end_min = 0;
  double margin_min = kNoMinute;  ///< The least time by which they were ahead of the hazard.
  std::uint32_t last_step = 0;    ///< Of its way, among the run's steps. 0 if it drove none.
};

/// One leg of a way that was driven.
struct WayStep {
  LegId leg;
  std::uint32_t before = 0;
};

/// What one leg saw. A vehicle is *queued* if it drove it at less than half the speed of an empty road.
struct LegRecord {
  double vehicles = 0;
  double last_min = 0;
  double queue_from_min = kNoMinute;
  double queue_until_min = 0;
  double most_queued = 0;
  double delay_min = 0;           ///< Summed over the queued vehicles.
  double queued_at_hazard = 0;    ///< When it reached this road.
  double limiting_until_min = 0;  ///< Until then the queue was of its own making, and not the next road's.
  /// The time that the vehicles of such a queue took to leave it; and what they would have taken with an
  /// officer at its end if there was none, or without the one who was there.
  double limiting_min = 0;
  double otherwise_min = 0;
  double busy_min = 0;             ///< The same as `limiting_min`, of all its vehicles.
  double otherwise_until_min = 0;  ///< When the last would have left.
};

/// A run that was recorded.
struct Simulation : Score {
  std::array<double, 2> range_90{};  ///< With all drivers informed, and with none losing patience.
  std::vector<Trip> trips;           ///< In the order of their ends.
  std::vector<WayStep> steps;        ///< The first stands for none.
  PerLeg<LegRecord> legs;
  std::vector<Turn> turns;  ///< Those that were taken, in the order of their nodes.
  std::vector<TrafficSpell> traffic;
};

/// When this share of those of the trips that get out have done so. Nothing if none does.
std::optional<double> minutes_to_clear(const std::vector<const Trip*>& trips, double share);

}  // namespace contraflow
