// Small towns, with budgets so tight that they take the paths that large cities do.
#include <catch2/catch.hpp>

#include "base/work.hpp"
#include "best_case/corridors/corridor_planner.hpp"
#include "best_case/evaluator.hpp"
#include "best_case/timing/layered_flow.hpp"
#include "contraflow/solve.hpp"
#include "networks.hpp"
#include "reference.hpp"

using namespace contraflow;
using namespace contraflow::solver;

namespace {

template <typename Job>
bool cuts_short(Shortcut shortcut, Job job) {
  WorkCounter counter;
  const WorkCounter::Opening opening(&counter);
  job();
  const std::vector<Shortcut> shortcuts = counter.total().shortcuts;
  return std::count(shortcuts.begin(), shortcuts.end(), shortcut) > 0;
}

Work work_on(const Scenario& scenario, unsigned threads) {
  SolveOptions options;
  options.tradeoff = true;
  options.threads = threads;
  return solve(Evacuation(scenario), options).result().work;
}

}  // namespace

TEST_CASE("Confirming only the busy part of a town, in few layers, gives the time of the whole") {
  const Scenario scenario = test::random_town(GENERATE(range(0, 6)), 10, 50);
  const Reversals plan = no_reversals(scenario.network);
  const RoadGraph usual(scenario);
  double minutes = 0;
  REQUIRE(!cuts_short(Shortcut::layers, [&] { minutes = TimeModel(usual).measure(plan); }));

  Tuning tuning;
  tuning.timing.cheap_vertices = 1;
  tuning.timing.cheap_copies = 0;
  const RoadGraph large(scenario, tuning);
  const EvacuationTime confirmed = evacuation_time(large, large.rates_under(plan));
  REQUIRE(!confirmed.roughly);
  REQUIRE(confirmed.minutes() == Approx(minutes).epsilon(0.005));

  tuning.timing.most_copies = 1;
  const RoadGraph huge(scenario, tuning);
  EvacuationTime rough;
  REQUIRE(cuts_short(Shortcut::layers, [&] { rough = evacuation_time(huge, huge.rates_under(plan)); }));
  REQUIRE(rough.roughly);
  REQUIRE(rough.minutes() <= minutes * (1 + 1e-6));
}

TEST_CASE("One copy for the steady layers gets as many out as a copy for each") {
  const Scenario scenario = test::random_town(GENERATE(range(0, 12)), 10, 80);
  Tuning tuning;
  tuning.timing.cheap_copies = 0;
  tuning.timing.usual_fewest_layers = 64;
  const RoadGraph graph(scenario, tuning);
  const Rates rates = graph.rates_under(no_reversals(scenario.network));
  const TravelTimes times(graph, rates);
  const Area area = whole_area(graph, times);
  const Ticks horizon = ticks_up(0.9 * estimate_time(graph, rates).ticks);
  const Layers merged = layers_for(graph, times, area, horizon, Grain::fine);
  REQUIRE(merged.copy_of(merged.count) < merged.count / 2);
  const auto left_with = [&](const Layers& layers) {
    return static_cast<double>(LayeredFlow(graph, rates, times, area, horizon, layers, {}).left_behind());
  };
  const double left = left_with({merged.length, merged.count});
  REQUIRE(left > 0);
  REQUIRE(left_with(merged) == Approx(left).margin(5e-4 * static_cast<double>(graph.total_supply)));
}

TEST_CASE("A flow over time that follows changing rates ends as a new one does") {
  const int seed = GENERATE(range(0, 30));
  const Scenario scenario =
      seed % 2 == 0 ? test::random_town(seed, 6, 30) : test::random_real_scenario(seed, 8, 14);
  const RoadGraph graph(scenario);
  const Rates best = graph.rates_at_best();
  const TravelTimes times(graph, best);
  const Area area = whole_area(graph, times);
  const Ticks horizon = ticks_up(estimate_time(graph, best).ticks);
  const Layers layers = layers_for(graph, times, area, horizon, Grain::fine);
  const Rates unchanged = graph.rates_under(no_reversals(scenario.network));
  LayeredFlow warm(graph, unchanged, times, area, horizon, layers, {}, &best);
  for (const Rates& rates : {best, unchanged}) {
    warm.set_rates(rates, {});
    REQUIRE(warm.left_behind() == LayeredFlow(graph, rates, times, area, horizon, layers, {}).left_behind());
    for (const Arc arc : graph.arcs()) REQUIRE(warm.beyond(arc, rates[arc]) == 0);
  }
}

