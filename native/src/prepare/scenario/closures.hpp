#pragma once

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// A polygon closes the roads that it meets. A line closes those that it runs along, or else those that it
/// crosses. Call it when no road will be split any more, since a closure holds for a whole road.
void close_roads(RoadMap& map, const std::string& path, Remarks& remarks);

}  // namespace contraflow::io
