#include "networks.hpp"

#include "base/random.hpp"
#include "best_case/timing/static_flow.hpp"

namespace contraflow::test {

NodeId Sketch::node(double evacuees) {
  scenario.network.nodes.emplace_back().evacuees = evacuees;
  return NodeId(scenario.network.nodes.size() - 1);
}

NodeId Sketch::exit() {
  const NodeId id = node();
  scenario.network.nodes[id].exit = true;
  return id;
}

RoadId Sketch::road(NodeId from, NodeId to, double minutes, double per_minute_ab, double per_minute_ba) {
  Road& road = scenario.network.roads.emplace_back();
  road.from = from;
  road.to = to;
  road.length_m = 1000 * minutes;
  road.ab = {60 * minutes, per_minute_ab, 60 * per_minute_ab};
  road.ba = {60 * minutes, per_minute_ba, 60 * per_minute_ba};
  road.reversible = true;
  return RoadId(scenario.network.roads.size() - 1);
}

Scenario five_node() {
  Sketch sketch;
  const NodeId a = sketch.node(40);
  const NodeId b = sketch.node();
  const NodeId c = sketch.node(20);
  const NodeId d = sketch.node();
  const NodeId e = sketch.exit();
  for (const auto& [id, holds] : {std::pair{a, 40}, {b, 10}, {c, 20}, {d, 10}})
    sketch.scenario.network.nodes[id].holds = holds;
  sketch.road(a, b, 1, 3, 4);
  sketch.road(b, e, 1, 2, 3);
  sketch.road(c, d, 1, 3, 2);
  sketch.road(d, e, 4, 1, 1);
  sketch.road(b, d, 1, 2, 2);
  return sketch.scenario;
}

Scenario random_scenario(std::uint64_t seed, std::size_t nodes, std::size_t roads) {
  Random random(seed);
  const auto up_to = [&](std::size_t most) { return static_cast<double>(random.below(most + 1)); };
  Sketch sketch;
  sketch.exit();
  for (std::size_t i = 1; i < nodes; ++i) {
    if (i > 2 && random.below(8) == 0) {
      sketch.exit();
    } else {
      sketch.node(i == 1 || random.below(2) == 0 ? 1 + up_to(40) : 0);
    }
  }
  for (std::size_t i = 0; i < std::max(roads, nodes); ++i) {
    // The first roads form a tree toward the first exit.
    const NodeId from(i + 1 < nodes ? i + 1 : random.below(nodes));
    const NodeId to(random.below(i + 1 < nodes ? i + 1 : nodes));
    const double minutes = up_to(6);
    const double ab = 1 + up_to(3);
    Road& road = sketch.scenario.network.roads[sketch.road(from, to, minutes, ab, up_to(3))];
    if (random.below(4) == 0) road.ba.time_s = 60 * up_to(6);
    road.reversible = random.below(5) > 0;
  }
  sketch.scenario.reversed_capacity = seed % 2 == 0 ? 1 : 0.5;
  return sketch.scenario;
}

Scenario random_real_scenario(std::uint64_t seed, std::size_t nodes, std::size_t roads, bool for_good) {
  Scenario scenario = random_scenario(seed, nodes, roads);
  Random random(seed, 1);
  const auto up_to = [&](std::size_t most) { return static_cast<double>(random.below(most + 1)); };
  const auto often = [&] { return random.below(3) > 0; };
  if (often())
    scenario.departures = {{0, up_to(2) / 10}, {1 + up_to(5), 0.3}, {7 + up_to(5), 0.9}, {13 + up_to(9), 1}};
  const bool staged = often();
  for (Node& node : scenario.network.nodes) {
    node.start_min = staged && !often() ? 5 * up_to(3) : 0;
    if (node.exit && often()) node.holds = 1 + up_to(30);
  }
  const bool closures = often() || for_good;
  for (Road& road : scenario.network.roads) {
    road.keep_lanes = often() ? 0 : 1;
    if (!closures || random.below(4) > 0) continue;
    const double start = up_to(20);
    road.closures.push_back(
        {often() ? 0 : 0.5, start, for_good && often() ? Closure::kForGood : start + 1 + up_to(20)});
  }
  Road crossover = scenario.network.roads.front();
  crossover.to = NodeId(random.below(nodes));
  crossover.ab.capacity_vph = crossover.ba.capacity_vph = 0;
  crossover.crossover_vph = 120;
  scenario.network.roads.push_back(crossover);

  // Every node has a way to the first exit, if only past the other shelters.
  const auto lacks_room = [&] {
    const solver::RoadGraph graph(scenario);
    return solver::vehicles_without_room(graph, graph.rates_under(no_reversals(scenario.network)));
  };
  if (std::optional<double>& holds = scenario.network.nodes[0].holds)
    *holds += std::ceil(lacks_room()) + up_to(1) * 20;
  return scenario;
}

Scenario random_town(std::uint64_t seed, std::size_t side, double vehicles_per_node) {
  Random random(seed);
  Sketch sketch;
  for (std::size_t i = 0; i < side * side; ++i) {
    if (i < side && i % 4 == 1) {
      sketch.exit();
    } else {
      sketch.node(2 * vehicles_per_node * random.unit());
    }
  }
  const auto street = [&](std::size_t from, std::size_t to, bool main) {
    if (!main && random.below(6) == 0) return;
    const double minutes = static_cast<double>((main ? 8 : 15) + random.below(25)) / 60;
    const double rate = main ? 25 : 10;
    const double back = !main && random.below(8) == 0 ? 0 : rate;
    sketch.scenario.network.roads[sketch.road(NodeId(from), NodeId(to), minutes, rate, back)].reversible =
        main;
  };
  for (std::size_t i = 0; i < side * side; ++i) {
    if (i % side > 0) street(i, i - 1, i / side % 4 == 2);
    if (i >= side) street(i, i - side, i % side % 4 == 1);
  }
  sketch.scenario.reversed_capacity = 0.7;
  solver::mark_stranded(sketch.scenario, no_reversals(sketch.scenario.network));
  return sketch.scenario;
}

}  // namespace contraflow::test
