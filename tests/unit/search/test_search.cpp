// The measures that the simulation chooses.
#include <catch2/catch.hpp>

#include "base/random.hpp"
#include "crossroads.hpp"
#include "driving.hpp"
#include "model/result.hpp"

using namespace contraflow;
using test::Crossroads;
using test::Lanes;

namespace {

Scenario town_with_signals(int seed) {
  Scenario scenario = test::random_town(seed, 6, 60);
  Random random(seed, 3);
  for (Node& node : scenario.network.nodes)
    node.control = random.below(3) == 0 ? Control::signal : Control::unknown;
  for (Road& road : scenario.network.roads) road.bearings = {6 * random.unit(), 6 * random.unit()};
  return scenario;
}

}  // namespace

TEST_CASE_METHOD(Lanes, "A barrier keeps a town off a short cut that cannot carry it") {
  const NodeId town = node(3000);
  const NodeId fork = node();
  lane(town, fork, 1, 30);
  const Leg short_cut = lane(fork, exit(), 0.1, 2);
  lane(fork, exit(), 2, 30);
  SolveOptions options;
  SECTION("It is the whole plan") {
    const Solution solution = solve(Evacuation(scenario), options);
    REQUIRE(solution.result().plan.diversions == std::vector{short_cut});
    REQUIRE(solution.figures().simulated->plan.directed.min_90 == Approx(3 + 2700 / 30.0).margin(0.1));
    REQUIRE(solution.result().measures.size() == 1);
    // The two thirds who are not informed would all wait for the short cut.
    REQUIRE(solution.result().measures[0].figures.saves_never_min.value() ==
            Approx(1.1 + 0.67 * 2700 / 2 - 93).epsilon(0.01));
  }
  SECTION("Not without barriers") {
    options.max_barriers = 0;
    REQUIRE(solve(Evacuation(scenario), options).result().measures.empty());
  }
}

TEST_CASE_METHOD(Lanes, "Where the usual way is the best, the plan has only what the planner keeps") {
  const NodeId village = node(200);
  lane(village, exit(), 1, 10);
  const Leg long_way = lane(village, exit(), 60, 10);
  REQUIRE(solve(Evacuation(scenario)).result().measures.empty());
  road_of(long_way).ab.kept_barrier = true;
  REQUIRE(solve(Evacuation(scenario)).result().plan.diversions == std::vector{long_way});
}

TEST_CASE_METHOD(
    Lanes, "A barrier keeps everyone off a free road that the hazard reaches, though that takes longer") {
  const NodeId town = node(600);
  const NodeId fork = node();
  lane(town, fork, 1, 30);
  const Leg burning = lane(fork, exit(), 1, 30);
  lane(fork, exit(), 10, 30);
  road_of(burning).hazard_min = 5;
  scenario.has_hazard = true;
  const Solution solution = solve(Evacuation(scenario));
  const Simulated figures = solution.figures().simulated.value();
  REQUIRE(solution.result().plan.diversions == std::vector{burning});
  REQUIRE(figures.baseline.own.caught.value() == Approx(600 - 3 * 30).margin(1));
  REQUIRE(figures.plan.directed.caught.value() == 0);
  REQUIRE(figures.plan.directed.min_90 == Approx(figures.baseline.own.min_90 + 9).margin(0.1));
}

TEST_CASE_METHOD(Crossroads, "A junction gets an officer only where the simulation shows that one helps") {
  network().nodes[middle].control = Control::signal;
  for (Road& road : network().roads) road.reversible = false;
  const double vehicles = GENERATE(3, 3000);
  send(south, north, vehicles);
  // Elsewhere, others need half an hour.
  const NodeId village = sketch.node(300);
  sketch.road(village, sketch.exit(), 1, 10);
  const Solution solution = solve(Evacuation(sketch.scenario));
  const std::vector<ControlPoint>& posts = solution.result().after.staffing.points;
  REQUIRE(posts.size() == (vehicles == 3 ? 0 : 1));
  for (const ControlPoint& post : posts)
    REQUIRE((post.node == middle && post.directs && post.vehicles == 3000));
}

TEST_CASE("A plan keeps to its limits, and its measures add up to it") {
  const int seed = GENERATE(range(0, 6));
  CAPTURE(seed);
  SolveOptions options;
  options.max_officers = seed;
  options.max_barriers = 12 - 2 * seed;
  options.max_km = 2 + seed;
  const Solution solution = solve(Evacuation(town_with_signals(seed)), options);
  const Figures figures = solution.figures();
  REQUIRE(figures.officers <= options.max_officers.value());
  REQUIRE(figures.barriers <= options.max_barriers.value());
  REQUIRE(figures.reversed_km <= options.max_km.value());
  Plan rebuilt{no_reversals(solution.result().scenario.network)};
  int officers = 0;
  double saved_min = 0;
  for (const RankedMeasure& measure : solution.result().measures) {
    rebuilt = with(rebuilt, measure);
    officers += measure.figures.officers;
    saved_min += measure.figures.saves_min.value();
  }
  REQUIRE(rebuilt == solution.result().plan);
  REQUIRE(officers == figures.officers);
  REQUIRE(
      saved_min ==
      Approx(figures.simulated->baseline.own.min_90 - figures.simulated->plan.directed.min_90).margin(1e-6));
}

TEST_CASE("No plan is over 1% slower than doing nothing, for any kind of driver") {
  const int seed = GENERATE(range(0, 60));
  CAPTURE(seed);
  const Scenario scenario = seed % 3 == 0   ? town_with_signals(seed)
                            : seed % 3 == 1 ? test::random_scenario(seed, 12, 24)
                                            : test::random_real_scenario(seed, 8, 14);
  const Simulated figures = solve(Evacuation(scenario)).figures().simulated.value();
  const SimulatedRun& nothing = figures.baseline.own;
  const SimulatedRun& planned = figures.plan.directed;
  REQUIRE(planned.stranded <= nothing.stranded + 1e-6);
  REQUIRE(planned.min_90 <= 1.01 * nothing.min_90);
  for (const std::size_t end : {0, 1}) REQUIRE(planned.range_90.at(end) <= 1.01 * nothing.range_90.at(end));
}

TEST_CASE("One seed gives one plan and one set of times on any number of threads", "[threads]") {
  const Evacuation evacuation(town_with_signals(GENERATE(0, 1)));
  const auto outcome_on = [&](unsigned threads) {
    SolveOptions options;
    options.threads = threads;
    const Solution solution = solve(evacuation, options);
    std::vector<double> times;
    for (const Outcome* outcome : {&solution.result().before, &solution.result().after}) {
      for (const auto& run : {outcome->driving->own, outcome->driving->directed}) {
        times.insert(times.end(), run->range_90.begin(), run->range_90.end());
        for (const Trip& trip : run->trips) times.push_back(trip.end_min);
      }
    }
    REQUIRE_FALSE(solution.result().measures.empty());
    return std::pair(solution.result().plan, times);
  };
  REQUIRE(outcome_on(1) == outcome_on(3));
}
