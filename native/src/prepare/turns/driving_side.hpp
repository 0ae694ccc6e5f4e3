#pragma once

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// Sets the side that traffic keeps: by the roads' driving_side, else by their country, else by the way that
/// their roundabouts turn, else right. Says which in a remark.
void infer_driving_side(RoadMap& map, Remarks& remarks);

}  // namespace contraflow::io
