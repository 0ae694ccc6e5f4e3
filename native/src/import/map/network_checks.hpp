#pragma once

#include <vector>

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// Whether a node is a dead end at the edge of the road data.
enum class Edge {
  inland,
  rim,         ///< A dead end on the outline of the roads, which may be a coast.
  likely_cut,  ///< The same on a main road, or in a row of such dead ends.
  cut          ///< A road that ends here only because the data does.
};

/// Both are per node.
struct DataEdge {
  std::vector<Edge> edges;
  /// Whether the node is at the bounding box of the whole input, including the part that was not read.
  std::vector<bool> at_bounds;
};

DataEdge find_data_edge(const RoadMap& map, const Workers& workers);

// Each looks for one kind of problem in a network, and puts what it finds on the map.

/// Dead ends that stop just short of another road.
void mark_gaps(const RoadMap& map, const std::string& path, Remarks& remarks);

/// Groups of roads in the zone that are not connected to any exit or, without exits, to the largest group.
void mark_loose_pieces(const RoadMap& map, Remarks& remarks);

/// One point for each group of neighbouring nodes with stranded vehicles.
void mark_stranded_places(const RoadMap& map, Remarks& remarks);

/// Exits that no vehicle can reach.
void mark_unreached_exits(const RoadMap& map, const std::string& path, Remarks& remarks);

}  // namespace contraflow::io
