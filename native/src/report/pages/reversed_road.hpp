#pragma once

#include <map>
#include <string>
#include <vector>

#include "import/gis/geometry.hpp"

namespace contraflow::report {

/// A reversed road, drawn in its new direction.
struct ReversedRoad {
  std::string source_id;
  std::string name;
  io::Polyline line;
};

/// Compares plans whose roads were cut up differently, by zones, shelters or crossovers.
class ReversedRoads {
 public:
  ReversedRoads() = default;
  explicit ReversedRoads(const std::vector<ReversedRoad>& roads);

  void add(const ReversedRoad& road) { by_source_.emplace(road.source_id, road.line); }

  /// Whether that line is reversed, in the direction in which it is drawn, along nearly all its length.
  bool cover(const std::string& source_id, const io::Polyline& line) const;

 private:
  std::multimap<std::string, io::Polyline> by_source_;
};

}  // namespace contraflow::report
