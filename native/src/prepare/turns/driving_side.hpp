#pragma once

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// Has traffic keep left if most roundabouts turn clockwise, and else right. Says which in a note.
void infer_driving_side(RoadMap& map, Remarks& remarks);

}  // namespace contraflow::io
