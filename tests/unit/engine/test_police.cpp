// What a plan asks of the police: where corridors end, their barriers, and their posts.
#include <catch2/catch.hpp>

#include "model/junctions.hpp"
#include "model/result.hpp"
#include "networks.hpp"

using namespace contraflow;

namespace {

constexpr double kPi = 3.14159265358979323846;

/// Roads that run east unless they are given another bearing.
struct Streets : test::Sketch {
  RoadId street(NodeId from, NodeId to, double ab, double ba, double bearing = 0) {
    const RoadId id = road(from, to, 1, ab, ba);
    scenario.network.roads[id].bearings = {bearing, bearing > 0 ? bearing - kPi : bearing + kPi};
    return id;
  }

  Solution solved(const SolveOptions& options = {}) const { return solve(Evacuation(scenario), options); }

  Solution scored(const std::vector<RoadId>& reversed, Direction direction) const {
    SolveOptions options;
    options.plan.emplace(scenario.network.roads.size());
    for (const RoadId id : reversed) (*options.plan)[id] = direction;
    return solved(options);
  }
};

}  // namespace

TEST_CASE_METHOD(Streets, "A corridor goes on from a narrow place to the junctions on both sides") {
  const std::array<NodeId, 5> along{node(1000), node(), node(), node(), exit()};
  street(along[0], along[1], 50, 50);
  street(along[1], along[2], 10, 10);
  street(along[2], along[3], 50, 50);
  street(along[3], along[4], 50, 50);
  street(along[3], node(), 5, 5, kPi / 2);
  constexpr Direction ab = Direction::ab;
  REQUIRE(solved().plan() == std::vector{ab, ab, ab, Direction::unchanged, Direction::unchanged});
}

TEST_CASE_METHOD(Streets, "Oncoming traffic is stopped at the corridor, and in advance at its last way off") {
  // A town leaves to the west, and by a carriageway from the east that is turned round as far as a ramp.
  const NodeId town = node(1000);
  const NodeId merge = node();
  const NodeId bend = node();
  const NodeId last_way_off = node();
  const NodeId far = node();
  street(town, exit(), 1, 1, kPi);
  const RoadId inbound = street(merge, town, 10, 0, kPi);
  const RoadId ramp = street(exit(), merge, 10, 0, -kPi / 2);
  const RoadId head_on = street(bend, merge, 10, 0, kPi);
  const RoadId to_close = street(last_way_off, bend, 10, 0, kPi);
  const RoadId approach = street(far, last_way_off, 10, 0, kPi);
  const RoadId way_off = street(last_way_off, exit(), 10, 0, kPi / 2);

  scenario.network.banned_turns.push_back({{head_on, true}, {ramp, false}, "inferred: hairpin"});
  const Solution solution = scored({inbound, ramp}, Direction::ba);
  const std::vector<RoadBlock>& barriers = solution.result().barriers;
  const auto stopping = [&](RoadId road) {
    const auto found = std::find_if(barriers.begin(), barriers.end(), [&](const RoadBlock& b) {
      return b.from == Leg{road, true};
    });
    REQUIRE(found != barriers.end());
    return *found;
  };
  REQUIRE(barriers.size() == 3);
  REQUIRE((stopping(head_on).node == merge && stopping(head_on).oncoming && !stopping(head_on).diversion));
  const RoadBlock advance = stopping(approach);
  REQUIRE((advance.node == last_way_off && advance.oncoming && advance.in_advance));
  REQUIRE((advance.closes == Leg{to_close, true} && advance.diversion == Leg{way_off, true}));
  REQUIRE(stopping(ramp).oncoming);
}

TEST_CASE_METHOD(Streets,
                 "A side street is stopped from turning the old way, unless a lane is kept that way") {
  const NodeId middle = node();
  const RoadId first = street(node(1000), middle, 10, 10);
  const RoadId second = street(middle, exit(), 10, 10);
  const RoadId side = street(node(), middle, 5, 5, kPi / 2);
  const std::vector<RoadBlock> barriers = scored({first, second}, Direction::ab).result().barriers;
  REQUIRE(barriers.size() == 2);
  REQUIRE((barriers[1].from == Leg{side, true} && !barriers[1].oncoming &&
           barriers[1].diversion == Leg{second, true}));
  for (Road& road : scenario.network.roads) road.keep_lanes = 1;
  const std::vector<RoadBlock> kept = scored({first, second}, Direction::ab).result().barriers;
  REQUIRE(kept.size() == 1);
  REQUIRE((kept[0].oncoming && kept[0].diversion == Leg{second, false}));
}

TEST_CASE_METHOD(Streets, "Ends and forks are counted, and those of one intersection share a post") {
  const NodeId fork = node();
  const RoadId stem = street(node(1000), fork, 10, 10);
  const RoadId left = street(fork, exit(), 10, 10, 1);
  const RoadId right = street(fork, exit(), 10, 10, -1);
  const Reversals plan(3, Direction::ab);
  Effort effort = effort_of(scenario.network, plan);
  REQUIRE(std::tuple(effort.corridors, effort.ends, effort.forks, effort.posts) == std::tuple(1, 3, 1, 4));
  scenario.network.roads[left].length_m = 20;
  REQUIRE(effort_of(scenario.network, plan).posts == 3);
  REQUIRE(scored({stem, left, right}, Direction::ab).result().after.staffing.points.size() == 3);
}

TEST_CASE("In a town no reversal is idle, corridors end at junctions, and posts stay within their limit") {
  const Scenario scenario = test::random_town(GENERATE(1, 2, 3), 12, 80);
  SolveOptions options;
  options.max_officers = GENERATE(std::optional<int>(), 4);
  const Solution solution = solve(Evacuation(scenario), options);
  const Result& result = solution.result();
  REQUIRE(result.after.minutes < 0.95 * result.before.minutes);
  REQUIRE(static_cast<int>(result.after.staffing.points.size()) <= options.max_officers.value_or(99));
  const Junctions junctions(scenario.network);
  const IdVector<NodeId, Arms> arms = arms_under(scenario.network, result.plan.reversals);
  for (NodeId id; id < arms.size(); ++id) REQUIRE((!arms[id].is_end() || junctions.can_turn_traffic(id)));
  for (RoadId id; id < result.plan.reversals.size(); ++id) {
    const RoadVolume& volume = result.after.history[id];
    if (result.plan.reversals[id] != Direction::unchanged)
      REQUIRE((result.plan.reversals[id] == Direction::ab ? volume.ab : volume.ba) > 0);
  }
}

TEST_CASE_METHOD(Streets, "A crossover that would help much is suggested with its gain, and not counted on") {
  // The outbound carriageway narrows, and nothing leads onto the inbound one.
  const NodeId narrows = node();
  const NodeId out = exit();
  const RoadId wide = street(node(1000), narrows, 40, 0);
  street(narrows, out, 10, 0);
  const RoadId inbound = street(out, node(), 10, 0, kPi);
  CrossoverSite site{{wide, inbound}, {0.5, 0.5}, {}};
  site.crossover.reversible = true;
  site.crossover.crossover_vph = GENERATE(600, 6);
  scenario.crossover_sites.push_back(site);
  SolveOptions options;
  options.tradeoff = true;
  const Solution solution = solved(options);
  REQUIRE(solution.figures().plan_min == Approx(102));
  const std::optional<CrossoverAdvice>& advice = solution.result().crossover_advice;
  REQUIRE(advice.has_value() == (site.crossover.crossover_vph == 600));
  if (advice) REQUIRE(advice->plan_minutes == Approx(51.5));
}
