#pragma once

#include "base/monitor.hpp"
#include "base/remarks.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// Tells every road and node when the danger first reaches it, from polygons with `arrival_min` or from a
/// raster of minutes.
void place_hazard(RoadMap& map, const std::string& path, Remarks& remarks, const Monitor& monitor);

}  // namespace contraflow::io
