// What is kept of a run: always its score, and on request every trip, turn and queue.
#pragma once

#include <vector>
#include "model/simulation.hpp"
#include "simulate/demand.hpp"

namespace contraflow::simulation {

/// Adds the ends of trips up to a score.
class Scorer {
 public:
  Scorer(double vehicles, std::size_t packets, double goal);

  void add(const Trip& trip, double now_s);

  /// The best that the run can still come to, if all who are not yet out arrived at once.
  Score best_possible(double now_s) const;

  Score close() &&;

 private:
  /// The vehicles of the tail among those who arrive after `before` and up to `after`, of `all`.
  double in_tail(double before, double after, double all) const;

  double tail_from_;
  double tail_to_;
  Score score_;
  std::vector<std::pair<double, double>> arrivals_;  ///< Minutes and vehicles.
  double out_ = 0;
  double tail_so_far_s_ = 0;  ///< Summed over its vehicles.
};

/// Records a simulation for the maps and tables. It steers nothing, so a run scores the same without it.
class Recorder {
 public:
  /// A packet's time on a leg.
  struct Passage {
    double left_s = 0;
    double free_s = 0;       ///< What it would have taken alone.
    double on_leg = 0;       ///< The vehicles there as it left, itself among them.
    double takes_s = 0;      ///< The time that it took to leave, as the road or the junction allowed.
    double otherwise_s = 0;  ///< The same with an officer, or without the one who is there.
  };

  Recorder(const Streets& streets, const Trial& trial, double packet);

  void enter(std::uint32_t packet, LegId leg, double vehicles, double now_s);
  void block(Place place) { blocked_[place] = true; }
  void leave(const Packet& packet, LegId leg, const Passage& passage);
  void turn(TurnId turn, double vehicles, double now_s);
  void end(std::uint32_t packet, Trip trip);

  Simulation close(const Score& score) &&;

 private:
  struct Slice {
    float entered = 0;
    float queued = 0;  ///< Vehicles, as a mean over the slice.
  };

  Slice& slice_at(LegId leg, double second);
  void list_traffic();

  const Streets& streets_;
  Simulation run_;
  double packet_;
  double slice_s_;
  std::vector<bool> blocked_;  ///< The first packet of each place has had to wait for room ahead.
  PerLeg<std::vector<Slice>> slices_;
  std::vector<std::uint32_t> last_steps_;    ///< Of each packet.
  IdVector<TurnId, std::uint32_t> turn_at_;  ///< From 1, among the run's turns.
};

}  // namespace contraflow::simulation
