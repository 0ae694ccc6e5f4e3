#include "best_case/corridors/scope.hpp"

#include <algorithm>

namespace contraflow::solver {

Scope::Scope(const RoadGraph& graph, const PerArc<std::uint8_t>& is_main) {
  for (const Vertex v : graph.vertices()) {
    first_.push_back(steps_.size());
    bool on_main_road = false;
    for (const Arc arc : graph.arcs_from(v)) on_main_road = on_main_road || is_main[arc] != 0;
    for (const Arc arc : graph.arcs_from(v)) {
      if (!on_main_road || is_main[arc] || graph.is_within_junction(arc) || graph.exit[graph.head[arc]])
        steps_.push_back({arc, graph.head[arc]});
    }
  }
  first_.push_back(steps_.size());
}

Scope Scope::all_roads(const RoadGraph& graph) { return {graph, PerArc<std::uint8_t>(graph.arc_count())}; }

Scope Scope::main_roads(const RoadGraph& graph) {
  const Roads& roads = graph.network().roads;
  const auto capacity_of = [](const Road& road) {
    return std::max(road.ab.capacity_vph, road.ba.capacity_vph);
  };
  std::vector<double> capacities{0};
  for (const Road& road : roads) capacities.push_back(capacity_of(road));
  const auto middle = capacities.begin() + static_cast<std::ptrdiff_t>(capacities.size() / 2);
  std::nth_element(capacities.begin(), middle, capacities.end());
  PerArc<std::uint8_t> is_main(graph.arc_count());
  for (RoadId id; id < roads.size(); ++id) {
    if (!roads[id].reversible && capacity_of(roads[id]) <= *middle) continue;
    for (const Arc arc : graph.arcs_of(id)) is_main[arc] = is_main[graph.partner[arc]] = 1;
  }
  return {graph, is_main};
}

}  // namespace contraflow::solver
