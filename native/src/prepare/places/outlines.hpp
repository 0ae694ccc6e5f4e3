#pragma once

#include <vector>

#include "import/gis/shape.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// For each group of homes, the land that is nearer to them than to any others, and not far from the roads.
/// The outlines do not overlap, and each holds all its own nodes.
std::vector<std::vector<Polygon>> share_out_land(const RoadMap& map,
                                                 const std::vector<std::vector<NodeId>>& groups);

/// The land along these roads.
std::vector<Polygon> land_along(const RoadMap& map, const std::vector<RoadId>& roads, Point otherwise);

}  // namespace contraflow::io
