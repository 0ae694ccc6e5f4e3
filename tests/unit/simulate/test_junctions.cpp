// Each kind of junction, against the Highway Capacity Manual's formulas worked by hand.
#include <catch2/catch.hpp>

#include "crossroads.hpp"
#include "driving.hpp"

using namespace contraflow;
using test::Crossroads;

namespace {

struct Junction : Crossroads {
  void set_all_arms(double lanes) {
    for (Road& road : network().roads) {
      road.ab.lanes = road.ba.lanes = lanes;
      road.ab.capacity_vph = road.ba.capacity_vph = 1900 * lanes;
    }
  }

  /// What an approach passes in an hour, while its queue lasts.
  double vph_from(Side side, const std::vector<NodeId>& officers = {}) {
    const Simulation run = test::driven(sketch.scenario, {}, {plan, {}, officers});
    return network().nodes[end(side)].evacuees / (test::last_from(run, end(side)) - 2) * 60;
  }
};

Approx about(double vph) { return Approx(vph).epsilon(0.01); }

/// Equal roads have 40 of a signal's 90 seconds each.
constexpr double kLaneAtASignal = 1900 * 40 / 90.0;

}  // namespace

TEST_CASE_METHOD(Junction, "A signal passes 1,900 an hour of its green, and fewer who turn") {
  network().nodes[middle].control = Control::signal;
  set_all_arms(1);
  const auto [to, factor] = GENERATE(table<Side, double>({{east, 1}, {south, 1.18}, {north, 1.05}}));
  send(west, to, 1900);
  REQUIRE(vph_from(west) == about(kLaneAtASignal / factor));
}

TEST_CASE_METHOD(Junction, "Those who turn across a full oncoming lane take its gaps") {
  network().nodes[middle].control = Control::signal;
  set_all_arms(1);
  send(west, north, 2000);
  send(east, west, 20000);
  network().banned_turns.push_back({{RoadId(west), true}, {RoadId(west), false}, "sign"});
  network().nodes[end(west)].exit = false;
  const NodeId beyond = sketch.exit();
  const RoadId on = sketch.road(end(west), beyond, 100, 60);
  network().roads[on].ab.lanes = 2;
  plan = no_reversals(network());
  REQUIRE(vph_from(west) ==
          Approx(kLaneAtASignal * std::exp(-4.5 * 1900 / 3600) / (1 - std::exp(-2.5 * 1900 / 3600)))
              .epsilon(0.04));
}

TEST_CASE_METHOD(Junction, "A turn has its own lanes of a wide approach") {
  network().nodes[middle].control = Control::signal;
  set_all_arms(3);
  Way& approach = network().roads[west].ba;
  const auto open_the_other_turns = [&] { network().banned_turns.clear(); };
  SECTION("Through traffic has all three, which it uses unevenly") {
    send(west, east, 6000);
    open_the_other_turns();
    REQUIRE(vph_from(west) == about(3 * 0.908 * kLaneAtASignal));
  }
  SECTION("A left turn has one") {
    send(west, north, 2000);
    open_the_other_turns();
    REQUIRE(vph_from(west) == about(kLaneAtASignal / 1.05));
  }
  SECTION("It has two where two are painted") {
    send(west, north, 4000);
    open_the_other_turns();
    approach.turn_lanes = TurnLanes::parse("left|left;through|through;right").value();
    REQUIRE(vph_from(west) == about(2 * 0.952 * kLaneAtASignal / 1.05));
  }
  SECTION("Where traffic keeps left, the arrows still read from the driver's left") {
    sketch.scenario.drive_on_left = true;
    send(west, north, 4000);
    open_the_other_turns();
    approach.turn_lanes = TurnLanes::parse("left|left;through|through;right").value();
    REQUIRE(vph_from(west) == about(2 * 0.952 * kLaneAtASignal / 1.18));
  }
}

TEST_CASE_METHOD(Junction,
                 "Police lead all lanes round a corner onto a reversed road, but one round a hairpin") {
  set_all_arms(2);
  send(west, north, 6000);
  network().roads[north].reversible = true;
  plan[RoadId(north)] = Direction::ab;
  REQUIRE(vph_from(west, {middle}) == about(2 * 0.952 * 1900 / 1.05));
  network().roads[north].bearings[0] = 0.9 * M_PI;
  REQUIRE(vph_from(west, {middle}) == about(1900 / 1.05));
}

TEST_CASE_METHOD(Junction, "An officer gives all the green to a lone stream, once the plan is set up") {
  network().nodes[middle].control = Control::signal;
  set_all_arms(1);
  send(west, east, 1900);
  REQUIRE(vph_from(west, {middle}) == about(1900));
  SECTION("Two streams that cross share 110 of an officer's 120 seconds") {
    send(south, north, 1900);
    REQUIRE(vph_from(west, {middle}) == about(1900 * 55 / 120.0));
  }
  SECTION("Until then the signal runs") {
    sketch.scenario.setup_min = 61;
    REQUIRE(vph_from(west, {middle}) == about(1900 / (1 + (1900 - kLaneAtASignal) / 1900)));
  }
}

TEST_CASE_METHOD(Junction, "At a stop sign a side street gets the gaps that the main road leaves") {
  network().roads[south].ba.yield = Yield::stop;
  send(south, north, 400);
  SECTION("With no traffic, one driver goes every four seconds") { REQUIRE(vph_from(south) == about(900)); }
  SECTION("Harders' formula gives 186.7 an hour against 1,200") {
    send(west, east, 6000);
    network().roads[west].ba.capacity_vph = 1200;
    REQUIRE(vph_from(south) == Approx(1200 * std::exp(-6.5 / 3) / (1 - std::exp(-4.0 / 3))).epsilon(0.04));
    REQUIRE(vph_from(west) == about(1200));
  }
}

TEST_CASE_METHOD(Junction, "Where all stop, one approach alone passes 920 an hour, and each of two fewer") {
  network().nodes[middle].control = Control::all_way_stop;
  send(south, north, 2000);
  REQUIRE(vph_from(south) == about(920));
  send(west, east, 2000);
  REQUIRE(vph_from(south) == about(1 / (1 / 920.0 + (1 / 375.0 - 1 / 920.0) / 3)));
}

TEST_CASE_METHOD(Junction, "An entry to a roundabout gives way to the ring") {
  // The ring comes from the west and goes on to the east, with 600 an hour. The south enters it.
  const double lanes = GENERATE(1, 2);
  set_all_arms(lanes);
  for (const Side side : {west, east}) {
    Road& ring = network().roads[side];
    ring.roundabout = true;
    (side == west ? ring.ab : ring.ba) = {60};
  }
  network().roads[west].ba.capacity_vph = 600;
  send(west, east, 3000);
  send(south, east, 2000);
  const double one_lane = 1380 * std::exp(-0.00102 * 600);
  const double two_lanes = 1420 * std::exp(-0.00085 * 600) + 1350 * std::exp(-0.00092 * 600);
  REQUIRE(vph_from(south) == Approx(lanes == 1 ? one_lane : two_lanes).epsilon(0.02));
  REQUIRE(vph_from(west) == about(600));
}

TEST_CASE_METHOD(Junction, "At a mini-roundabout each gives way to those who come round before it") {
  network().nodes[middle].control = Control::mini_roundabout;
  set_all_arms(1);
  send(south, north, 2000);
  REQUIRE(vph_from(south) == about(1380));
  send(west, east, 3000);
  network().roads[west].ba.capacity_vph = 600;
  REQUIRE(vph_from(south) == Approx(1380 * std::exp(-0.00102 * 600)).epsilon(0.02));
}
