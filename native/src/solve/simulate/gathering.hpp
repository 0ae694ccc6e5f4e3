// Where packets are larger than homes, neighbours fill them together. Without that, a simulation could never
// take fewer moves than one for each home and road.
#pragma once

#include <vector>

#include "solve/simulate/wayfinding.hpp"

namespace contraflow::simulation {

/// The vehicles of a small home drive on, unhindered, until they have met enough others. They do so only as
/// far as every kind of driver would take the same way, and never over a road that closes.
class Gathering {
 public:
  /// Those who set off from one node.
  struct Group {
    double vehicles = 0;
    double drive_s = 0;           ///< The longest that any of them takes to get there.
    double hazard_s = kNoSecond;  ///< The earliest that it reaches any of their homes, or their ways there.
  };

  Gathering(const Streets& streets, const QuickestWays& usual, const Guide& guide, double packet);

  const Group& at(NodeId node) const { return groups_[node]; }

  /// Makes a run of the groups one of their homes: each trip is shared among those, and their ways to the
  /// group are counted.
  void share_out(Simulation& run) const;

 private:
  const Streets& streets_;
  IdVector<NodeId, Group> groups_;
  IdVector<NodeId, LegId> onward_;                ///< By which its vehicles go on to gather, or kStayHere.
  std::vector<std::pair<LegId, double>> driven_;  ///< With their vehicles, each before the next on its way.
};

}  // namespace contraflow::simulation
