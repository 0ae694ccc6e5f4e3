#include "best_case/network/area.hpp"

#include <cassert>

namespace contraflow::solver {

Volume volume_leaving(const RoadGraph& graph, const Area& area) {
  Volume supply = 0;
  for (const Vertex v : area) {
    assert(!graph.is_sink(v));
    supply += graph.supply[v] - graph.room[v];
  }
  return supply;
}

PerVertex<std::uint8_t> members_of(const RoadGraph& graph, const Area& area) {
  PerVertex<std::uint8_t> member(graph.vertex_count());
  for (const Vertex v : area) member[v] = 1;
  return member;
}

std::vector<Area> pieces_of(const RoadGraph& graph, const Area& area) {
  PerVertex<std::uint8_t> unplaced = members_of(graph, area);
  std::vector<Area> pieces;
  for (const Vertex start : area) {
    if (!unplaced[start] || graph.supply[start] == 0) continue;
    Area& piece = pieces.emplace_back(Area{start});
    unplaced[start] = 0;
    for (std::size_t i = 0; i < piece.size(); ++i) {
      for (const Arc arc : graph.arcs_from(piece[i])) {
        if (!unplaced[graph.head[arc]]) continue;
        unplaced[graph.head[arc]] = 0;
        piece.push_back(graph.head[arc]);
      }
    }
  }
  return pieces;
}

}  // namespace contraflow::solver
