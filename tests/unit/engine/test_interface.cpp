// The public API in memory.
#include <catch2/catch.hpp>
#include <cmath>
#include <functional>

#include "best_case/evaluator.hpp"
#include "contraflow/solve.hpp"
#include "networks.hpp"

using namespace contraflow;

namespace {

constexpr Evacuation::Road kRoad{5000, 300, 1, 1, 1200, true};

/// 3,000 vehicles, five minutes from safety.
Evacuation town(const Evacuation::Road& road = kRoad, double vehicles = 3000) {
  Evacuation evacuation;
  Evacuation::Node node;
  node.evacuees = vehicles;
  evacuation.add_node(node);
  node.evacuees = 0;
  node.exit = true;
  evacuation.add_node(node);
  evacuation.add_road(0, 1, road);
  return evacuation;
}

}  // namespace

TEST_CASE("In memory a reversed lane keeps 70%, as it does in the commands") {
  Evacuation evacuation = town();
  const Evacuation copy = evacuation;
  evacuation.set_reversed_capacity(1);
  REQUIRE(solve(evacuation).figures().plan_min == Approx(5 + 3000 / 40.0));
  const Solution solution = solve(copy);
  REQUIRE(solution.figures().baseline_min == Approx(5 + 3000 / 20.0));
  REQUIRE(solution.figures().plan_min == Approx(5 + 3000 / 34.0));
  REQUIRE(solution.plan() == std::vector{Direction::ab});
  double vehicles = 0;
  for (const Solution::Route& route : solution.routes()) {
    REQUIRE((route.home == 0 && route.exit == 1 && route.steps.size() == 1 && route.steps[0].from_a));
    for (const auto& departure : route.departures) vehicles += departure.vehicles;
  }
  REQUIRE(vehicles == Approx(3000));
}

TEST_CASE("In memory, conditions and a plan of one's own count") {
  Evacuation evacuation = town();
  SolveOptions options;
  options.plan = {Direction::unchanged};
  SECTION("A narrowing for the whole run") {
    evacuation.close_road(0, 0.5, 0);
    REQUIRE(solve(evacuation, options).figures().plan_min == Approx(305));
  }
  SECTION("Late starters") {
    evacuation.add_departure_point(400, 100);
    REQUIRE(solve(evacuation, options).figures().plan_min == Approx(405).epsilon(0.001));
  }
  SECTION("A plan that strands the town") {
    options.plan = {Direction::ba};
    const Solution solution = solve(evacuation, options);
    REQUIRE(solution.figures().stranded_by_plan == 3000);
    REQUIRE(solution.stranded() == std::vector<double>{3000, 0});
  }
}

TEST_CASE("What is wrong with an evacuation in memory is named") {
  const auto refused = [](const Evacuation& evacuation, const char* words, const SolveOptions& options = {}) {
    REQUIRE_THROWS_AS(solve(evacuation, options), InputError);
    REQUIRE_THROWS_WITH(solve(evacuation, options), Catch::Contains(words));
  };
  refused(Evacuation(), "no roads");
  refused(town(kRoad, 0), "no evacuees");
  for (const double bad : {-1.0, std::nan(""), HUGE_VAL}) {
    for (const auto member : {&Evacuation::Road::length_m, &Evacuation::Road::time_s,
                              &Evacuation::Road::lanes_ab, &Evacuation::Road::lane_capacity_vph}) {
      Evacuation::Road road = kRoad;
      road.*member = bad;
      refused(town(road), "Road 0");
    }
    refused(town(kRoad, bad), "vehicles");
    Evacuation evacuation = town();
    evacuation.close_road(0, bad, 0);
    refused(evacuation, "closure");
    (evacuation = town()).add_departure_point(bad, 100);
    refused(evacuation, "departures");
    (evacuation = town()).set_reversed_capacity(bad);
    refused(evacuation, "reversed_capacity");
  }
  SolveOptions options;
  options.clear_percent = 0;
  refused(town(), "clear", options);
  SolveOptions scoring;
  scoring.plan.emplace(2);
  refused(town(), "2 directions for 1 roads", scoring);
  REQUIRE_THROWS_AS(town().add_road(0, 2, kRoad), InputError);
}

TEST_CASE("A time is raised to the bound only by as much as confirming rounds") {
  REQUIRE(solver::held_to_bound(99.9, 100, true) == 100);
  REQUIRE(solver::held_to_bound(97, 100, false) == 100);
  REQUIRE_THROWS_AS(solver::held_to_bound(97, 100, true), std::logic_error);
}

TEST_CASE("On random networks the engine's routes never beat its bound, on any number of threads",
          "[threads]") {
  const std::uint64_t seed = GENERATE(range(0, 12));
  const Evacuation evacuation(seed % 2 == 0 ? test::random_scenario(seed, 12, 24)
                                            : test::random_real_scenario(seed, 8, 14));
  SolveOptions options;
  options.tradeoff = true;
  options.threads = 3;
  const Solution solution = solve(evacuation, options);
  REQUIRE(solution.figures().routes_min.value() >= solution.figures().bound_min * (1 - 1e-6));
  REQUIRE(solution.tradeoff().front().plan_min == solution.figures().baseline_min);
  options.threads = 1;
  REQUIRE(solve(evacuation, options).plan() == solution.plan());
}
