// First aims straight at the bound: a plan within 1% of that is within 1% of every plan, so no other need be
// tried. Only where that fails does it look for the quickest plan first.
#include "best_case/corridors/corridor_planner.hpp"
#include <array>
#include "base/work.hpp"
#include "best_case/corridors/draft.hpp"
#include "best_case/corridors/local_search.hpp"
#include "paper/paper.hpp"

namespace contraflow::solver {
namespace {

class CorridorPlanner {
 public:
  CorridorPlanner(const CorridorProblem& problem, std::uint64_t seed, const Workers& workers)
      : problem_(problem),
        model_(problem.goal),
        seed_(seed),
        workers_(workers),
        unchanged_(no_reversals(problem.graph.network())) {}

  Reversals run(const Monitor& monitor) {
    const Rates best_rates = problem_.graph.rates_at_best();
    const EvacuationTime& proof = model_.proof(best_rates);
    const double estimate = proof.ticks;
    if (unchanged_suffices(estimate, monitor)) return unchanged_;

    double bound = 0;
    Reversals start;
    workers_.run({[&] {
                    start = first_draft(*proof.graph, problem_.times_of(*proof.graph),
                                        deadlines_near(estimate, monitor).front(), monitor.part("", 0, 0.2));
                  },
                  [&] { bound = model_.continuous(best_rates, monitor).ticks; }});
    SearchResult attempt = unchanged_suffices(bound, monitor)
                               ? SearchResult{unchanged_, true}
                               : tidy(start, deadlines_near(bound, monitor), monitor.part("", 0.2, 0.8));
    const Monitor rest = monitor.part("", 0.8, 1);
    if (attempt.in_time) return attempt.plan;

    const Ticks near_bound = model_.horizon_within(kNearlyAsQuick, bound);
    std::vector<Reversals> rivals{unchanged_, attempt.plan};
    if (attempt.exhausted) {
      const Deadline halfway{ticks_up((bound + static_cast<double>(near_bound)) / 2), model_.allowance};
      SearchResult mended = mended_over_time(problem_, attempt.plan, halfway, rest);
      const Rates rates = problem_.graph.rates_under(mended.plan);
      if (mended.in_time && model_.allowance == 0 && model_.is_continuous() && mended.plan != unchanged_ &&
          model_.proof(rates).ticks <= static_cast<double>(near_bound)) {
        model_.expect(rates, static_cast<double>(halfway.horizon));
        return mended.plan;
      }
      rivals.push_back(std::move(mended.plan));
    }
    // Repairs that fail in one leap toward the bound often succeed by small steps.
    if (const std::vector<TimedPlan>& levels = levels_of_effort(problem_, seed_, rest); !levels.empty())
      rivals.push_back(levels.back().plan);
    // FHFE takes several flows over time, but can be the quickest where a road is about to close.
    if (copies_to_confirm(problem_.graph, problem_.times, near_bound) <= tuning_.copies_to_examine)
      rivals.push_back(plan_by_fhfe(model_, std::nullopt, workers_, rest).plan);
    // On a small network, the paper's random flips find plans that no repair leads to.
    AnnealingSchedule schedule;
    schedule.runs = std::min(schedule.runs, static_cast<int>(tuning_.roads_to_anneal / unchanged_.size()));
    if (schedule.runs > 0) rivals.push_back(plan_by_annealing(model_, schedule, seed_, workers_, rest).plan);
    const Reversals quickest = improve(quickest_among(std::move(rivals), rest), bound, rest);
    const double ticks = ticks_of(quickest, rest);
    if (unchanged_suffices(ticks, rest)) return unchanged_;
    // Where the quickest plan is within reach of the bound after all, tidying must not take it out of that.
    const std::vector<Deadline> deadlines = ticks <= static_cast<double>(near_bound)
                                                ? problem_.deadlines(near_bound, ticks, rest)
                                                : deadlines_near(ticks, rest);
    attempt = tidy(quickest, deadlines, rest);
    return attempt.in_time ? attempt.plan : quickest;
  }

 private:
  double ticks_of(const Reversals& plan, const Monitor& monitor) const {
    return model_.continuous(problem_.graph.rates_under(plan), monitor).ticks;
  }

  std::vector<Deadline> deadlines_near(double ticks, const Monitor& monitor) const {
    return problem_.deadlines(model_.horizon_within(kNearlyAsQuick, ticks), ticks, monitor);
  }

  bool unchanged_suffices(double quickest, const Monitor& monitor) const {
    const auto horizon = static_cast<double>(model_.horizon_within(kNearlyAsQuick, quickest));
    return model_.proof(problem_.graph.rates_under(unchanged_)).ticks <= horizon &&
           ticks_of(unchanged_, monitor) <= horizon;
  }

  SearchResult tidy(const Reversals& start, const std::vector<Deadline>& deadlines,
                    const Monitor& monitor) const {
    return least_effort_plan(problem_, start, deadlines, problem_.full_work(), Random(seed_), monitor);
  }

  Reversals quickest_among(std::vector<Reversals> plans, const Monitor& monitor) const {
    std::vector<TimedPlan> timed;
    for (Reversals& plan : plans) {
      plan = problem_.stretches.completed(plan);
      if (model_.allowance > 0 &&
          problem_.whole.measure(plan, monitor) > problem_.whole.measure(unchanged_, monitor))
        continue;
      const double minutes = model_.minutes_of(model_.proof(problem_.graph.rates_under(plan)).ticks);
      timed.push_back({std::move(plan), minutes});
    }
    return quickest_of(model_, std::move(timed), monitor).plan;
  }

  /// Bisects between a time that was not reached and a plan's own.
  Reversals improve(Reversals plan, double too_quick, const Monitor& monitor) const {
    const Reversals known = plan;
    double ticks = ticks_of(plan, monitor);
    for (int round = 0; round < tuning_.most_bisections; ++round) {
      if (ticks <= too_quick * (1 + kNearlyAsQuick)) break;
      const double middle = (too_quick + ticks) / 2;
      const auto deadlines =
          problem_.deadlines(ticks_up(middle), std::max(too_quick, middle * 0.99), monitor);
      SearchResult quicker =
          least_effort_plan(problem_, plan, deadlines, 0, Random(seed_, round + 1), monitor);
      if (quicker.in_time) {
        plan = std::move(quicker.plan);
        ticks = middle;
      } else {
        too_quick = middle;
      }
    }
    return quickest_among({known, plan}, monitor);
  }

  const CorridorProblem& problem_;
  const CorridorTuning& tuning_ = problem_.graph.tuning.corridors;
  const TimeModel& model_;
  std::uint64_t seed_;
  const Workers& workers_;
  Reversals unchanged_;
};

}  // namespace

Reversals plan_corridors(const CorridorProblem& problem, std::uint64_t seed, const Workers& workers,
                         const Monitor& monitor) {
  return CorridorPlanner(problem, seed, workers).run(monitor);
}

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
    if (levels < tuning.tradeoff_levels) WorkCounter::note(Shortcut::tradeoff);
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
