// What must hold of the simulator on any network.
#include <catch2/catch.hpp>
#include <set>

#include "base/random.hpp"
#include "driving.hpp"
#include "model/junctions.hpp"
#include "model/result.hpp"
#include "simulate/replications.hpp"

using namespace contraflow;

namespace {

Scenario any_scenario(int seed) {
  Scenario scenario = seed % 8 == 0   ? test::random_town(seed, 6, 40)
                      : seed % 2 == 0 ? test::random_scenario(seed, 12, 24)
                                      : test::random_real_scenario(seed, 8, 14);
  Random random(seed, 2);
  for (Node& node : scenario.network.nodes) node.control = static_cast<Control>(random.below(8));
  for (Road& road : scenario.network.roads) {
    road.bearings = {6 * random.unit(), 6 * random.unit()};
    // Short roads fill up.
    if (seed % 3 == 0) road.length_m /= 200;
  }
  return scenario;
}

void require_sound(const Scenario& scenario, const Simulation& run, double bound_minutes) {
  const Network& network = scenario.network;
  IdVector<NodeId, double> left(network.nodes.size());
  IdVector<NodeId, double> arrived(left.size());
  for (const Trip& trip : run.trips) {
    left[trip.home] += trip.vehicles;
    if (trip.exit) arrived[*trip.exit] += trip.vehicles;
  }
  for (NodeId id; id < left.size(); ++id) {
    const Node& node = network.nodes[id];
    REQUIRE(left[id] == Approx(node.evacuees + node.stranded).margin(1e-6));
    REQUIRE(arrived[id] <= (node.exit ? node.holds.value_or(kMaxVehicles) : 0) + 1e-4);
  }
  if (run.left_behind > 0) return;
  IdVector<NodeId, double> balance = left;
  for (LegId leg; leg < run.legs.size(); ++leg) {
    balance[start_of(network, leg_of(leg))] -= run.legs[leg].vehicles;
    balance[end_of(network, leg_of(leg))] += run.legs[leg].vehicles;
  }
  for (NodeId id; id < left.size(); ++id) REQUIRE(balance[id] == Approx(arrived[id]).margin(1e-6));
  // The bound lets fractions of a vehicle set off until the very end of a curve. Whole vehicles sample it,
  // and so may be out sooner by one headway.
  double headway_min = 0;
  for (const Road& road : network.roads) {
    for (const Way& way : {road.ab, road.ba}) {
      if (way.capacity_vph > 0 && !scenario.departures.empty())
        headway_min = std::max(headway_min, 60 / way.capacity_vph);
    }
  }
  REQUIRE(run.min_100 >= bound_minutes * (1 - 1e-4) - std::min(headway_min, 0.5));
}

}  // namespace

TEST_CASE("Real drivers are all accounted for, and never beat the proven time") {
  const int seed = GENERATE(range(0, 80));
  CAPTURE(seed);
  SolveOptions all_wait;
  all_wait.follow_percent = 100;
  const Solution solution = solve(Evacuation(any_scenario(seed)), all_wait);
  const Result& result = solution.result();
  for (const Outcome* outcome : {&result.before, &result.after}) {
    const double bound =
        outcome == &result.before ? outcome->minutes : std::max(outcome->minutes, result.bound_minutes);
    require_sound(result.scenario, *outcome->driving->own, bound);
    require_sound(result.scenario, *outcome->driving->directed, bound);
  }
  std::vector<int> districts(result.scenario.network.nodes.size());
  for (const District& district : result.districts) {
    for (const NodeId home : district.homes) ++districts[home];
  }
  for (NodeId id; id < districts.size(); ++id) {
    const Node& node = result.scenario.network.nodes[id];
    REQUIRE(districts[id] == (node.evacuees + node.stranded > 0 ? 1 : 0));
  }
}

TEST_CASE("Small homes fill packets together, and each still has its own trips") {
  const int seed = GENERATE(range(0, 8));
  CAPTURE(seed);
  Scenario scenario = test::random_town(seed, 24, 3);
  if (seed % 2 == 1) scenario.departures = {{0, 0}, {10, 1}};
  const Network& network = scenario.network;
  Trial trial;
  trial.slice_min = 5;
  const Simulation singly = test::driven(scenario, trial);
  const double packet = 12;
  const Simulation together = test::driven(scenario, trial, {}, packet);
  require_sound(scenario, together, 0);
  REQUIRE(together.moves < singly.moves / 7);
  const double minutes_per_packet = packet / 10;  // On a side street.
  REQUIRE(together.min_90 == Approx(singly.min_90).margin(1.5 * minutes_per_packet));
  for (const Trip& trip : together.trips) {
    if (trip.vehicles == 0 || !trip.exit) continue;
    NodeId at = trip.exit.value();
    for (std::uint32_t step = trip.last_step; step != 0; step = together.steps[step].before) {
      REQUIRE(end_of(network, leg_of(together.steps[step].leg)) == at);
      at = start_of(network, leg_of(together.steps[step].leg));
    }
  }
}

