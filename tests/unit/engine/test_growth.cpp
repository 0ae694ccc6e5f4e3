// Holds the steps of work to their growth. Steps are the same on every machine, as seconds are not.
#include <catch2/catch.hpp>

#include "contraflow/solve.hpp"
#include "model/result.hpp"
#include "networks.hpp"

using namespace contraflow;

namespace {

Work work_on(std::size_t side, double vehicles_per_node) {
  return solve(Evacuation(test::random_town(1, side, vehicles_per_node)), {}).result().work;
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
  const Work many = work_on(10, 2000);
  const Work more = work_on(10, 20'000);
  CHECK(ratio(more.searches, many.searches) < 1.5);
  CHECK(ratio(more.pushes, many.pushes) < 1.5);
  CHECK(ratio(more.moves, many.moves) < 1.5);
}
