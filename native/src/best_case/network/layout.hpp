// How a network's nodes and roads become vertices and edges.
//
// Mostly a node is one vertex, and a road one edge whose two arcs are its two directions. A junction with a
// ban has a vertex for each group of roads in, and each group of roads out, that the bans treat alike, and
// edges for the turns between them. One vertex for each road end would not do: flow could slip round a ban by
// turning into a road and straight out again. A road that ends at such a junction is an edge for each
// direction.
#pragma once

#include "best_case/graph/topology.hpp"
#include "model/network.hpp"

namespace contraflow::solver {

/// What an arc stands for.
enum class Lanes : std::uint8_t {
  none,     ///< Nothing: it is only the residual partner of another arc.
  turn,     ///< A way across a junction, which takes no time and is never full.
  all,      ///< One direction of a road.
  own,      ///< With a set-up time: the lanes of that direction that are there from the start.
  borrowed  ///< With a set-up time: those that a reversal gives it, which open later.
};

struct Layout {
  struct Use {
    Lanes lanes = Lanes::none;
    Leg leg{};
  };

  explicit Layout(const Scenario& scenario);

  /// Vertex i belongs to node i, and holds its vehicles or is its exit. The further vertices come after
  /// those.
  PerVertex<NodeId> nodes;
  std::vector<Topology::Edge> edges;
  std::vector<std::array<Use, 2>> uses;  ///< For each edge, of its arc from `from` to `to`, and of the other.
};

}  // namespace contraflow::solver
