#include <catch2/catch.hpp>

#include "best_case/schedule/time_model.hpp"
#include "networks.hpp"
#include "paper/paper.hpp"

using namespace contraflow;
using namespace contraflow::solver;

TEST_CASE("FHFE turns the paper's Table 1 into its Figure 5") {
  const Network network = test::five_node().network;
  const FlowHistory table{{59, 19}, {42, 0}, {26, 6}, {18, 0}, {15, 17}};
  constexpr Direction kAb = Direction::ab;
  constexpr Direction kSame = Direction::unchanged;
  REQUIRE(flip_high_flow_edges(network, table, 70) == Reversals{kAb, kAb, kAb, kAb, Direction::ba});
  REQUIRE(flip_high_flow_edges(network, table, 20) == Reversals{kAb, kAb, kSame, kSame, kSame});
  REQUIRE(flip_high_flow_edges(network, table, 0) == no_reversals(network));
}

TEST_CASE("FHFE at 70% and annealing both bring the five-node network to 11 steps") {
  const Scenario scenario = test::five_node();
  const solver::RoadGraph graph(scenario);
  const SteppedModel model(graph, 60);
  REQUIRE(plan_by_fhfe(model, 70, Workers()).minutes == 11);
  REQUIRE(plan_by_annealing(model, {}, GENERATE(1, 2, 3), Workers()).minutes == 11);
}

TEST_CASE("Without a degree, FHFE takes the best of the ten", "[threads]") {
  const Scenario scenario = test::random_scenario(GENERATE(range(0, 20)), 10, 20);
  const solver::RoadGraph graph(scenario);
  const TimeModel model(graph);
  double best = solver::kForever;
  for (int degree = 10; degree <= 100; degree += 10)
    best = std::min(best, plan_by_fhfe(model, degree, Workers()).minutes);
  REQUIRE(best < solver::kForever);
  REQUIRE(plan_by_fhfe(model, std::nullopt, Workers(2)).minutes == best);
}

TEST_CASE("Annealing gives one plan for one seed on any number of threads", "[threads]") {
  const Scenario scenario = test::random_scenario(4, 12, 24);
  const solver::RoadGraph graph(scenario);
  const TimeModel model(graph);
  const TimedPlan alone = plan_by_annealing(model, {}, 7, Workers(1));
  REQUIRE(alone.minutes < model.measure(no_reversals(scenario.network)));
  REQUIRE(plan_by_annealing(model, {}, 7, Workers(3)).plan == alone.plan);
}
