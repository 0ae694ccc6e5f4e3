// Holds the steps of work to their growth. Steps are the same on every machine, as seconds are not.
#include <catch2/catch.hpp>

#include "contraflow/solve.hpp"
#include "model/result.hpp"
#include "networks.hpp"
#include "simulate/replications.hpp"

using namespace contraflow;

namespace {

/// The search has a budget of runs, so the moves are those of the unchanged roads alone.
Work work_on(std::size_t side, double vehicles_per_node) {
  const Evacuation evacuation(test::random_town(1, side, vehicles_per_node));
  SolveOptions best_case;
  best_case.no_simulation = true;
  SolveOptions no_measures;
  no_measures.method = Method::none;
  no_measures.max_officers = no_measures.max_barriers = 0;
  Work work = solve(evacuation, best_case).result().work;
  work.moves = solve(evacuation, no_measures).result().work.moves;
  return work;
}

std::uint64_t moves_without_rerouting(double vehicles_per_node) {
  const Scenario scenario = test::random_town(1, 10, vehicles_per_node);
  MethodOptions habit;
  habit.informed_percent = 0;
  habit.patience_min = kNoMinute;
  const simulation::Replications drivers(scenario, habit);
  const Plan nothing{no_reversals(scenario.network)};
  return simulation::score({*drivers.streets_of(nothing.reversals), nothing, drivers.homes()},
                           drivers.trial())
      .moves;
}

double ratio(std::uint64_t larger, std::uint64_t smaller) {
  REQUIRE(smaller > 0);
  return static_cast<double>(larger) / static_cast<double>(smaller);
}

}  // namespace

TEST_CASE("Four times the roads take little more than four times the steps") {
  const Work town = work_on(16, 20);
  const Work city = work_on(32, 20);
  CHECK(ratio(city.searches, town.searches) < 5);
  CHECK(ratio(city.pushes, town.pushes) < 5);
  // Trips are twice as long, too.
  CHECK(ratio(city.moves, town.moves) < 8);
}

TEST_CASE("Once vehicles move in packets, more of them take no more steps") {
  const Work many = work_on(10, 10'000);
  const Work more = work_on(10, 100'000);
  CHECK(ratio(more.searches, many.searches) < 1.5);
  CHECK(ratio(more.pushes, many.pushes) < 1.5);
  // Drivers who reroute make more detours in a jam that lasts ten times as long.
  CHECK(ratio(more.moves, many.moves) < 2);
  CHECK(ratio(moves_without_rerouting(100'000), moves_without_rerouting(10'000)) < 1.05);
}
