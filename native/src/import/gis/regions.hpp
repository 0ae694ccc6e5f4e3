// Where on the Earth the rules of the road differ. scripts/regions.py makes the outlines from Natural Earth.
#pragma once

#include "import/gis/geometry.hpp"

namespace contraflow::io {

/// Each takes in its territories and its coastal waters.
enum class Region { keeps_left, united_states, united_kingdom };

/// For a longitude and latitude. It may be wrong within a kilometre or two of a border.
bool lies_in(Region region, Point degrees);

/// Whether the point is so near the region's border that lies_in() may be wrong.
bool is_at_border_of(Region region, Point degrees);

}  // namespace contraflow::io
