#pragma once

#include <vector>

#include "best_case/network/road_graph.hpp"

namespace contraflow::solver {

/// A set of vertices without sinks: the inner side of a cut.
using Area = std::vector<Vertex>;

/// Its supply, less the room in its shelters.
Volume volume_leaving(const RoadGraph& graph, const Area& area);

/// Flags the vertices of the area.
PerVertex<std::uint8_t> members_of(const RoadGraph& graph, const Area& area);

/// The pieces of an area that no road joins to each other. Pieces without vehicles are left out.
std::vector<Area> pieces_of(const RoadGraph& graph, const Area& area);

}  // namespace contraflow::solver
