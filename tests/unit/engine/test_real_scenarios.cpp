// Late starters, closures, shelters, kept lanes, crossovers and responders: each on paper, then all at once.
#include <catch2/catch.hpp>

#include "best_case/corridors/corridor_planner.hpp"
#include "best_case/responder_routes.hpp"
#include "best_case/stranding.hpp"
#include "networks.hpp"
#include "paper/paper.hpp"
#include "reference.hpp"

using namespace contraflow;
using namespace contraflow::solver;

namespace {

/// 100 vehicles, and a road of 2 minutes to the exit that takes 10 a minute each way.
struct OneRoad : test::Sketch {
  OneRoad() { road(town, out, 2, 10, 10); }
  Node& home() { return scenario.network.nodes[town]; }
  Road& only_road() { return scenario.network.roads[0]; }

  NodeId town = node(100);
  NodeId out = exit();
};

/// Requires that time, and a schedule that keeps every rule and nearly that time.
void require_minutes(const Scenario& scenario, double minutes, Reversals plan = {}) {
  plan.resize(scenario.network.roads.size());
  const solver::RoadGraph graph(scenario);
  const TimeModel model(graph);
  REQUIRE(model.measure(plan) == Approx(minutes).epsilon(0.001));
  const Schedule& schedule = model.schedule(graph.rates_under(plan));
  REQUIRE_THAT(test::fault_in(scenario, plan, schedule), Catch::Equals(""));
  REQUIRE(last_arrival_min(schedule) == Approx(minutes).epsilon(0.025));
}

Reversals best_plan(const Scenario& scenario) {
  const solver::RoadGraph graph(scenario);
  const TimeModel model(graph);
  return plan_corridors(CorridorProblem(model, model), 1, Workers());
}

}  // namespace

TEST_CASE("Late starters set the time, or the queue that they make does") {
  OneRoad sketch;
  sketch.scenario.departures = {{0, 0}, {30, 1}};
  require_minutes(sketch.scenario, 30 + 2);
  sketch.scenario.departures = {{0, 0}, {20, 0.2}, {22, 1}};
  require_minutes(sketch.scenario, 20 + 80 / 10.0 + 2);
}

TEST_CASE("A zone that is told to leave later queues behind the first") {
  OneRoad sketch;
  const NodeId later = sketch.node(50);
  sketch.road(later, sketch.town, 1, 50);
  sketch.scenario.network.nodes[later].start_min = 5;
  require_minutes(sketch.scenario, 150 / 10.0 + 2);
  sketch.scenario.network.nodes[later].start_min = 20;
  require_minutes(sketch.scenario, 20 + 1 + 50 / 10.0 + 2);
}

TEST_CASE("Those who live on an exit are not out before they are told to leave") {
  OneRoad sketch;
  sketch.scenario.network.nodes[sketch.out].evacuees = 5;
  sketch.scenario.network.nodes[sketch.out].start_min = 90;
  require_minutes(sketch.scenario, 90);
  REQUIRE(best_plan(sketch.scenario) == Reversals{Direction::unchanged});
}

TEST_CASE("A closure stops those who would be on the road, and a narrowing slows them") {
  OneRoad sketch;
  sketch.only_road().closures = {{0, 6, 16}};
  require_minutes(sketch.scenario, 16 + 60 / 10.0 + 2);  // 40 set off by minute 4.
  sketch.only_road().closures = {{0.5, 6}};
  require_minutes(sketch.scenario, 4 + 60 / 5.0 + 2);
}

TEST_CASE("Nobody waits on the way for a road to open") {
  test::Sketch sketch;
  const NodeId town = sketch.node(40);
  const NodeId middle = sketch.node();
  sketch.road(town, middle, 1, 2);
  sketch.scenario.network.roads[sketch.road(middle, sketch.exit(), 1, 40)].closures = {{0, 0, 21}};
  require_minutes(sketch.scenario, 20 + 40 / 2.0 + 2);  // Queueing at the closure would take 23.
}

TEST_CASE("A causeway that floods strands those who are not across, and reversing it saves some") {
  OneRoad sketch;
  sketch.home().evacuees = 1000;
  sketch.only_road().closures = {{0, 32}};
  const CutOff unchanged = cut_off_under(sketch.scenario, {Direction::unchanged}, {});
  REQUIRE(unchanged.at_least == Approx(1000 - 30 * 10));
  REQUIRE(total_stranded(unchanged.scenario.network) == Approx(700).margin(6));
  REQUIRE_THAT(test::fault_in(unchanged.scenario, {Direction::unchanged}, unchanged.schedule),
               Catch::Equals(""));
  const Reversals plan = best_plan(scenario_to_plan_on(sketch.scenario, {}));
  REQUIRE(plan == Reversals{Direction::ab});
  REQUIRE(cut_off_under(sketch.scenario, plan, {}).at_least == Approx(1000 - 30 * 20));
}

TEST_CASE("Traffic drives past a full shelter to the next") {
  OneRoad sketch;
  sketch.scenario.network.nodes[sketch.out].holds = 40;
  sketch.road(sketch.out, sketch.exit(), 10, 5);
  require_minutes(sketch.scenario, 2 + 10 + 60 / 5.0);
}

TEST_CASE("Those with one shelter in reach get its room") {
  test::Sketch sketch;
  const NodeId both = sketch.node(50);
  const NodeId near = sketch.exit();
  const NodeId far = sketch.exit();
  sketch.road(both, near, 1, 10);
  sketch.road(both, far, 10, 10);
  sketch.road(sketch.node(30), near, 12, 10);
  sketch.scenario.network.nodes[near].holds = 30;
  sketch.scenario.network.nodes[far].holds = 50;
  require_minutes(sketch.scenario, 15);
}

