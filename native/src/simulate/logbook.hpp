#pragma once

#include <vector>

#include "simulate/packets.hpp"

namespace contraflow::simulation {

/// Records a simulation for the maps and tables. It steers nothing, so a run scores the same without it.
class Logbook {
 public:
  /// A packet's time on a leg.
  struct Passage {
    double left_s = 0;
    double free_s = 0;       ///< What it would have taken alone.
    double on_leg = 0;       ///< The vehicles there as it left, itself among them.
    double takes_s = 0;      ///< The time that it took to leave, as the road or the junction allowed.
    double otherwise_s = 0;  ///< The same with an officer, or without the one who is there.
  };

  Logbook(const Streets& streets, const Trial& trial, double packet);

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