TEST_CASE("A run scores the same recorded or not, and is stopped only if it cannot win") {
  const Scenario scenario = any_scenario(GENERATE(range(0, 40)));
  const simulation::Replications drivers(scenario, {});
  const Plan plan{no_reversals(scenario.network)};
  const auto streets = drivers.streets_of(plan.reversals);
  const simulation::SimulationInput setting{*streets, plan, drivers.homes()};
  const Score plain = score(setting, drivers.trial());
  const Simulation recorded = record(setting, drivers.trial());
  REQUIRE(std::tie(plain.tail_min, plain.min_90, plain.min_100, plain.moves) ==
          std::tie(recorded.tail_min, recorded.min_90, recorded.min_100, recorded.moves));
  for (const double share : {0.2, 0.99, 1.01}) {
    Score rival = plain;
    rival.tail_min *= share;
    const Score raced = race(setting, drivers.trial(), rival);
    REQUIRE(raced.beats(rival) == plain.beats(rival));
    if (share > 1) REQUIRE(raced.min_90 == plain.min_90);
    if (share < 0.5 && plain.tail_min > 20 && plain.moves > 1000) REQUIRE(raced.moves < plain.moves);
  }
}

TEST_CASE("Two plans under one seed meet the same drivers, and another seed draws others") {
  Scenario scenario = test::random_town(GENERATE(0, 1), 6, 40);
  scenario.departures = {{0, 0}, {30, 1}};
  Plan reversed{no_reversals(scenario.network)};
  for (RoadId id; id < reversed.reversals.size(); ++id) {
    if (id % 9 == 0 && allows(scenario.network.roads[id], Direction::ab))
      reversed.reversals[id] = Direction::ab;
  }
  const auto starts = [&](const Plan& plan, std::uint64_t seed) {
    Trial trial;
    trial.seed = seed;
    std::multiset<std::pair<NodeId, double>> found;
    for (const Trip& trip : test::driven(scenario, trial, plan).trips) {
      if (trip.vehicles > 0) found.emplace(trip.home, trip.start_min);
    }
    return found;
  };
  REQUIRE(starts({}, 1) == starts(reversed, 1));
  REQUIRE(starts({}, 1) != starts({}, 2));
}

TEST_CASE("The quickest ways are those that plain relaxation finds, search after search") {
  const int seed = GENERATE(range(0, 60));
  Scenario scenario = seed % 2 == 0 ? test::random_town(seed, 7, 1) : test::random_scenario(seed, 15, 40);
  Random random(seed);
  const Reversals plan = no_reversals(scenario.network);
  for (const TurnGraph::Movement turn :
       IdVector<TurnId, TurnGraph::Movement>(TurnGraph(scenario, plan).movements)) {
    if (seed % 3 > 0 && random.below(12) == 0)
      scenario.network.banned_turns.push_back({leg_of(turn.in), leg_of(turn.out), ""});
  }
  const simulation::Streets streets(scenario, plan);
  simulation::RouteTree ways(streets);
  for (const double most_delay_s : {0.0, 1e4, 10.0}) {
    PerLeg<double> delay_s(streets.legs.size());
    PerLeg<double> seconds(delay_s.size(), kNoMinute);
    for (LegId leg; leg < delay_s.size(); ++leg) {
      delay_s[leg] = most_delay_s * random.unit();
      ways.set_delay(leg, delay_s[leg]);
      if (streets.graph.is_open(leg) && scenario.network.nodes[streets.graph.end_of(leg)].exit)
        seconds[leg] = 0;
    }
    for (std::size_t pass = 0; pass < seconds.size(); ++pass) {
      for (const TurnGraph::Movement turn : streets.graph.movements) {
        seconds[turn.in] = std::min(seconds[turn.in], seconds[turn.out] + streets.legs[turn.out].cost_s +
                                                          delay_s[turn.out] + (turn.turns_round() ? 60 : 0));
      }
    }
    ways.search(0, simulation::room_at_exits(scenario.network));
    for (LegId leg; leg < seconds.size(); ++leg) {
      if (streets.graph.is_open(leg)) REQUIRE(ways.seconds(leg) == Approx(seconds[leg]));
    }
  }
}
