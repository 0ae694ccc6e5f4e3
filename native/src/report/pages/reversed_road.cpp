#include "report/pages/reversed_road.hpp"

#include <algorithm>

namespace contraflow::report {

ReversedRoads::ReversedRoads(const std::vector<ReversedRoad>& roads) {
  for (const ReversedRoad& road : roads) add(road);
}

bool ReversedRoads::cover(const std::string& source_id, const io::Polyline& line) const {
  const auto [first, last] = by_source_.equal_range(source_id);
  if (first == last) return false;
  const double length = io::length_of(line);
  // A share of the length, since a network with no coordinate system has no metres.
  const double tolerance = std::min(0.5, length / 100);
  for (const double share : {0.05, 0.5, 0.95}) {
    const io::Point here = io::point_along(line, share * length);
    const io::Point ahead = io::point_along(line, share * length + tolerance);
    const auto runs_here = [&](const auto& entry) {
      const io::Foot foot = io::foot_on(entry.second, here);
      return foot.offset <= tolerance && io::foot_on(entry.second, ahead).along > foot.along;
    };
    if (std::none_of(first, last, runs_here)) return false;
  }
  return true;
}

}  // namespace contraflow::report
