#pragma once

#include "import/map/road_map.hpp"

namespace contraflow::io {

/// For data that does not mark its roundabouts: finds the small round rings that are one-way or drawn as one
/// line, and makes them irreversible. Returns how many it found.
std::size_t find_roundabouts(RoadMap& map);

}  // namespace contraflow::io
