#pragma once

#include <cstdint>
#include <vector>

#include "import/map/road_map.hpp"

namespace contraflow::io {

/// A piece of road that was left out as private or barred, between two numbered junctions.
struct ShutPiece {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  ShutLink link;
  bool has_barrier = false;
};

/// The shortest ways over such pieces between neighbouring junctions that `on_open_road` marks.
std::vector<ShutLink> join_shut_pieces(const std::vector<ShutPiece>& pieces,
                                       const std::vector<bool>& on_open_road);

}  // namespace contraflow::io
