// Who drives: where they set off, in what packets, when, and with how much patience.
#pragma once

#include <vector>
#include "model/simulation.hpp"
#include "simulate/wayfinding.hpp"

namespace contraflow::simulation {

// Where the vehicles set off from. It is the same for every plan, so that all plans meet the same drivers.

/// Where packets are larger than homes, neighbours fill them together: the vehicles of a small home drive on
/// along their usual way, unhindered, until they have met enough others. Without that, a simulation could
/// never take fewer moves than one for each home and road. Nobody gathers over a road that closes.
class PacketSources {
 public:
  /// Those who set off from one node.
  struct Group {
    NodeId node;
    double vehicles = 0;
    double drive_s = 0;           ///< The longest that any of them takes to get there.
    double hazard_s = kNoSecond;  ///< The earliest that it reaches any of their homes, or their ways there.
  };

  /// `usual` are the ways through the unchanged streets. So many vehicles at most move as one `packet`.
  PacketSources(const Streets& unchanged, const RouteTree& usual, double packet);

  double packet() const { return packet_; }

  /// All that share a road on their usual way out follow each other.
  const std::vector<Group>& groups() const { return groups_; }

  /// Makes a run of the groups one of their homes: each trip is shared among those, and their ways to the
  /// group are counted.
  void share_out(const TurnGraph& graph, Simulation& run) const;

 private:
  void gather(const Streets& streets, const RouteTree& usual, const std::vector<NodeId>& order);

  double packet_;
  std::vector<Group> groups_;
  std::vector<std::pair<LegId, double>> driven_;  ///< With their vehicles, each before the next on its way.
};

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
Drivers draw_drivers(const Scenario& scenario, const PacketSources& sources, const Trial& trial);

}  // namespace contraflow::simulation
