// Where the vehicles set off from. It is the same for every plan, so that all plans meet the same drivers.
#pragma once

#include <vector>

#include "simulate/wayfinding.hpp"

namespace contraflow::simulation {

/// Where packets are larger than homes, neighbours fill them together: the vehicles of a small home drive on
/// along their usual way, unhindered, until they have met enough others. Without that, a simulation could
/// never take fewer moves than one for each home and road. Nobody gathers over a road that closes.
class Gathering {
 public:
  /// Those who set off from one node.
  struct Group {
    NodeId node;
    double vehicles = 0;
    double drive_s = 0;           ///< The longest that any of them takes to get there.
    double hazard_s = kNoSecond;  ///< The earliest that it reaches any of their homes, or their ways there.
  };

  /// `usual` are the ways through the unchanged streets. So many vehicles at most move as one `packet`.
  Gathering(const Streets& unchanged, const QuickestWays& usual, double packet);

  double packet() const { return packet_; }

  /// All that share a road on their usual way out follow each other.
  const std::vector<Group>& groups() const { return groups_; }

  /// Makes a run of the groups one of their homes: each trip is shared among those, and their ways to the
  /// group are counted.
  void share_out(const TurnGraph& graph, Simulation& run) const;

 private:
  void gather(const Streets& streets, const QuickestWays& usual, const std::vector<NodeId>& order);

  double packet_;
  std::vector<Group> groups_;
  std::vector<std::pair<LegId, double>> driven_;  ///< With their vehicles, each before the next on its way.
};

}  // namespace contraflow::simulation
