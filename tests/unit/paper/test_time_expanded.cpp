#include <array>
#include <catch2/catch.hpp>

#include "best_case/schedule/time_model.hpp"
#include "contraflow/errors.hpp"
#include "networks.hpp"
#include "paper/paper.hpp"
#include "reference.hpp"

using namespace contraflow;

namespace {

double steps_under(const Scenario& scenario, const Reversals& plan) {
  const solver::RoadGraph graph(scenario);
  return solver::SteppedModel(graph, 60).measure(plan);
}

}  // namespace

TEST_CASE("The five-node network takes the paper's 22, 11 and 14 steps") {
  const Scenario scenario = test::five_node();
  Reversals plan(5, Direction::ab);
  REQUIRE(steps_under(scenario, no_reversals(scenario.network)) == 22);
  REQUIRE(steps_under(scenario, plan) == 14);
  plan[4] = Direction::ba;
  REQUIRE(steps_under(scenario, plan) == 11);
}

TEST_CASE("The last arrival is the first step at which the reference has everyone out") {
  const int seed = GENERATE(range(0, 150));
  CAPTURE(seed);
  const Scenario scenario = test::random_scenario(seed, 4 + seed % 8, 6 + seed % 14);
  const Reversals plan = no_reversals(scenario.network);
  const solver::RoadGraph graph(scenario);
  const solver::SteppedModel model(graph, 60);
  const solver::SteppedEvacuation evacuation = model.stepped(graph.rates_under(plan)).value();
  double out = 0;
  for (int step = 0; step <= evacuation.last_step(); ++step) {
    out += evacuation.arrivals[step];
    REQUIRE(out == Approx(test::reference_vehicles_out(scenario, plan, 60, step + 1)).margin(1e-6));
  }
  REQUIRE(out == Approx(total_evacuees(scenario.network)));
  REQUIRE(model.minutes_of(model.continuous(graph.rates_under(plan)).ticks) == evacuation.last_step());
}

TEST_CASE("No vehicle shuttles to and fro in the flow history") {
  const Scenario scenario = test::five_node();
  const solver::RoadGraph graph(scenario);
  const FlowHistory history = solver::SteppedModel(graph, 60).history(no_reversals(scenario.network), {});
  REQUIRE(history[0].ab == Approx(40));  // The paper's Table 1 has 59 and 19.
  REQUIRE(history[0].ba == 0);
  REQUIRE(history[2].ab == Approx(20));
  REQUIRE(history[2].ba == 0);
}

TEST_CASE("A full shelter sends the rest to the next") {
  test::Sketch sketch;
  const NodeId town = sketch.node(30);
  const NodeId near = sketch.exit();
  const NodeId far = sketch.exit();
  sketch.road(town, near, 1, 10);
  sketch.road(town, far, 5, 2);
  const Reversals plan = no_reversals(sketch.scenario.network);
  REQUIRE(steps_under(sketch.scenario, plan) == 3);
  sketch.scenario.network.nodes[near].holds = 10;
  REQUIRE(steps_under(sketch.scenario, plan) == 14);  // 20 vehicles at 2 a step, the last at step 9.
  sketch.scenario.network.nodes[far].holds = 15;
  const solver::RoadGraph graph(sketch.scenario);
  REQUIRE(solver::vehicles_without_room(graph, graph.rates_under(plan)) == Approx(5));
  REQUIRE(steps_under(sketch.scenario, plan) == solver::kForever);
}

TEST_CASE("Travel times round up to whole steps, and none stays none") {
  test::Sketch sketch;
  for (const double minutes : {0.0, 0.01, 1.0, 1.5}) sketch.road(NodeId(0), NodeId(0), minutes, 1);
  const Roads roads = solver::in_whole_steps(sketch.scenario, 60).network.roads;
  REQUIRE(std::array{roads[0].ab.time_s, roads[1].ab.time_s, roads[2].ba.time_s, roads[3].ab.time_s} ==
          std::array{0.0, 60.0, 60.0, 120.0});
}

TEST_CASE("A step too fine for memory is refused before anything is built") {
  const Scenario scenario = test::five_node();
  const solver::RoadGraph graph(scenario);
  REQUIRE_THROWS_AS(solver::solve_time_expanded(graph, graph.rates_at_best(), 0.001, 100'000'000),
                    InputError);
}

TEST_CASE("In the paper's 3SAT construction, exactly the satisfying assignments evacuate in time") {
  // Figure 3: (u1 or not u3 or not u4) and (not u1 or u2 or not u4).
  const std::array<std::array<int, 3>, 2> clauses{{{1, -3, -4}, {-1, 2, -4}}};
  test::Sketch sketch;
  std::map<int, NodeId> literal;
  for (int u = 1; u <= 4; ++u) {
    const NodeId either = sketch.exit();
    for (const int sign : {1, -1}) sketch.road(literal[sign * u] = sketch.node(), either, 1, 1);
  }
  std::vector<std::pair<RoadId, int>> flipping;
  for (const auto& clause : clauses) {
    const NodeId source = sketch.node(1);
    for (const int term : clause) flipping.emplace_back(sketch.road(source, literal[term], 0, 1), term);
  }
  const solver::RoadGraph graph(sketch.scenario);
  const solver::TimeModel continuous(graph);
  for (unsigned assignment = 0; assignment < 16; ++assignment) {
    const auto is_true = [&](int term) {
      return ((assignment >> (std::abs(term) - 1)) % 2 == 1) == (term > 0);
    };
    const auto is_met = [&](const auto& clause) {
      return std::any_of(clause.begin(), clause.end(), is_true);
    };
    Reversals plan = no_reversals(sketch.scenario.network);
    for (const auto& [road, term] : flipping)
      plan[road] = is_true(term) ? Direction::unchanged : Direction::ba;
    const bool satisfied = std::all_of(clauses.begin(), clauses.end(), is_met);
    CAPTURE(assignment);
    REQUIRE((steps_under(sketch.scenario, plan) <= clauses.size()) == satisfied);
    REQUIRE((continuous.measure(plan) <= clauses.size() + 1.0001) == satisfied);
  }
}
