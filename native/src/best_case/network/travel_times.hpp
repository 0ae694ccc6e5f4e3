#pragma once

#include <vector>

#include "best_case/network/road_graph.hpp"

namespace contraflow::solver {

/// The quickest ways over empty roads to any of some exits.
struct WaysOut {
  WaysOut(const RoadGraph& graph, const Rates& rates, const std::vector<Vertex>& exits);

  PerVertex<Ticks> time;     ///< kNever where there is no way.
  PerVertex<Arc> first_arc;  ///< It is kNoArc where there is no way, and at the exits.
  std::vector<Vertex> nearest_first;
};

/// Shortest times over empty roads; kNever where there is no path.
struct TravelTimes {
  TravelTimes(const RoadGraph& graph, const Rates& rates);

  /// How much longer the trip gets by taking this arc instead of the quickest way out.
  Ticks detour(const RoadGraph& graph, Arc arc) const {
    return graph.time[arc] + to_exit[graph.head[arc]] - to_exit[graph.tail(arc)];
  }

  /// The quickest trip of any vehicle that uses this arc. By time T the arc can have been in use for at
  /// most T minus this.
  Ticks through(const RoadGraph& graph, Arc arc) const {
    return std::min(kNever, from_source[graph.tail(arc)] + graph.time[arc] + to_exit[graph.head[arc]]);
  }

  /// That time of use, less what closures take. It may be negative.
  Ticks window(const RoadGraph& graph, Arc arc, Ticks horizon) const {
    const Ticks length = horizon - through(graph, arc);
    if (length <= 0 || !graph.has_closures()) return length;
    return graph.open_between(arc, from_source[graph.tail(arc)], from_source[graph.tail(arc)] + length);
  }

  PerVertex<Ticks> to_exit;
  PerVertex<Arc> way_out;        ///< The first arc of the quickest way out.
  PerVertex<Ticks> from_source;  ///< The earliest that any vehicle is there, the graph's epoch included.
  Ticks farthest_source = 0;
};

bool strands_anyone(const RoadGraph& graph, const Rates& rates);

/// Moves the vehicles that cannot reach an exit under this plan from `evacuees` to `stranded`.
void mark_stranded(Scenario& scenario, const Reversals& plan);

}  // namespace contraflow::solver
