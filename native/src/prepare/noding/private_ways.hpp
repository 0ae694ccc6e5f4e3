#pragma once

#include <map>
#include <vector>

#include "base/remarks.hpp"
#include "import/map/road_line.hpp"

namespace contraflow::io {

/// The part of a line between two junctions.
struct Piece {
  const RoadLine* line;
  std::size_t start;  ///< Among the line's points.
  std::size_t end;
  std::uint32_t from;
  std::uint32_t to;
  double length_m;
  Way ab;
  Way ba;
  const Barrier* barrier = nullptr;  ///< At one of its ends, or all along it.

  double capacity() const { return ab.capacity_vph + ba.capacity_vph; }
  std::uint32_t other_end(std::uint32_t junction) const { return junction == from ? to : from; }
  Polyline shape() const { return {&line->points[start], &line->points[end] + 1}; }
  void close(Way Piece::*way) { (this->*way).lanes = (this->*way).capacity_vph = 0; }
};

/// The source's lines, cut at every shared vertex and barrier. It points into the RawNetwork.
struct CutLines {
  std::vector<Point> positions;  ///< Per junction.
  std::map<std::uint32_t, const Barrier*> barrier_at;
  std::vector<Piece> pieces;
};

/// Closes the private and barred pieces that no street needs for a way out. Returns the links that they make.
std::vector<ShutLink> close_private_ways(CutLines& cut, const RawNetwork& raw, const RoadSource& source,
                                         Remarks& remarks);

/// The shortest ways over closed pieces between neighbouring junctions of the open roads. Every junction
/// belongs to the nearest open one, and a piece between two that belong to different ones completes a link.
std::vector<ShutLink> shut_links_of(const CutLines& cut, const RoadProfile& profile);

}  // namespace contraflow::io
