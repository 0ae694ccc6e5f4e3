// Flip High Flow Edge (Kim and Shekhar 2005, section 4.1.2): the edges that an evacuation of the unchanged
// network uses most are the ones worth more lanes. Only two-way roads can be flipped, since nobody has driven
// a one-way road in the other direction.
#include "paper/paper.hpp"

#include <algorithm>

namespace contraflow::solver {

Reversals flip_high_flow_edges(const Network& network, const FlowHistory& history, double degree) {
  // 3. Set each edge's flow history, and sort the edges by it in descending order.
  std::vector<std::pair<double, RoadId>> edges;
  for (RoadId id; id < network.roads.size(); ++id) {
    const Road& road = network.roads[id];
    if (!road.reversible) continue;
    if (road.ab.capacity_vph > 0) edges.emplace_back(history[id].ab, id);
    if (road.ba.capacity_vph > 0) edges.emplace_back(history[id].ba, id);
  }
  std::stable_sort(edges.begin(), edges.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });

  // 4. For the first m% of them, change the direction toward that of the larger flow.
  edges.resize(std::lround(static_cast<double>(edges.size()) * degree / 100));
  Reversals plan = no_reversals(network);
  for (const auto& [flow, id] : edges) {
    const Direction busier = history[id].ab > history[id].ba ? Direction::ab : Direction::ba;
    if (history[id].ab != history[id].ba && allows(network.roads[id], busier)) plan[id] = busier;
  }
  return plan;
}

FhfeResult plan_by_fhfe(const TimeModel& model, std::optional<double> degree, const Workers& workers,
                        const Monitor& monitor) {
  const Network& network = model.graph.network();

  // 1 and 2. Evacuate the unchanged network, to learn its flow history.
  const FlowHistory history = model.history(no_reversals(network), monitor.part("", 0, 0.4));

  std::vector<FhfeResult> trials(degree ? 1 : 10);
  workers.for_each(trials.size(), [&](std::size_t i) {
    monitor.report(0.4 + 0.04 * static_cast<double>(i));
    trials[i].degree = degree.value_or(10.0 * static_cast<double>(i + 1));
    trials[i].plan = flip_high_flow_edges(network, history, trials[i].degree);
    trials[i].minutes = model.estimate(trials[i].plan);
  });

  // 5. Evacuate the new configuration, to get its time.
  return quickest_of(model, std::move(trials), monitor.part("", 0.8, 1));
}

}  // namespace contraflow::solver
