#pragma once

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"
#include "import/map/zone.hpp"

namespace contraflow::io {

// What the user draws beside the roads, and we join to them.

/// A point farther than this from every road is on none of ours.
constexpr double kFarthestPointM = 500;

/// The node where the roads come nearest to the point, for which a road may be split. Nothing beyond
/// `reach_m`. With a zone, only its roads count.
std::optional<NodeId> node_nearest(RoadMap& map, Point point, double reach_m, const Zone* zone = nullptr);

/// Marks the nodes nearest to the points of a layer or CSV file as those that responders must reach.
void add_responders(RoadMap& map, const std::string& path, const Zone* zone, Remarks& remarks);

/// Adds each line of a layer as a closed road that a plan may open one way.
void add_crossovers(RoadMap& map, const std::string& path, Remarks& remarks);

}  // namespace contraflow::io
