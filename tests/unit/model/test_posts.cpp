#include <catch2/catch.hpp>

#include "crossroads.hpp"
#include "driving.hpp"
#include "engine/findings.hpp"
#include "model/junctions.hpp"

using namespace contraflow;
using test::Crossroads;

TEST_CASE_METHOD(Crossroads, "Turns cross as they do where traffic keeps right") {
  REQUIRE(cross(network(), turn(west, east), turn(south, north)));
  REQUIRE(cross(network(), turn(west, east), turn(east, south)));
  REQUIRE(cross(network(), turn(west, east), turn(south, west)));
  REQUIRE_FALSE(cross(network(), turn(west, east), turn(east, west)));
  REQUIRE_FALSE(cross(network(), turn(west, east), turn(north, west)));
  REQUIRE_FALSE(cross(network(), turn(west, south), turn(south, west)));
}

TEST_CASE_METHOD(Crossroads, "A corridor's ends are staffed, though nobody passes them") {
  plan[west] = Direction::ba;
  plan[east] = Direction::ab;
  const std::vector<Measure> measures =
      measures_of(network(), intersections_of(network()), {plan, {}, {middle}});
  const std::vector<ControlPoint> found = staff(network(), measures).points;
  REQUIRE(found.size() == 3);
  REQUIRE((found[0].node == end(east) && found[0].corridor_ends));
  REQUIRE((found[1].node == end(west) && found[1].corridor_starts));
  REQUIRE((found[2].node == middle && !found[2].corridor_starts && !found[2].corridor_ends));
}

TEST_CASE_METHOD(Crossroads, "A hairpin turn is noted only on a reversed road") {
  send(west, north, 400);
  const auto hairpins = [&] {
    Staffing staffing;
    count_traffic(staffing, sketch.scenario, plan, test::driven(sketch.scenario, {}, {plan}));
    return staffing.hairpins.size();
  };
  plan[north] = Direction::ab;
  REQUIRE(hairpins() == 0);
  network().roads[north].bearings[0] = M_PI - 0.2;
  REQUIRE(hairpins() == 1);
  plan[north] = Direction::unchanged;
  REQUIRE(hairpins() == 0);
}

TEST_CASE("Two junctions are one intersection by the length of their link, however the data cuts it") {
  const double metres = GENERATE(30, 70);
  test::Sketch sketch;
  Network& network = sketch.scenario.network;
  const std::array junctions{sketch.node(), sketch.node()};
  for (const NodeId junction : junctions) {
    for (int arm = 0; arm < 2; ++arm) sketch.road(junction, sketch.exit(), 1, 10);
  }
  const RoadId link = sketch.road(junctions[0], junctions[1], 1, 10);
  network.roads[link].length_m = metres;
  if (GENERATE(false, true)) split_road(network, link, sketch.node(), 0.5);
  const IdVector<NodeId, NodeId> intersections = intersections_of(network);
  REQUIRE((intersections[junctions[0]] == intersections[junctions[1]]) == (metres == 30));
}
