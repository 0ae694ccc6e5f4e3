#include "best_case/network/travel_times.hpp"

#include "best_case/graph/topology.hpp"
#include "best_case/graph/units.hpp"

namespace contraflow::solver {

WaysOut::WaysOut(const RoadGraph& graph, const Rates& rates, const std::vector<Vertex>& exits)
    : first_arc(graph.vertex_count(), kNoArc) {
  PathSearch<Ticks> search(graph.vertex_count());
  for (const Vertex exit : exits) search.offer(exit, 0);
  for (Vertex v; search.next(v);) {
    first_arc[v] = search.via(v);
    nearest_first.push_back(v);
    for (const Arc arc : graph.arcs_from(v)) {
      const Arc in = graph.partner[arc];
      if (rates[in] > 0) search.offer(graph.head[arc], search.distance(v) + graph.time[in], in);
    }
  }
  time = search.distances();
}

TravelTimes::TravelTimes(const RoadGraph& graph, const Rates& rates) {
  WaysOut ways(graph, rates, graph.exits);
  to_exit = std::move(ways.time);
  way_out = std::move(ways.first_arc);

  // Sources are most of a city's vertices, so they stay out of the heap.
  PathSearch<Ticks> search(graph.vertex_count());
  const auto spread_from = [&](Vertex v, Ticks time) {
    for (const Arc arc : graph.arcs_from(v)) {
      if (rates[arc] > 0 && graph.supply[graph.head[arc]] == 0)
        search.offer(graph.head[arc], time + graph.time[arc]);
    }
  };
  for (const Vertex source : graph.sources) spread_from(source, graph.epoch - graph.lead_of(source));
  for (Vertex v; search.next(v);) spread_from(v, search.distance(v));
  from_source = search.distances();
  for (const Vertex source : graph.sources) {
    from_source[source] = graph.epoch - graph.lead_of(source);
    farthest_source = std::max(farthest_source, to_exit[source]);
  }
}

bool strands_anyone(const RoadGraph& graph, const Rates& rates) {
  PerVertex<std::uint8_t> reached = graph.exit;
  std::vector<Vertex> queue = graph.exits;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const Arc arc : graph.arcs_from(queue[i])) {
      if (reached[graph.head[arc]] || rates[graph.partner[arc]] == 0) continue;
      reached[graph.head[arc]] = 1;
      queue.push_back(graph.head[arc]);
    }
  }
  return std::any_of(graph.sources.begin(), graph.sources.end(), [&](Vertex v) { return !reached[v]; });
}

void mark_stranded(Scenario& scenario, const Reversals& plan) {
  const RoadGraph graph(scenario);
  const TravelTimes times(graph, graph.rates_under(plan));
  for (const Vertex source : graph.sources) {
    if (times.to_exit[source] != kNever) continue;
    Node& node = scenario.network.nodes[graph.node_of(source)];
    node.stranded += node.evacuees;
    node.evacuees = 0;
  }
}

}  // namespace contraflow::solver
