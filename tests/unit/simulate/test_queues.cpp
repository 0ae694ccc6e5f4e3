// Queues on plain roads, each against a calculation by hand.
#include <catch2/catch.hpp>

#include "driving.hpp"

using namespace contraflow;
using test::driven;
using test::Lanes;
using test::last_from;

TEST_CASE_METHOD(Lanes,
                 "A queue drains at the capacity of the narrowest road, whatever the size of its packets") {
  const NodeId home = node(600);
  const NodeId middle = node();
  const Leg wide = lane(home, middle, 2, 30);
  const Leg narrow = lane(middle, exit(), 1, 10);
  const double packet = GENERATE(1, 5);
  const Simulation run = driven(scenario, {}, {}, packet);
  REQUIRE(run.min_100 == Approx(3 + 600 / 10.0).margin(0.01));
  REQUIRE(run.min_90 == Approx(3 + 540 / 10.0).margin(0.01));
  REQUIRE(run.legs[id_of(wide)].most_queued == Approx(2000 / 7.5).margin(packet));
  REQUIRE(run.legs[id_of(narrow)].limiting_until_min == Approx(63).margin(0.6));
  REQUIRE(run.legs[id_of(wide)].limiting_until_min < 30);
}

TEST_CASE_METHOD(Lanes, "Cutting a road into short pieces neither throttles it nor gives it more room") {
  const double metres = GENERATE(4, 10, 25);
  const double last_per_minute = GENERATE(30, 5);
  const double packet = GENERATE(1, 4);
  const int count = static_cast<int>(600 / metres);
  std::vector<Leg> pieces;
  NodeId from = node(900);
  for (int i = 0; i < count; ++i) {
    const NodeId to = node();
    pieces.push_back(lane(std::exchange(from, to), to, metres / 1000, 30));
  }
  lane(from, exit(), 1, last_per_minute);
  const Simulation run = driven(scenario, {}, {}, packet);
  REQUIRE(run.min_100 == Approx(1.6 + 900 / last_per_minute).epsilon(0.005));
  if (packet > 1 || metres < kQueuedVehicleM) return;
  double queued = 0;
  for (const Leg leg : pieces) queued += run.legs[id_of(leg)].most_queued;
  REQUIRE(queued <= 600 / kQueuedVehicleM);
}

TEST_CASE_METHOD(Lanes, "Two queues share a merge in proportion to their capacities") {
  const NodeId large = node(3000);
  const NodeId small = node(3000);
  const NodeId merge = node();
  lane(large, merge, 0.1, 30);
  lane(small, merge, 0.1, 15);
  lane(merge, exit(), 0.1, 15);
  const Simulation run = driven(scenario);
  REQUIRE(last_from(run, large) == Approx(0.2 + 3000 / 10.0).epsilon(0.005));
  REQUIRE(last_from(run, small) == Approx(0.2 + 6000 / 15.0).margin(0.01));
}

TEST_CASE_METHOD(Lanes, "A full road holds up those behind it who want another") {
  // Two streets feed one road, which forks into a narrow road that holds 40, and a longer, clear one.
  const NodeId first = node(500);
  const NodeId second = node(500);
  const NodeId merge = node();
  const NodeId fork = node();
  lane(first, merge, 0.1, 15);
  lane(second, merge, 0.1, 15);
  lane(merge, fork, 1, 30);
  const Leg narrow = lane(fork, exit(), 0.3, 5);
  const Leg clear = lane(fork, exit(), 1, 30);
  Trial trial;
  trial.informed = 0.5;
  // The informed half leave by the clear road, but only as fast as the others get into the narrow one. Of the
  // 49 who take that before the first news, half are informed.
  const auto last_on_the_clear_road = [&] { return driven(scenario, trial).legs[id_of(clear)].last_min; };
  REQUIRE(last_on_the_clear_road() == Approx(1.4 + (500 + 25 - 40) / 5.0 + 1).epsilon(0.01));
  road_of(narrow).length_m = 50000;
  REQUIRE(last_on_the_clear_road() == Approx(2.1 + 1000 / 30.0).epsilon(0.04));
}

TEST_CASE_METHOD(Lanes, "A second road fills as patience runs out") {
  const NodeId home = node(2000);
  lane(home, exit(), 0.1, 10);
  const Leg second = lane(home, exit(), 0.2, 10);
  Trial trial;
  REQUIRE(driven(scenario, trial).min_100 == Approx(200.1).margin(0.01));
  REQUIRE(driven(scenario, trial).legs[id_of(second)].vehicles == 0);

  trial.informed = 1;
  REQUIRE(driven(scenario, trial).min_100 == Approx(100.2).epsilon(0.01));

  // By minute t, a share p = t / 120 has lost patience. The first road takes the others at 10 a minute, so
  // the queue moves at 10 / (1 - p), and at 20 from minute 60, when both roads are full.
  trial.informed = 0;
  trial.patience_min = 60;
  const double out_by_60 = 10 * 120 * std::log(2);
  REQUIRE(driven(scenario, trial).min_100 == Approx(60 + (2000 - out_by_60) / 20).epsilon(0.02));
}

