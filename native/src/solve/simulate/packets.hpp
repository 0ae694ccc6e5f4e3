#pragma once

#include <vector>

#include "model/simulation.hpp"
#include "solve/simulate/gathering.hpp"

namespace contraflow::simulation {

/// Vehicles that move as one. On a small network that is a single vehicle, or the fraction that a home has.
struct Packet {
  static constexpr std::uint32_t kNone = UINT32_MAX;

  double vehicles = 0;
  double start_s = 0;    ///< When it is ready to leave home.
  double entered_s = 0;  ///< When it came to where it is.
  double ready_s = 0;    ///< When its first vehicle reaches the end of that.
  double tail_s = 0;     ///< When its last one does.
  double margin_s = kNoSecond;
  NodeId home;
  std::uint32_t behind = kNone;
  bool follows = false;
  bool informed = false;
};

/// Everyone's, the stranded too: they would try. A home's packets follow each other, in the order of leaving.
/// They only sample a departure curve, so a *straggler* of no vehicles stands for the very last to be ready.
std::vector<Packet> packets_of(const Scenario& scenario, const Gathering& gathering, const Trial& trial);

}  // namespace contraflow::simulation
