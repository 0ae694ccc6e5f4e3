#pragma once

#include <vector>

#include "model/simulation.hpp"
#include "simulate/gathering.hpp"

namespace contraflow::simulation {

/// Vehicles that move as one. On a small network that is a single vehicle, or the fraction that a home has.
/// The moves of a run are bound by memory, so it holds only what each of them needs.
struct Packet {
  static constexpr std::uint32_t kNone = UINT32_MAX;

  double vehicles = 0;
  float entered_s = 0;  ///< When it came to where it is.
  float ready_s = 0;    ///< When its first vehicle reaches the end of that.
  float tail_s = 0;     ///< When its last one does.
  /// If it is still there then, it is later than its patience allows, and reroutes from then on.
  float impatient_s = 0;
  std::uint32_t behind = kNone;
  bool diverted = false;  ///< It has met a barrier, and so knows of them all.
};

/// The rest of what is known of a packet.
struct Origin {
  NodeId home;
  float start_s = 0;           ///< When it is ready to leave.
  bool is_last = false;        ///< Of its home.
  float margin_s = kNoSecond;  ///< The least time by which it has been ahead of the hazard.
};

struct Drivers {
  std::vector<Packet> packets;
  std::vector<Origin> origins;
  double first_order_s = 0;
};

/// Draws everyone's, the stranded too: they would try. A home's packets follow each other, in the order of
/// leaving. The draw rests on the seed and the homes, and on nothing in a plan.
///
/// It is stratified: the homes behind any one road get very nearly the right mix of early and late, and of
/// informed, impatient and patient drivers. Independent draws would move a time by several percent.
Drivers draw_drivers(const Scenario& scenario, const Gathering& gathering, const Trial& trial);

}  // namespace contraflow::simulation