TEST_CASE_METHOD(Lanes,
                 "Drivers who chase each other round a ring all get out, at the capacity of its gates") {
  const std::array<NodeId, 3> corners{node(200), node(200), node(200)};
  std::vector<Leg> gates;
  for (std::size_t i = 0; i < 3; ++i) {
    lane(corners.at(i), corners.at((i + 1) % 3), 0.1, 20);
    gates.push_back(lane(corners.at(i), exit(), 0.1, 2));
  }
  Trial trial;
  trial.informed = GENERATE(0.3, 1.0);
  trial.refresh_s = 10;
  for (std::size_t i = 0; i < 3; ++i) {
    road_of(gates[i]).ab.time_s = 600;
    road_of(gates[i]).length_m = 10;
  }
  const Simulation run = driven(scenario, trial);
  REQUIRE(run.left_behind == 0);
  REQUIRE(run.min_100 == Approx(10 + 600 / 6.0).epsilon(0.05));
}

TEST_CASE_METHOD(Lanes, "Drivers go round a full road, however the data cuts the other road in pieces") {
  const NodeId home = node(400);
  const NodeId junction = node();
  const Leg narrow = lane(home, exit(), 1, 2);
  road_of(narrow).length_m = 15;
  const Leg other = lane(home, junction, 2, 30);
  for (int i = 0; i < 2; ++i) lane(junction, exit(), 0.5, 30);
  if (GENERATE(false, true)) split_road(scenario.network, other.road, node(), 0.1);
  Trial trial;
  trial.informed = 1;
  trial.refresh_s = 1e5;  // No news comes, so they have only what they see.
  REQUIRE(driven(scenario, trial).min_100 == Approx(2.5 + 400 / 32.0).margin(0.5));
}

TEST_CASE_METHOD(Lanes, "A barrier turns patient drivers aside once it stands") {
  const NodeId home = node(1200);
  const Leg narrow = lane(home, exit(), 1, 5);
  lane(home, exit(), 2, 30);
  Plan plan;
  plan.diversions = {narrow};
  REQUIRE(driven(scenario, {}, plan).min_100 == Approx(2 + 1200 / 30.0).margin(0.01));

  // Until minute 30, 150 leave by the narrow road and 133 more fill it.
  scenario.setup_min = 30;
  const Simulation run = driven(scenario, {}, plan);
  REQUIRE(run.legs[id_of(narrow)].vehicles == Approx(145 + 133).margin(2));
  REQUIRE(run.min_100 == Approx(30 + 2 + (1200 - 278) / 30.0).margin(0.2));
}

TEST_CASE_METHOD(Lanes, "The last to be ready waits once for a closure of several roads") {
  scenario.departures = {{0, 0}, {20, 1}};
  NodeId from = node(10);
  for (int i = 0; i < 5; ++i) {
    const NodeId to = i < 4 ? node() : exit();
    road_of(lane(std::exchange(from, to), to, 1, 30)).closures.push_back({0, 15, 60});
  }
  REQUIRE(driven(scenario).min_100 == Approx(60 + 5).margin(0.5));
}

TEST_CASE_METHOD(Lanes, "Every condition holds in the simulation") {
  const NodeId home = node(600);
  const NodeId near_exit = exit();
  const Leg near = lane(home, near_exit, 1, 10);
  SECTION("Late starters") {
    scenario.departures = {{0, 0}, {200, 1}};
    REQUIRE(driven(scenario).min_90 == Approx(181).margin(0.5));
    REQUIRE(driven(scenario).min_100 == Approx(201).margin(0.1));
  }
  SECTION("A later stage, for which two in three wait") {
    const NodeId later = node(300);
    scenario.network.nodes[later].start_min = 100;
    lane(later, exit(), 1, 10);
    Trial trial;
    trial.follow = 2 / 3.0;
    REQUIRE(driven(scenario, trial).min_100 == Approx(100 + 200 / 10.0 + 1).margin(0.2));
  }
  SECTION("A closure for a while, which nobody may be on") {
    road_of(near).closures = {{0, 21, 50}};
    REQUIRE(driven(scenario).min_100 == Approx(50 + 400 / 10.0 + 1).margin(0.2));
  }
  SECTION("A closure for good") {
    road_of(near).closures = {{0, 21}};
    REQUIRE(driven(scenario).left_behind == Approx(400).margin(1));
  }
  SECTION("A shelter that fills") {
    scenario.network.nodes[near_exit].holds = 100;
    const Leg on = lane(near_exit, exit(), 5, 10);
    const Simulation run = driven(scenario);
    REQUIRE(run.legs[id_of(on)].vehicles == Approx(500));
    REQUIRE(run.min_100 == Approx(66).margin(0.01));
  }
  SECTION("Set-up time and a kept lane") {
    road_of(near).ba = {60, 2, 1200};
    road_of(near).keep_lanes = 1;
    scenario.setup_min = 20;
    REQUIRE(driven(scenario, {}, {Reversals(1, Direction::ab)}).min_100 ==
            Approx(20 + 400 / 20.0 + 1).margin(0.6));
  }
  SECTION("A hazard") {
    road_of(near).hazard_min = 41;
    const Simulation run = driven(scenario);
    REQUIRE(run.caught == Approx(200).margin(1));
    REQUIRE(run.margin_min == Approx(-20).margin(0.01));
  }
}
