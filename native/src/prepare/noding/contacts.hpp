#pragma once

#include "base/monitor.hpp"
#include "import/map/road_line.hpp"

namespace contraflow::io {

/// An end that misses a line by no more than this joins it.
constexpr double kSnapM = 0.5;

/// A place on a line: `share` of the way from the vertex `index` to the next.
struct Spot {
  std::size_t line;
  std::size_t index;
  double share;
};

struct Contact {
  Spot a;
  Spot b;
};

/// Where projected lines come together on the map.
struct Contacts {
  std::vector<Contact> touches;         ///< At an end or a common vertex, or along a repeated stretch.
  std::vector<Contact> bare_crossings;  ///< Through each other on one level, with no common vertex.
  std::size_t touching_pairs = 0;       ///< Of lines.
};

Contacts find_contacts(const std::vector<RoadLine>& lines, const Monitor& monitor);

Point position_of(const Spot& spot, const std::vector<RoadLine>& lines);

}  // namespace contraflow::io
