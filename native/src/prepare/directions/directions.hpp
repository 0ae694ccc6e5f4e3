#pragma once

#include <string>

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// Makes one-way the carriageways, ramps and roundabouts whose source gives no direction, by their shape and
/// the side that traffic keeps. Everyone who had a way out still has one.
void infer_directions(RoadMap& map, const std::string& path, Remarks& remarks);

}  // namespace contraflow::io
