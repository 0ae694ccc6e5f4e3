#pragma once

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"
#include "import/map/zone.hpp"

namespace contraflow::io {

/// The points of a layer or CSV file, on the plane.
Polyline exit_positions(const std::string& path, const Projection& projection);

/// Makes the exits the places where the roads come nearest to the points of a layer or CSV file.
/// A point far from every road is left out with a warning, since no road of ours leads to it. One inside
/// the zone, if there is a zone, stays and draws a warning.
void exit_at_points(RoadMap& map, const std::string& path, const Zone* zone, double people_per_vehicle,
                    Remarks& remarks);

}  // namespace contraflow::io
