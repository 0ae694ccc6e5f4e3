#include <catch2/catch.hpp>

#include "best_case/timing/evacuation_time.hpp"
#include "networks.hpp"
#include "reference.hpp"

using namespace contraflow;

namespace {

double minutes_for(const Scenario& scenario, double share = 1) {
  const solver::RoadGraph graph(scenario);
  return solver::evacuation_time(graph, graph.rates_under(no_reversals(scenario.network)),
                                 graph.allowance_for(share))
      .minutes();
}

/// The time must be no higher than the truth, and lower by at most a slice and `tolerance`.
void require_agreement(const Scenario& scenario, double share, double slice_s, double tolerance) {
  const double slices = 60 * minutes_for(scenario, share) / slice_s;
  const double wanted = share * total_evacuees(scenario.network) - 1e-4;
  const auto out_after = [&](double count) {
    return test::reference_vehicles_out(scenario, no_reversals(scenario.network), slice_s,
                                        static_cast<int>(std::ceil(count - 1e-6)));
  };
  REQUIRE(out_after(slices * (1 + tolerance)) >= wanted);
  if (slices > 2) REQUIRE(out_after(slices - 1.01) < wanted);
}

}  // namespace

TEST_CASE("The five-node network takes 23 minutes in continuous time") {
  REQUIRE(minutes_for(test::five_node()) == Approx(23));
}

TEST_CASE("One road takes its travel time plus its queue") {
  test::Sketch sketch;
  const NodeId town = sketch.node(100);
  sketch.road(town, sketch.exit(), 7.5, 8);
  REQUIRE(minutes_for(sketch.scenario) == Approx(7.5 + 12.5));
  REQUIRE(minutes_for(sketch.scenario, 0.8) == Approx(7.5 + 10));
}

TEST_CASE("A detour counts only for the time that is left after driving it") {
  test::Sketch sketch;
  const NodeId town = sketch.node(100);
  const NodeId fork = sketch.node();
  const NodeId exit = sketch.exit();
  sketch.road(town, fork, 0, 4);
  sketch.road(fork, exit, 2, 2);
  sketch.road(fork, exit, 10, 50);
  // 2 (T - 2) + 2 (T - 10) = 100. The static cut, at the first road, would say 27.
  REQUIRE(minutes_for(sketch.scenario) == Approx(31));
}

TEST_CASE("Nobody to move takes no time, and no way out takes for ever") {
  test::Sketch sketch;
  const NodeId town = sketch.node();
  const NodeId exit = sketch.exit();
  sketch.scenario.network.nodes[exit].evacuees = 5;
  sketch.road(exit, town, 1, 1);
  REQUIRE(minutes_for(sketch.scenario) == 0);
  sketch.scenario.network.nodes[town].evacuees = 1e-12;
  REQUIRE(minutes_for(sketch.scenario) == solver::kForever);
}

TEST_CASE("The evaluator agrees with the time-expanded reference on random networks") {
  const int seed = GENERATE(range(0, 300));
  CAPTURE(seed);
  require_agreement(test::random_scenario(seed, 4 + seed % 12, 6 + seed % 25), seed % 5 == 0 ? 0.8 : 1, 10,
                    0.002);
}

TEST_CASE("The evaluator agrees with the reference on towns, congested or nearly empty") {
  const int seed = GENERATE(range(0, 12));
  CAPTURE(seed);
  require_agreement(test::random_town(seed, 6 + seed % 3, seed % 2 == 0 ? 12 : 3), 1, 1, 0.005);
}

TEST_CASE("The first cut alone falls short on some networks, which is why times are confirmed") {
  int short_by_a_percent = 0;
  for (int seed = 0; seed < 300; ++seed) {
    const Scenario scenario = test::random_scenario(seed, 15, 30);
    const solver::RoadGraph graph(scenario);
    const double estimate =
        solver::estimate_time(graph, graph.rates_under(no_reversals(scenario.network))).minutes();
    REQUIRE(estimate <= minutes_for(scenario));
    short_by_a_percent += estimate < 0.99 * minutes_for(scenario) ? 1 : 0;
  }
  REQUIRE(short_by_a_percent > 0);
}

TEST_CASE("The largest allowed values do not overflow") {
  test::Sketch sketch;
  const NodeId town = sketch.node(kMaxVehicles);
  const NodeId middle = sketch.node();
  sketch.road(town, middle, kMaxTravelTimeS / 60, kMaxCapacityVph / 60);
  sketch.road(middle, sketch.exit(), 1, kMinCapacityVph / 60);
  REQUIRE(minutes_for(sketch.scenario) ==
          Approx(kMaxTravelTimeS / 60 + 1 + 60 * kMaxVehicles / kMinCapacityVph));
}
