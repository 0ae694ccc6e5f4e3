#include "best_case/corridors/corridor_planner.hpp"

#include <array>

#include "base/ledger.hpp"
#include "best_case/corridors/corridor_annealing.hpp"

namespace contraflow::solver {
namespace {

/// `weight` multiplies what corridors, ends and forks cost against length.
std::vector<TimedPlan> plans_of_growing_effort(const CorridorProblem& problem, int levels, double weight,
                                               double work, Random random, const Monitor& monitor) {
  const RoadGraph& graph = problem.graph;
  Reversals plan = no_reversals(graph.network());
  const double slowest = problem.goal.proof(graph.rates_under(plan)).ticks;
  const double quickest = problem.goal.continuous(graph.rates_at_best(), monitor).ticks;
  std::vector<TimedPlan> plans;
  std::optional<Draft> draft;
  for (int level = 1; level <= levels && slowest > quickest * 1.001 && slowest < kForever; ++level) {
    const Monitor part = monitor.part("", (level - 1.0) / levels, static_cast<double>(level) / levels);
    const double horizon = slowest + (quickest - slowest) * level / (levels + 0.5);
    // Which latecomers matter depends on the plan.
    if (draft && !graph.has_late_starters()) {
      draft->set_horizon(ticks_up(horizon));
    } else {
      draft.emplace(problem.draft_of(plan, problem.deadlines(ticks_up(horizon), horizon, part), weight));
    }
    CorridorAnnealer annealer(*draft, Random(random.below(1U << 30U)));
    if (!annealer.make_pass(
            graph.tuning.corridors.most_work_in_all * static_cast<std::size_t>(problem.full_work()), part))
      break;
    annealer.anneal(static_cast<std::size_t>(work / levels / 2), 0.5, part);
    annealer.prune(static_cast<std::size_t>(work / levels / 2), true, part);
    if (draft->reversals().plan() == plan) continue;
    plan = draft->reversals().plan();
    const double ticks =
        estimate_near(graph, draft->rates(), problem.goal.allowance, draft->main_flow(), ticks_up(horizon))
            .ticks;
    plans.push_back({plan, ticks > 0 ? problem.goal.minutes_of(ticks) : problem.goal.estimate(plan)});
  }
  return plans;
}

}  // namespace

const std::vector<TimedPlan>& levels_of_effort(const CorridorProblem& problem, std::uint64_t seed,
                                               const Monitor& monitor) {
  const auto& tuning = problem.graph.tuning.explanation;
  return problem.levels.get([&] {
    const std::size_t levels =
        std::min(tuning.tradeoff_levels, tuning.roads_for_levels / problem.graph.road_count());
    if (levels < tuning.tradeoff_levels) Ledger::note(Shortcut::tradeoff);
    return plans_of_growing_effort(problem, static_cast<int>(levels), 1,
                                   tuning.tradeoff_work_share * problem.full_work(), Random(seed, 99),
                                   monitor);
  });
}

Reversals plan_within(const CorridorProblem& problem, const Reversals& unlimited, const Budget& budget,
                      std::uint64_t seed, const Workers& workers, const Monitor& monitor) {
  const Network& network = problem.graph.network();
  if (budget(unlimited)) return unlimited;
  const CorridorTuning& tuning = problem.graph.tuning.corridors;
  std::vector<std::vector<TimedPlan>> stocks(tuning.stock_weights.size());
  workers.for_each(stocks.size(), [&](std::size_t i) {
    stocks.at(i) =
        plans_of_growing_effort(problem, tuning.stock_levels, tuning.stock_weights.at(i), problem.full_work(),
                                Random(seed, 100 + i), monitor.part("", 0, 0.9));
  });
  const Reversals unchanged = no_reversals(network);
  std::vector<TimedPlan> affordable{{unchanged, problem.goal.estimate(unchanged)}};
  for (auto& stock : stocks) {
    for (TimedPlan& timed : stock) {
      if (budget(timed.plan)) affordable.push_back(std::move(timed));
    }
  }
  const double floor = problem.goal.measure(unlimited, monitor);
  for (;;) {
    TimedPlan best = quickest_of(problem.goal, affordable, monitor.part("", 0.9, 1));
    const bool leaves_none_worse =
        problem.whole.measure(best.plan, monitor) <= problem.whole.measure(unchanged, monitor) * (1 + 1e-6);
    if (best.plan == unchanged || (best.minutes >= floor && leaves_none_worse)) return std::move(best.plan);
    const auto same = [&](const TimedPlan& timed) { return timed.plan == best.plan; };
    affordable.erase(std::remove_if(affordable.begin(), affordable.end(), same), affordable.end());
  }
}

}  // namespace contraflow::solver
