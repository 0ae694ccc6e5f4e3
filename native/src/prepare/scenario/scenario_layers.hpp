// Puts the user's layers onto the roads: exits, responders, crossovers, closures, the hazard and districts.
#pragma once

#include "base/monitor.hpp"
#include "base/remarks.hpp"
#include "import/map/road_map.hpp"
#include "import/map/zone.hpp"

namespace contraflow::io {

/// The points of a layer or CSV file, on the plane.
Polyline exit_positions(const std::string& path, const Projection& projection);

/// Makes the exits the places where the roads come nearest to the points of a layer or CSV file.
/// A point far from every road is left out with a warning, since no road of ours leads to it. One inside
/// the zone, if there is a zone, stays and draws a warning. Returns Shelters::left_out.
Message exit_at_points(RoadMap& map, const std::string& path, const Zone* zone, double people_per_vehicle,
                       Remarks& remarks);

/// Marks the nodes nearest to the points of a layer or CSV file as those that responders must reach.
void add_responders(RoadMap& map, const std::string& path, const Zone* zone, Remarks& remarks);

/// Adds each line of a layer as a closed road that a plan may open one way.
void add_crossovers(RoadMap& map, const std::string& path, Remarks& remarks);

/// A polygon closes the roads that it meets. A line closes those that it runs along, or else those that it
/// crosses. Call it when no road will be split any more, since a closure holds for a whole road.
void close_roads(RoadMap& map, const std::string& path, Remarks& remarks);

/// Tells every road and node when the danger first reaches it, from polygons or a raster of minutes.
/// `field` names the column or the band, and may be empty.
void place_hazard(RoadMap& map, const std::string& path, const std::string& field, Remarks& remarks,
                  const Monitor& monitor);

/// Gives each node the name of the agency's own district: that of <districts>, or else of the zone's features
/// if it has several. With neither, the nodes keep the names that they have.
void name_districts(RoadMap& map, const Zone* zone, const PlanOptions& options, Remarks& remarks);

}  // namespace contraflow::io
