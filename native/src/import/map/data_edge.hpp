#pragma once

#include <vector>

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

}  // namespace contraflow::io
