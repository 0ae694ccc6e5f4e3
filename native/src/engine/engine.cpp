// solve(): the order of the work. The best case proposes reversals, the simulation chooses the measures and
// checks them, and the best case then times what was chosen.
#include "engine/engine.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "best_case/best_case.hpp"
#include "best_case/stranding.hpp"
#include "best_case/turn_search.hpp"
#include "engine/findings.hpp"
#include "model/network.hpp"
#include "model/options.hpp"
#include "search/search.hpp"
#include "search/validation.hpp"

namespace contraflow::solver {
namespace {

/// Chooses the plan by simulation unless `input` is null, and fills in the result's runs and its ranked
/// measures.
void simulate(Result& result, const search::SearchInput* input, const search::Limits& limits,
              const Workers& workers, Stopwatch& watch, const Monitor& monitor) {
  const simulation::Replications drivers(result.scenario, result.method);
  const double found_by = input != nullptr ? 0.65 : 0;
  if (input != nullptr) {
    result.plan = find_measures(drivers, *input, limits, workers,
                                monitor.part("Trying measures in the simulation", 0, found_by));
    watch.lap("search");
  }
  const Monitor checking = monitor.part("Checking and ranking the measures", found_by, 1);
  search::Validation validation(drivers, workers);
  const search::Scores& nothing = validation.scores_of({no_reversals(result.scenario.network)}, checking);
  search::Ranking ranking(drivers, static_cast<double>(search::work_of(nothing.front())), workers, checking);
  if (input != nullptr)
    result.plan =
        validation.best_of({result.plan, ranking.trimmed(result.plan, input->fixed)}, input->fixed, checking);
  checking.report(0.7);
  result.measures = ranking.table(result.plan, nothing, validation.scores_of(result.plan, checking));
  const std::array<Driving, 2> runs = validation.report(result.plan, checking);
  result.before.driving = runs[0];
  result.after.driving = runs[1];
  watch.lap("simulation");
}

/// The planner's own measures, as far as the roads allow them.
Plan fixed_plan(Result& result) {
  Roads& roads = result.scenario.network.roads;
  Plan fixed = kept_plan(result.scenario.network);
  reconcile(fixed.reversals, roads, result.reconciliation);
  for (RoadId id; id < roads.size(); ++id) {
    if (roads[id].kept) roads[id].kept = fixed.reversals[id];
  }
  return fixed;
}

Result run(Scenario scenario, const SolveOptions& options, std::optional<Plan> given,
           const Monitor& monitor) {
  WorkCounter counter;
  const WorkCounter::Opening opening(&counter);
  Stopwatch watch;
  const Workers workers(options.threads);
  Result result;
  result.scenario = std::move(scenario);
  result.method = static_cast<const MethodOptions&>(options);
  result.plan_was_given = given.has_value();
  Network& network = result.scenario.network;
  const bool simulates = !options.no_simulation && !options.step_s;
  const double proposed_by = given ? 0 : simulates ? 0.15 : 0.7;
  const double simulated_by = simulates ? 0.9 : proposed_by;

  if (given) reconcile(given->reversals, network.roads, result.reconciliation);
  search::SearchInput input{given ? *given : fixed_plan(result), options.method == Method::automatic, {}};
  const bool may_strand = input.fixed.reversals != no_reversals(network);
  result.lifted_bans = lift_stranding_bans(result.scenario);
  settle(result.scenario);
  result.stranding.without_a_way = total_stranded(network);
  watch.lap("conditions");

  BestCase best_case(result, options.tradeoff, workers);
  const search::Limits limits(result.scenario, options, input.fixed);
  const Monitor proposing = monitor.part("Choosing roads to reverse", 0, proposed_by);
  if (given) {
    best_case.accept(input.fixed.reversals, proposing);
  } else if (simulates && input.may_reverse) {
    input.suggestions = best_case.propose({}, false, proposing);
    reconcile(input.fixed.reversals, network.roads, result.reconciliation);
  } else {
    const Budget budget = [&](const Reversals& reversals) {
      return limits.cover({reversals, input.fixed.diversions, input.fixed.officers});
    };
    input.fixed.reversals = best_case.propose(limits.any() ? budget : Budget(), true, proposing).front();
  }
  result.plan = input.fixed;
  watch.lap("corridors");

  if (simulates)
    simulate(result, given ? nullptr : &input, limits, workers, watch,
             monitor.part("", proposed_by, simulated_by));
  const std::array<std::optional<Driving>, 2> runs{result.before.driving, result.after.driving};
  best_case.assess(may_strand, monitor.part("Timing the best case", simulated_by, 1));
  result.before.driving = runs[0];
  result.after.driving = runs[1];
  watch.lap("routes");

  workers.run({[&] { best_case.advise_on_crossovers(monitor.part("Trying crossovers", 1, 1)); },
               [&] {
                 list_duties(result);
                 if (simulates)
                   result.districts =
                       districts_of(result.scenario, result.plan, *result.after.driving->directed);
                 result.pockets = pockets_of(result.scenario);
                 watch.lap("officers");
               }});
  watch.lap(result.scenario.crossover_sites.empty() ? "officers" : "crossovers");
  result.work = counter.total();
  result.timings = watch.timings();
  return result;
}

std::optional<Plan> plan_in(const SolveOptions& options, const Network& network) {
  if (!options.plan) {
    if (options.diversions.empty() && options.officers.empty()) return std::nullopt;
    throw InputError(
        "Diversions and officers are scored as part of a plan. Give a direction for each road too.");
  }
  if (options.plan->size() != network.roads.size()) {
    throw InputError(fmt::format("The plan has {} directions for {} roads. Give one for each.",
                                 options.plan->size(), network.roads.size()));
  }
  Measure control{MeasureKind::divert};
  for (const DrivenRoad& road : options.diversions) {
    if (road.road >= network.roads.size())
      throw InputError(fmt::format("A diversion closes road {}, but there is none.", road.road));
    control.legs.push_back({RoadId(road.road), road.from_a});
  }
  for (const std::size_t node : options.officers) {
    if (node >= network.nodes.size())
      throw InputError(fmt::format("An officer stands at node {}, but there is none.", node));
    control.officers.emplace_back(node);
  }
  return with({Reversals(options.plan->begin(), options.plan->end())}, control);
}

}  // namespace

Result solve_scenario(Scenario scenario, const SolveOptions& options, std::optional<Plan> given,
                      const Monitor& monitor) {
  validate(scenario);
  PlanOptions all;
  static_cast<MethodOptions&>(all) = static_cast<const MethodOptions&>(options);
  all.threads = options.threads;
  check_options(all);
  return run(std::move(scenario), options, std::move(given), monitor);
}

}  // namespace contraflow::solver

contraflow::Solution contraflow::solve(const Evacuation& evacuation, const SolveOptions& options,
                                       const Progress& progress) {
  const Scenario& scenario = evacuation.scenario();
  return Solution(solver::solve_scenario(scenario, options, solver::plan_in(options, scenario.network),
                                         Monitor(progress)));
}
