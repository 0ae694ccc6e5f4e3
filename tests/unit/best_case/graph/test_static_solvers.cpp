#include <catch2/catch.hpp>

#include "base/random.hpp"
#include "best_case/graph/flows.hpp"
#include "best_case/timing/area_flow.hpp"
#include "lemon.hpp"
#include "networks.hpp"

using namespace contraflow;
using namespace contraflow::solver;

namespace {

std::vector<Topology::Edge> random_edges(Random& random, std::size_t vertices, std::size_t count) {
  std::vector<Topology::Edge> edges(count);
  for (auto& edge : edges) edge = {Vertex(random.below(vertices)), Vertex(random.below(vertices))};
  return edges;
}

std::int64_t up_to(Random& random, std::size_t most) {
  return static_cast<std::int64_t>(random.below(most + 1));
}

}  // namespace

TEST_CASE("A maximum flow that is changed and drained again agrees with LEMON's") {
  Random random(GENERATE(range(0, 200)));
  constexpr std::size_t kVertices = 14;
  const Topology graph(kVertices, random_edges(random, kVertices, 25));
  MaxFlow flow(graph);
  for (Volume& excess : flow.excess) excess = up_to(random, 40) - 20;
  const PerVertex<Volume> supply = flow.excess;
  PerArc<Volume> capacity(graph.arc_count());
  for (int round = 0; round < 3; ++round) {
    test::LemonNetwork reference(kVertices + 2);
    Volume total = 0;
    for (Vertex v; v < kVertices; ++v) {
      supply[v] > 0 ? reference.add(kVertices, v, supply[v].count())
                    : reference.add(v, kVertices + 1, -supply[v].count());
      total += std::max<Volume>(0, supply[v]);
    }
    for (const Arc arc : graph.arcs()) {
      const Volume wanted = up_to(random, 8);
      flow.add_capacity(arc, wanted - std::exchange(capacity[arc], wanted));
      reference.add(graph.tail(arc), graph.head[arc], wanted.count());
    }
    REQUIRE(flow.drain() == total - reference.max_flow(kVertices, kVertices + 1));
  }
}

TEST_CASE("The minimum-cost flow is exact once its tolerance is finer than the costs") {
  Random random(GENERATE(range(0, 200)));
  constexpr Vertex kSink(12);
  std::vector<Topology::Edge> edges = random_edges(random, kSink + 1, 40);
  for (Vertex v; v < kSink; ++v) edges.push_back({v, kSink});
  MinCostFlow flow(kSink + 1, edges);
  for (int round = 0; round < 3; ++round) {
    test::LemonNetwork reference(kSink + 1);
    std::vector<std::int64_t> costs;
    for (Vertex v; v < kSink; ++v) {
      const std::int64_t supply = up_to(random, 10);
      flow.set_supply(v, supply);
      reference.supply(v, supply);
      reference.supply(kSink, -supply);
    }
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const std::int64_t capacity = i < 40 ? up_to(random, 15) : 10;
      costs.push_back(100 * (1 + up_to(random, 9) + (i < 40 ? 0 : 30)));
      flow.set_edge(i, capacity, costs[i]);
      reference.add(edges[i].from, edges[i].to, capacity, costs[i]);
    }
    flow.solve(4, {});
    std::int64_t cost = 0;
    for (std::size_t i = 0; i < edges.size(); ++i) cost += costs[i] * flow.flow(i).count();
    REQUIRE(cost == reference.least_cost());
  }
}

TEST_CASE("An area's flow over time follows changes of rates and horizon, as a cold circulation would") {
  const int seed = GENERATE(range(0, 200));
  Random random(seed);
  const Scenario scenario = test::random_scenario(seed, 12, 26);
  const RoadGraph graph(scenario);
  Rates rates = graph.rates_at_best();
  const Area area(graph.sources.begin(), graph.sources.begin() + 1 + up_to(random, graph.sources.size() - 1));
  AreaFlow flow(graph, rates, TravelTimes(graph, rates), area, 600'000);
  PathSearch<Ticks> search(graph.vertex_count());
  for (int round = 0; round < 4; ++round) {
    for (const Arc arc : graph.arcs()) {
      if (rates[arc] > 0 && random.below(4) == 0) flow.set_rate(arc, rates[arc] = 3000 * up_to(random, 8));
    }
    const Ticks horizon = up_to(random, 1'500'000);
    flow.set_horizon(rates, horizon);

    const Vertex root(graph.vertex_count());
    test::LemonNetwork reference(root + 1);
    for (const Vertex source : area) reference.add(root, source, 1'000'000'000);
    for (const Vertex exit : graph.exits) reference.add(exit, root, 1'000'000'000, -horizon.count());
    for (const Arc arc : graph.arcs())
      reference.add(graph.tail(arc), graph.head[arc], rates[arc].count(), graph.time[arc].count());
    REQUIRE(flow.solve(rates, search) == -static_cast<double>(reference.least_cost()));
  }
}
