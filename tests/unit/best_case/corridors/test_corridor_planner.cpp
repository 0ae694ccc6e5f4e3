#include <catch2/catch.hpp>

#include "best_case/corridors/corridor_planner.hpp"
#include "best_case/corridors/reversal_graph.hpp"
#include "best_case/evaluator.hpp"
#include "networks.hpp"
#include "paper/paper.hpp"
#include "reference.hpp"

using namespace contraflow;
using namespace contraflow::solver;

namespace {

struct Planned {
  explicit Planned(Scenario given, double share = 1)
      : scenario(std::move(given)),
        graph(scenario),
        whole(graph),
        goal(graph, graph.allowance_for(share)),
        problem(goal, whole),
        plan(plan_corridors(problem, 1, Workers())),
        minutes(goal.measure(plan)) {
    for (RoadId id; id < plan.size(); ++id) REQUIRE(allows(scenario.network.roads[id], plan[id]));
  }

  Scenario scenario;
  solver::RoadGraph graph;
  TimeModel whole;
  TimeModel goal;
  CorridorProblem problem;
  Reversals plan;
  double minutes;
};

}  // namespace

TEST_CASE("No plan beats the bound, and ours is nearly always within 1% of the best there is") {
  int misses = 0;
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Planned planned(test::random_scenario(seed, 5, 7));
    double best = solver::kForever;
    test::for_every_plan(planned.scenario.network, [&](const Reversals& plan) {
      if (planned.goal.estimate(plan) < best) best = std::min(best, planned.goal.measure(plan));
    });
    REQUIRE(best >= planned.goal.minutes_under(planned.graph.rates_at_best(), {}) * (1 - 1e-9));
    REQUIRE(planned.minutes <= best * 1.05);
    misses += planned.minutes > best * 1.01 ? 1 : 0;
  }
  REQUIRE(misses <= 1);
}

TEST_CASE("The plan is never slower than the baseline, nor over 1% behind the paper's methods") {
  const int seed = GENERATE(range(0, 60));
  CAPTURE(seed);
  const Planned planned(test::random_scenario(seed, 6 + seed % 10, 10 + seed % 20));
  REQUIRE(planned.minutes <= planned.goal.measure(no_reversals(planned.scenario.network)));
  REQUIRE(planned.minutes <= 1.01 * plan_by_fhfe(planned.goal, std::nullopt, Workers()).minutes);
  REQUIRE(planned.minutes <= 1.01 * plan_by_annealing(planned.goal, {}, 1, Workers()).minutes);
}

TEST_CASE("In a town every corridor buys time, for less effort than FHFE and on any number of threads",
          "[threads]") {
  const int seed = GENERATE(range(0, 5));
  CAPTURE(seed);
  const Planned planned(test::random_town(seed, 12, 50));
  const Network& network = planned.scenario.network;
  REQUIRE(planned.minutes <= 1.01 * planned.goal.minutes_under(planned.graph.rates_at_best(), {}));
  const std::vector<Corridor> corridors =
      explain_corridors(planned.goal, planned.plan, planned.minutes, Workers());
  REQUIRE(!corridors.empty());
  for (const Corridor& corridor : corridors) REQUIRE(corridor.minutes_lost > 0);
  REQUIRE(effort_of(network, planned.plan).total() <
          effort_of(network, plan_by_fhfe(planned.goal, 100, Workers()).plan).total());
  REQUIRE(plan_corridors(planned.problem, 1, Workers(3)) == planned.plan);
}

TEST_CASE("A divided highway's inbound carriageway is turned, with the ramp that feeds it") {
  test::Sketch sketch;
  const NodeId town = sketch.node(4000);
  const NodeId outbound = sketch.node();
  const NodeId inbound = sketch.node();
  sketch.road(town, outbound, 1, 20);
  sketch.road(outbound, sketch.exit(), 9, 20);
  sketch.road(sketch.exit(), inbound, 9, 20);
  sketch.road(inbound, town, 1, 20);
  const Planned planned(sketch.scenario);
  REQUIRE(planned.plan ==
          Reversals{Direction::unchanged, Direction::unchanged, Direction::ba, Direction::ba});
  REQUIRE(planned.minutes == Approx(110));

  const Corridor corridor = explain_corridors(planned.goal, planned.plan, planned.minutes, Workers()).at(0);
  REQUIRE(corridor.start == town);
  REQUIRE(planned.scenario.network.nodes[corridor.end].exit);
  REQUIRE(corridor.minutes_lost == Approx(100));
}

TEST_CASE("Where a cul-de-sac sets the time nothing is reversed, unless the goal is the first 90%") {
  test::Sketch sketch;
  const NodeId city = sketch.node(9500);
  const NodeId close = sketch.node(500);
  const RoadId lane = sketch.road(close, sketch.exit(), 1, 2, 2);
  sketch.scenario.network.roads[lane].reversible = false;
  sketch.road(city, sketch.exit(), 2, 50, 50);

  const Planned everyone(sketch.scenario);
  REQUIRE(everyone.plan == no_reversals(sketch.scenario.network));
  const Bottleneck bottleneck = explain_time(everyone.goal, everyone.graph.rates_under(everyone.plan));
  REQUIRE(bottleneck.behind == std::vector{close});
  REQUIRE(bottleneck.legs.size() == 1);
  REQUIRE(bottleneck.legs[0].road == lane);

  const Planned most(sketch.scenario, 0.9);
  REQUIRE(most.plan == Reversals{Direction::unchanged, Direction::ab});
  REQUIRE(most.minutes == Approx((9000.0 + 200 + 2) / 102));
}

TEST_CASE("Planning for 80% leaves the last vehicle no later than it was") {
  const int seed = GENERATE(range(0, 40));
  CAPTURE(seed);
  const Planned planned(test::random_scenario(seed, 10, 18), 0.8);
  const Reversals unchanged = no_reversals(planned.scenario.network);
  REQUIRE(planned.minutes <= planned.goal.measure(unchanged));
  REQUIRE(planned.whole.measure(planned.plan) <= planned.whole.measure(unchanged) * 1.0001);
}

TEST_CASE("A larger budget never gives a slower plan", "[threads]") {
  const Planned planned(test::random_town(GENERATE(1, 2), 10, 50));
  const Network& network = planned.scenario.network;
  const Effort full = effort_of(network, planned.plan);
  for (const bool by_length : {true, false}) {
    std::vector<double> times;
    for (int step = 0; step <= 4; ++step) {
      const Budget budget = [&](const Reversals& plan) {
        const Effort effort = effort_of(network, plan);
        return by_length ? effort.reversed_km <= full.reversed_km * step / 4 : effort.corridors <= step;
      };
      const Reversals plan = plan_within(planned.problem, planned.plan, budget, 1, Workers(2));
      REQUIRE(budget(plan));
      times.push_back(planned.goal.measure(plan));
    }
    REQUIRE(std::is_sorted(times.rbegin(), times.rend()));
    REQUIRE(times[2] < times[0]);
  }
}

TEST_CASE("Effort kept up change by change equals effort counted anew") {
  const Scenario scenario = test::random_town(3, 5, 1);
  const solver::RoadGraph graph(scenario);
  ReversalGraph reversals(graph, 1);
  Random random(3);
  for (int change = 0; change < 2000; ++change) {
    reversals.set(RoadId(random.below(graph.road_count())),
                  random.below(2) == 0 ? Direction::unchanged : static_cast<Direction>(1 + random.below(2)));
    REQUIRE(reversals.effort() ==
            Approx(1000 * effort_of(scenario.network, reversals.plan()).total()).margin(0.1));
  }
}