TEST_CASE("A search with no examinations to spend says so, and mends its plan over time instead") {
  const Scenario scenario = test::random_town(GENERATE(range(0, 6)), 10, 50);
  Tuning tuning;
  tuning.corridors.most_examinations = 0;
  // Without widening, all is left to the rounding of the flow.
  if (GENERATE(false, true)) tuning.corridors.most_widenings = 0;
  const RoadGraph graph(scenario, tuning);
  const TimeModel model(graph);
  const CorridorProblem problem(model, model);
  const double bound = model.minutes_under(graph.rates_at_best(), {});
  const Reversals unchanged = no_reversals(scenario.network);
  REQUIRE(model.measure(unchanged) > 1.1 * bound);
  const SearchResult mended =
      mended_over_time(problem, unchanged, {ticks_up(1.005 * bound * kTicksPerMinute)}, {});
  REQUIRE(mended.in_time);
  REQUIRE(model.measure(mended.plan) <= 1.01 * bound);
  Reversals plan;
  REQUIRE(cuts_short(Shortcut::corridor_search, [&] { plan = plan_corridors(problem, 1, Workers()); }));
  REQUIRE(model.measure(plan) <= 1.01 * bound);
}

TEST_CASE("Homes that share timetables keep every rule, and are little later for it") {
  const int seed = GENERATE(range(0, 24));
  CAPTURE(seed);
  Scenario scenario = test::random_town(seed, 12, 60);
  Network& network = scenario.network;
  if (seed % 2 == 1) scenario.departures = {{0, 0}, {20, 0.8}, {50, 1}};
  if (seed % 3 == 1) network.nodes[1].holds = 500;
  for (NodeId id; id < network.nodes.size() && seed % 4 == 2; ++id)
    network.nodes[id].start_min = id % 12 < 6 ? 0 : 15;
  for (RoadId id; id < network.roads.size() && seed % 5 == 3; id = RoadId(id + 7))
    network.roads[id].closures = {{0, 10, 20}};
  const Reversals plan = no_reversals(network);
  Tuning tuning;
  tuning.timing.cheap_copies_for_timing = 8000;
  const RoadGraph usual(scenario, tuning);
  tuning.schedule.base_legs = 300;
  tuning.schedule.legs_per_arc = 0;
  const RoadGraph large(scenario, tuning);
  Schedule own;
  Schedule shared;
  REQUIRE(
      !cuts_short(Shortcut::catchments, [&] { own = TimeModel(usual).schedule(usual.rates_under(plan)); }));
  REQUIRE(
      cuts_short(Shortcut::catchments, [&] { shared = TimeModel(large).schedule(large.rates_under(plan)); }));
  REQUIRE_THAT(test::fault_in(scenario, plan, shared), Catch::Equals(""));
  REQUIRE(last_arrival_min(shared) < 1.05 * last_arrival_min(own));
}

TEST_CASE("What a corridor is estimated to save is never more than it does", "[threads]") {
  const Scenario scenario = test::random_town(1, 10, 50);
  Tuning tuning;
  tuning.explanation.copies_for_corridors = 0;
  const RoadGraph usual(scenario);
  const RoadGraph large(scenario, tuning);
  const TimeModel model(usual);
  const Reversals plan = plan_corridors(CorridorProblem(model, model), 1, Workers());
  const auto confirmed = explain_corridors(model, plan, model.measure(plan), Workers(2));
  const auto estimated = explain_corridors(TimeModel(large), plan, model.measure(plan), Workers(2));
  REQUIRE(!confirmed.empty());
  for (std::size_t i = 0; i < confirmed.size(); ++i) {
    REQUIRE(estimated.at(i).minutes_lost > 0);
    REQUIRE(estimated.at(i).minutes_lost <= confirmed[i].minutes_lost + 1e-6);
  }
}

TEST_CASE("The steps of work are the same on any number of threads", "[threads]") {
  const Scenario scenario = test::random_town(GENERATE(0, 1, 2), 8, 40);
  const Work alone = work_on(scenario, 1);
  const Work shared = work_on(scenario, 3);
  REQUIRE(std::min({alone.searches, alone.pushes, alone.moves}) > 0);
  REQUIRE(std::tie(alone.searches, alone.pushes, alone.moves, alone.shortcuts) ==
          std::tie(shared.searches, shared.pushes, shared.moves, shared.shortcuts));
}

TEST_CASE("A mended plan strands nobody, whatever the conditions") {
  const Scenario scenario = test::random_real_scenario(GENERATE(range(0, 40)), 8, 14);
  const RoadGraph graph(scenario);
  const TimeModel model(graph);
  const CorridorProblem problem(model, model);
  const Ticks too_soon = ticks_up(0.9 * model.proof(graph.rates_at_best()).ticks);
  const SearchResult mended = mended_over_time(problem, no_reversals(scenario.network), {too_soon}, {});
  REQUIRE(!strands_anyone(graph, graph.rates_under(mended.plan)));
}
