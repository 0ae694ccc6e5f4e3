#include "best_case/responder_routes.hpp"

#include "best_case/graph/topology.hpp"
#include "best_case/graph/units.hpp"
#include "best_case/network/road_graph.hpp"

namespace contraflow::solver {
namespace {

/// What a route pays, in driving time, for each road whose reversal it narrows, spoils, or that closes.
constexpr Ticks kNarrows = 600'000;
constexpr Ticks kSpoils = 3 * kNarrows;
constexpr Ticks kCloses = 1000 * kSpoils;

Way& way_of(Network& network, Leg leg) {
  return leg.forward ? network.roads[leg.road].ab : network.roads[leg.road].ba;
}

Ticks cost_of(const RoadGraph& graph, Arc arc, const Way& way, const Reversals& wanted) {
  const Road& road = graph.network().roads[graph.road_of(arc)];
  const auto shuts = [](const Closure& closure) { return closure.factor == 0; };
  Ticks cost =
      graph.time[arc] + (std::any_of(road.closures.begin(), road.closures.end(), shuts) ? kCloses : 0);
  if (wanted[graph.road_of(arc)] == direction_of(graph.leg_of(arc).back()) && !way.responders &&
      road.keep_lanes < 1)
    cost += way.lanes > 1 ? kNarrows : kSpoils;
  return cost;
}

}  // namespace

std::vector<NodeId> keep_responder_routes(Scenario& scenario, const Reversals& wanted) {
  Network& network = scenario.network;
  const RoadGraph graph(scenario);
  const bool has_outside =
      std::any_of(network.nodes.begin(), network.nodes.end(), [](const Node& node) { return node.outside; });
  const Rates best = graph.rates_at_best();
  PathSearch<Ticks> search(graph.vertex_count());
  std::vector<NodeId> unreached;
  for (NodeId goal; goal < network.nodes.size(); ++goal) {
    if (!network.nodes[goal].needs_responders) continue;
    Vertex target = kNoVertex;
    search.clear();
    for (const Vertex v : graph.vertices()) {
      if (has_outside ? graph.node_at(v).outside : graph.node_at(v).exit) search.offer(v, 0);
    }
    for (Vertex v; target == kNoVertex && search.next(v);) {
      if (graph.node_of(v) == goal) target = v;
      for (const Arc arc : graph.arcs_from(v)) {
        if (graph.is_within_junction(arc) && best[arc] > 0)
          search.offer(graph.head[arc], search.distance(v), arc);
        if (!graph.is_road(arc)) continue;
        const Way& way = way_of(network, graph.leg_of(arc));
        if (way.capacity_vph > 0)
          search.offer(graph.head[arc], search.distance(v) + cost_of(graph, arc, way, wanted), arc);
      }
    }
    if (target == kNoVertex) {
      unreached.push_back(goal);
      continue;
    }
    for (Arc arc = search.via(target); arc != kNoArc; arc = search.via(graph.tail(arc))) {
      if (graph.is_road(arc)) way_of(network, graph.leg_of(arc)).responders = true;
    }
  }
  return unreached;
}

bool has_responder_routes(const Network& network) {
  return std::any_of(network.roads.begin(), network.roads.end(),
                     [](const Road& road) { return road.ab.responders || road.ba.responders; });
}

void forget_responder_routes(Network& network) {
  for (Road& road : network.roads) road.ab.responders = road.ba.responders = false;
}

bool needs_responders(const Network& network) {
  return std::any_of(network.nodes.begin(), network.nodes.end(),
                     [](const Node& node) { return node.needs_responders; });
}

bool takes_responders_lanes(const Network& network, const Reversals& plan) {
  for (RoadId id; id < plan.size(); ++id) {
    const Road& road = network.roads[id];
    const Way& giving = plan[id] == Direction::ab ? road.ba : road.ab;
    if (plan[id] != Direction::unchanged && giving.responders && road.keep_lanes < 1) return true;
  }
  return false;
}

}  // namespace contraflow::solver
