#pragma once

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

// Each looks for one kind of problem in a network, and puts what it finds on the map.

/// Dead ends that stop just short of another road.
void mark_gaps(const RoadMap& map, const std::string& path, Remarks& remarks);

/// Pieces of road in the zone that hang together with no exit or, without exits, not with the largest piece.
void mark_loose_pieces(const RoadMap& map, Remarks& remarks);

/// One point for each group of neighbouring nodes with stranded vehicles.
void mark_stranded_places(const RoadMap& map, Remarks& remarks);

/// Exits that no vehicle can reach.
void mark_unreached_exits(const RoadMap& map, const std::string& path, Remarks& remarks);

}  // namespace contraflow::io