TEST_CASE("A reversal leaves the lanes that are to be kept") {
  OneRoad sketch;  // Ten lanes each way.
  sketch.only_road().keep_lanes = 5;
  require_minutes(sketch.scenario, 2 + 100 / 15.0, {Direction::ab});
  REQUIRE(ways_under(sketch.only_road(), Direction::ab, 1).ba.lanes == 5);
  sketch.only_road().keep_lanes = 10;
  REQUIRE(best_plan(sketch.scenario) == Reversals{Direction::unchanged});
}

TEST_CASE("A crossover lets traffic onto a carriageway that no ramp feeds") {
  OneRoad sketch;
  sketch.only_road().reversible = false;
  const NodeId inbound = sketch.node();
  sketch.road(sketch.exit(), inbound, 2, 10);
  sketch.scenario.network.roads[sketch.road(sketch.town, inbound, 0, 0)].crossover_vph = 600;
  require_minutes(sketch.scenario, 12);
  const Reversals plan = best_plan(sketch.scenario);
  REQUIRE(plan == Reversals{Direction::unchanged, Direction::ba, Direction::ab});
  require_minutes(sketch.scenario, 7, plan);
}

TEST_CASE("Responders go round a reversal if they can, and else keep a lane of it") {
  OneRoad sketch;
  sketch.home().needs_responders = true;
  Scenario alone = sketch.scenario;
  REQUIRE(keep_responder_routes(alone, {Direction::ab}).empty());
  require_minutes(alone, 2 + 100 / 19.0, {Direction::ab});

  sketch.road(sketch.out, sketch.town, 5, 1);
  const NodeId island = sketch.node();
  sketch.scenario.network.nodes[island].needs_responders = true;
  REQUIRE(keep_responder_routes(sketch.scenario, {Direction::ab, Direction::unchanged}) ==
          std::vector{island});
  REQUIRE(sketch.scenario.network.roads[1].ab.responders);
  REQUIRE(!sketch.only_road().ba.responders);
}

TEST_CASE("With all of them together, times agree with the reference and schedules keep every rule") {
  const int seed = GENERATE(range(0, 120));
  CAPTURE(seed);
  const Scenario scenario = test::random_real_scenario(seed, 4 + seed % 8, 6 + seed % 14);
  const Reversals plan = no_reversals(scenario.network);
  const solver::RoadGraph graph(scenario);
  const TimeModel model(graph);
  const double slices = 6 * model.measure(plan);
  const auto all_out_after = [&](double count, double slice_s) {
    return test::reference_vehicles_out(scenario, plan, slice_s, static_cast<int>(std::ceil(count - 1e-6))) >=
           total_evacuees(scenario.network) - 1e-3;
  };
  REQUIRE(all_out_after(slices * 1.002, 10));
  REQUIRE(!all_out_after(slices - 1.01, 10));

  const double steps = SteppedModel(graph, 60).measure(plan);
  REQUIRE(all_out_after(steps + 1, 60));
  REQUIRE(!all_out_after(steps, 60));

  const Schedule& schedule = model.schedule(graph.rates_under(plan));
  REQUIRE_THAT(test::fault_in(scenario, plan, schedule), Catch::Equals(""));
  REQUIRE(last_arrival_min(schedule) >= model.measure(plan) * (1 - 1e-6));
}

TEST_CASE("Where roads close for good, as many are cut off as in the reference") {
  const int seed = GENERATE(range(0, 60));
  CAPTURE(seed);
  Scenario scenario = test::random_real_scenario(seed, 4 + seed % 8, 6 + seed % 10, true);
  for (Node& node : scenario.network.nodes) node.holds.reset();
  const Reversals plan = no_reversals(scenario.network);
  const CutOff cut_off = cut_off_under(scenario, plan, {});
  const double all = total_evacuees(scenario.network);
  REQUIRE(cut_off.at_least ==
          Approx(all - test::reference_vehicles_out(scenario, plan, 60, 600)).margin(0.01));
  REQUIRE_THAT(test::fault_in(cut_off.scenario, plan, cut_off.schedule), Catch::Equals(""));
  REQUIRE(total_evacuees(cut_off.scenario.network) + total_stranded(cut_off.scenario.network) == Approx(all));
}

TEST_CASE("With all of them together, no plan beats the bound and ours is near the best there is") {
  const int seed = GENERATE(range(0, 25));
  CAPTURE(seed);
  const Scenario scenario = test::random_real_scenario(seed, 4, 5);
  const solver::RoadGraph graph(scenario);
  const TimeModel model(graph);
  const double ours = model.measure(best_plan(scenario));
  double best = ours;
  test::for_every_plan(scenario.network, [&](const Reversals& plan) {
    if (model.estimate(plan) < 0.99 * best) best = std::min(best, model.measure(plan));
  });
  const double bound = model.proof(graph.rates_at_best()).minutes();
  test::for_every_plan(scenario.network, [&](const Reversals& plan) {
    const int slices = static_cast<int>(bound - 1e-3);
    REQUIRE(test::reference_vehicles_out(scenario, plan, 60, slices) <
            total_evacuees(scenario.network) - 1e-6);
  });
  REQUIRE(ours <= 1.03 * best);
  REQUIRE(ours <= model.measure(no_reversals(scenario.network)));
}
