#pragma once

#include <vector>

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// How a node stands to the edge of the road data.
enum class Edge {
  inland,
  rim,         ///< A dead end as far out as the roads reach, which may also be a coast.
  likely_cut,  ///< The same of a main road, or of a row of streets.
  cut          ///< A road that ends here only because the data does.
};

/// Both are per node.
struct DataEdge {
  std::vector<Edge> edges;
  /// Whether the input has next to nothing farther north, south, east or west, even among what was not read.
  std::vector<bool> at_bounds;
};

DataEdge find_data_edge(const RoadMap& map, const Workers& workers);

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
