#include <catch2/catch.hpp>

#include "best_case/network/travel_times.hpp"
#include "best_case/schedule/time_model.hpp"
#include "model/schedule.hpp"
#include "networks.hpp"
#include "reference.hpp"

using namespace contraflow;

namespace {

struct Scheduled {
  explicit Scheduled(const Scenario& scenario) {
    const Reversals plan = no_reversals(scenario.network);
    const solver::RoadGraph graph(scenario);
    const solver::TimeModel model(graph);
    schedule = model.schedule(graph.rates_under(plan));
    best_min = model.measure(plan);
    REQUIRE(test::fault_in(scenario, plan, schedule).empty());
  }

  Schedule schedule;
  double best_min = 0;
};

}  // namespace

TEST_CASE("Schedules on random networks are feasible, so never quicker than the proven time") {
  const int seed = GENERATE(range(0, 200));
  CAPTURE(seed);
  Scenario scenario = test::random_scenario(seed, 4 + seed % 12, 6 + seed % 25);
  scenario.network.nodes[0].evacuees = seed % 3;
  const Scheduled result(scenario);
  REQUIRE(last_arrival_min(result.schedule) >= result.best_min * (1 - 1e-6));
  REQUIRE(last_arrival_min(result.schedule) <= result.best_min * 1.06);
}

TEST_CASE("A congested town's schedule is near the best time, and near the best curve") {
  const int seed = GENERATE(range(0, 6));
  CAPTURE(seed);
  const Scenario scenario = test::random_town(seed, 10, 50);
  const Scheduled result(scenario);
  REQUIRE(last_arrival_min(result.schedule) <= 1.04 * result.best_min);
  const solver::RoadGraph graph(scenario);
  for (const double share : {0.5, 0.9}) {
    const double best =
        solver::TimeModel(graph, graph.allowance_for(share)).measure(no_reversals(scenario.network));
    REQUIRE(minutes_to_clear(result.schedule, share) >= best * (1 - 1e-4));
    REQUIRE(minutes_to_clear(result.schedule, share) <= best * 1.07);
  }
}

TEST_CASE("A district with a road of its own does not dawdle until the others are out") {
  test::Sketch sketch;
  const NodeId large = sketch.node(1000);
  const NodeId small = sketch.node(100);
  const NodeId exit = sketch.exit();
  sketch.road(large, exit, 2, 10);
  sketch.road(small, exit, 2, 10);
  const Schedule schedule = Scheduled(sketch.scenario).schedule;
  REQUIRE(last_arrival_min(schedule.front()) == Approx(102).epsilon(0.01));
  REQUIRE(last_arrival_min(schedule.back()) == Approx(12).margin(1.5));  // A slot is 0.4 min.
}

TEST_CASE("Nobody drives an hour to avoid a queue of a minute") {
  test::Sketch sketch;
  const NodeId exit = sketch.exit();
  const NodeId hamlet = sketch.node(10);
  sketch.road(sketch.node(5000), exit, 1, 10);
  sketch.road(hamlet, exit, 1, 10);
  sketch.road(hamlet, exit, 60, 10);
  for (const Route& route : Scheduled(sketch.scenario).schedule) REQUIRE(route.minutes == 1);
}

TEST_CASE("Traffic by time slice is the departures, delayed by the roads before") {
  test::Sketch sketch;
  const NodeId home = sketch.node(60);
  const NodeId middle = sketch.node();
  const NodeId exit = sketch.exit();
  const RoadId first = sketch.road(home, middle, 2.5, 10);
  const RoadId second = sketch.road(exit, middle, 1, 0, 10);
  const auto trunk = std::make_shared<std::vector<Leg>>(std::vector<Leg>{{second, true}, {second, false}});
  const Schedule schedule{{home, exit, 3.5, Legs({{first, true}}, trunk, 1), {{0, 15, 60}}}};
  std::vector<std::tuple<std::uint32_t, bool, double, double, long>> spells;
  for (const TrafficSpell& spell : traffic_of(sketch.scenario.network, schedule, 5)) {
    spells.emplace_back(spell.leg.road, spell.leg.forward, spell.start_min, spell.end_min,
                        std::lround(spell.vehicles));
  }
  REQUIRE(spells ==
          decltype(spells){
              {0, true, 0, 15, 60}, {1, false, 0, 5, 10}, {1, false, 5, 15, 40}, {1, false, 15, 20, 10}});
  REQUIRE(minutes_to_clear(schedule, 0.9) == Approx(17));
}
