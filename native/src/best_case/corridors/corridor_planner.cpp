// First aims straight at the bound: a plan within 1% of that is within 1% of every plan, so no other need be
// tried. Only where that fails does it look for the quickest plan first.
#include "best_case/corridors/corridor_planner.hpp"

#include "base/ledger.hpp"
#include "best_case/corridors/draft.hpp"
#include "best_case/corridors/least_effort.hpp"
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

}  // namespace contraflow::solver
