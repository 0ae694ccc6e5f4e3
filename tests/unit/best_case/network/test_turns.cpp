// Banned turns and the set-up time, which both change how the solver's graph is laid out.
#include <catch2/catch.hpp>

#include "base/random.hpp"
#include "best_case/schedule/time_model.hpp"
#include "model/result.hpp"
#include "networks.hpp"
#include "paper/paper.hpp"
#include "reference.hpp"

using namespace contraflow;
using namespace contraflow::solver;

namespace {

/// With about a quarter of its turns banned, U-turns among them, and for odd seeds a set-up time.
Scenario with_bans(Scenario scenario, std::uint64_t seed) {
  Random random(seed, 7);
  const Junctions junctions(scenario.network);
  for (NodeId id; id < scenario.network.nodes.size(); ++id) {
    for (const Leg from : junctions.leaving(id)) {
      for (const Leg to : junctions.leaving(id)) {
        if (random.below(4) == 0) scenario.network.banned_turns.push_back({from.back(), to, "test"});
      }
    }
  }
  scenario.setup_min = static_cast<double>(seed % 2 * (1 + random.below(9)));
  return scenario;
}

Reversals random_plan(const Network& network, std::uint64_t seed) {
  Random random(seed, 8);
  Reversals plan = no_reversals(network);
  for (RoadId id; id < plan.size(); ++id) {
    const auto direction = static_cast<Direction>(random.below(3));
    if (random.below(2) == 0 && allows(network.roads[id], direction)) plan[id] = direction;
  }
  return plan;
}

/// A home, a junction, and from there a short road and a long one to safety. All are one-way.
struct Fork : test::Sketch {
  void ban(RoadId to, const char* reason) {
    scenario.network.banned_turns.push_back({{in, true}, {to, true}, reason});
  }
  Solution solved() const { return solve(Evacuation(scenario)); }

  NodeId home = node(100);
  NodeId junction = node();
  NodeId out = exit();
  RoadId in = road(home, junction, 1, 10);
  RoadId short_way = road(junction, out, 1, 10);
  RoadId long_way = road(junction, out, 5, 10);
};

}  // namespace

TEST_CASE_METHOD(Fork, "A ban sends traffic the long way, but not those who start at the junction") {
  REQUIRE(solved().figures().baseline_min == Approx(12));
  ban(short_way, "no left turn");
  REQUIRE(solved().figures().baseline_min == Approx(16));
  std::swap(scenario.network.nodes[home], scenario.network.nodes[junction]);
  REQUIRE(solved().figures().baseline_min == Approx(8));
}

TEST_CASE_METHOD(Fork, "A ban in the data may strand people, but one that was inferred is lifted") {
  scenario.network.nodes[junction].evacuees = 1;
  ban(short_way, "no left turn");
  const bool inferred = GENERATE(false, true);
  ban(long_way, inferred ? "inferred: hairpin" : "no right turn");
  const Solution solution = solved();
  REQUIRE(solution.figures().stranded == (inferred ? 0 : 100));
  REQUIRE(solution.result().scenario.network.banned_turns.size() == (inferred ? 1 : 2));
}

TEST_CASE_METHOD(Fork, "A ban follows its roads when they are split") {
  ban(short_way, "no left turn");
  split_road(scenario.network, in, node(), 0.5);
  split_road(scenario.network, short_way, node(), 0.25);
  REQUIRE(solved().figures().baseline_min == Approx(16));
}

TEST_CASE("Lanes that are being reversed carry nothing until they are set up") {
  test::Sketch sketch;
  const NodeId home = sketch.node(400);
  sketch.road(home, sketch.exit(), 2, 10, 10);
  sketch.scenario.setup_min = GENERATE(10, 60);
  const Figures figures = solve(Evacuation(sketch.scenario)).figures();
  // 100 leave in the first ten minutes, and the rest at 20 a minute. After an hour nobody is left to help.
  REQUIRE(figures.plan_min == Approx(sketch.scenario.setup_min == 10 ? 27 : 42).epsilon(0.001));
  REQUIRE(figures.corridors == (sketch.scenario.setup_min == 10 ? 1 : 0));
}

TEST_CASE("With bans and a set-up time, any plan's time agrees with the reference, and its routes obey") {
  const int seed = GENERATE(range(0, 120));
  CAPTURE(seed);
  const std::size_t nodes = 4 + seed % 7;
  Scenario scenario = with_bans(seed % 3 == 0 ? test::random_real_scenario(seed, nodes, 6 + seed % 11)
                                              : test::random_scenario(seed, nodes, 6 + seed % 11),
                                seed);
  const Reversals plan = random_plan(scenario.network, seed);
  scenario.network.nodes[NodeId(0)].holds.reset();
  const double all = total_evacuees(scenario.network);
  const double can_leave = test::reference_vehicles_out(scenario, plan, 60, 400);
  mark_stranded(scenario, plan);
  const RoadGraph graph(scenario);
  const double without_room = vehicles_without_room(graph, graph.rates_under(plan));
  REQUIRE(total_stranded(scenario.network) + without_room == Approx(all - can_leave).margin(0.01));
  if (without_room > 0 || graph.sources.empty()) return;

  const TimeModel model(graph);
  const auto all_out_after = [&](double slices, double slice_s) {
    return test::reference_vehicles_out(scenario, plan, slice_s,
                                        static_cast<int>(std::ceil(slices - 1e-6))) >=
           total_evacuees(scenario.network) - 1e-3;
  };
  REQUIRE(all_out_after(3 * model.measure(plan) * 1.005, 20));
  REQUIRE(!all_out_after(3 * model.measure(plan) - 1.01, 20));
  const double steps = SteppedModel(graph, 60).measure(plan);
  REQUIRE(all_out_after(steps + 1, 60));
  REQUIRE(!all_out_after(steps, 60));
  REQUIRE_THAT(test::fault_in(scenario, plan, model.schedule(graph.rates_under(plan))), Catch::Equals(""));
}

TEST_CASE("With bans and a set-up time, no plan beats the bound in the reference") {
  const int seed = GENERATE(range(0, 30));
  CAPTURE(seed);
  Scenario scenario = with_bans(test::random_scenario(seed, 4, 5), seed);
  mark_stranded(scenario, no_reversals(scenario.network));
  if (total_evacuees(scenario.network) == 0) return;
  const Solution solution = solve(Evacuation(scenario));
  const Result& result = solution.result();
  REQUIRE_THAT(test::fault_in(result.scenario, result.plan.reversals, *result.after.schedule),
               Catch::Equals(""));
  REQUIRE(result.after.minutes <= result.before.minutes);
  test::for_every_plan(scenario.network, [&](const Reversals& plan) {
    const int slices = static_cast<int>(result.bound_minutes - 1e-3);
    REQUIRE(test::reference_vehicles_out(scenario, plan, 60, slices) <
            total_evacuees(scenario.network) - 1e-6);
  });
}
