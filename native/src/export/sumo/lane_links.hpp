#pragma once

#include <vector>

namespace contraflow::sumo {

/// A way on from the end of a road.
struct Branch {
  int lanes = 1;
  int from_lanes = 1;   ///< So many lanes of the approach may be used for it.
  double leftness = 0;  ///< As leftness() gives it.
  int first_lane = 0;   ///< Of those that it may use, counted from the right.
};

/// Lanes count from the right.
struct LaneLink {
  std::size_t branch = 0;
  int from_lane = 0;
  int to_lane = 0;
};

/// Every branch gets a link. The side branches get their lanes on their own side. The one that may use the
/// most, or else the straightest, gets as many as it has without crossing them.
std::vector<LaneLink> link_lanes(int lanes, const std::vector<Branch>& branches);

}  // namespace contraflow::sumo
