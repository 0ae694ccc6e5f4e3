// The steps of the best case: choosing reversals, timing them, and explaining the times.
#pragma once

#include "base/workers.hpp"
#include "best_case/corridors/corridor_planner.hpp"
#include "best_case/schedule/time_model.hpp"
#include "model/result.hpp"

namespace contraflow::solver {

/// A scenario made ready for the solvers, which times any plan for it. The scenario must outlive it.
class Evaluator {
 public:
  Evaluator(const Scenario& scenario, const MethodOptions& method);

  /// Takes this as the schedule of a plan, and so as proof that the plan needs no longer.
  void adopt(const Reversals& plan, Schedule schedule) const;

  /// Fills in everything but the outcome's staffing.
  Outcome outcome_of(const Reversals& plan, const Workers& workers, const Monitor& monitor) const;

 private:
  const std::optional<Scenario> rounded_;

 public:
  const RoadGraph graph;

 private:
  const std::unique_ptr<const TimeModel> whole_;
  const TimeModel partial_;

 public:
  const TimeModel& whole = *whole_;
  const TimeModel& goal = partial_.allowance > 0 ? partial_ : whole;  ///< Of the share that is to be cleared.
  const CorridorProblem problem;
};

struct Choice {
  Reversals plan;
  std::optional<double> degree_percent;  ///< Only FHFE has a degree.
};

/// By the method that the options name. The budget may be empty.
Choice choose_plan(const Evaluator& evaluator, const MethodOptions& method, const Budget& budget,
                   const Workers& workers, const Monitor& monitor);

/// The plan without the reversals that its own traffic leaves idle. That changes the routes, so it may take
/// several turns; the evaluator then knows those of the plan that is returned.
Reversals without_idle_roads(const Evaluator& evaluator, Reversals plan, const Budget& budget,
                             const Monitor& monitor);

/// Makes a person's plan and the roads agree, and adds what it changed to `changes`. An official plan may
/// reverse what we would not, and is scored as it stands.
void reconcile(Reversals& plan, Roads& roads, Reconciliation& changes);

/// Longest first, as corridors_of() has them. `minutes` is the plan's own time.
std::vector<Corridor> explain_corridors(const TimeModel& model, const Reversals& plan, double minutes,
                                        const Workers& workers, const Monitor& monitor = {});

Bottleneck explain_time(const TimeModel& model, const Rates& rates, const Monitor& monitor = {});

/// Whether confirming leaves the time of these rates about where it was estimated.
bool estimate_holds(const Evaluator& evaluator, const Rates& rates, const Monitor& monitor);

/// The effort and the times of other plans. It needs only the result's bounds. Where estimates are
/// `doubted`, the times are confirmed, and a plan for which that cannot be afforded is left out.
std::vector<TradeoffRow> rows_for(const Evaluator& evaluator, std::vector<TimedPlan> others, bool doubted,
                                  const Result& result, const Workers& workers, const Monitor& monitor);

/// The unchanged network, the result's plan, and of the other rows those that none of less effort matches.
std::vector<TradeoffRow> tradeoff_table(const Network& network, const Result& result,
                                        std::vector<TradeoffRow> rows);

/// The scenarios in which a plan, and what it is held against, are timed. Mostly all three are one.
struct Evaluators {
  const Evaluator& before;  ///< Differs from `after` only where the plan strands people.
  const Evaluator& after;
  const Evaluator& for_bound;  ///< Gives the bound. Differs only where lanes are kept for responders.
};

/// Fills in the times, bounds, corridors and trade-off of the result's reversals. `other_levels` says whether
/// plans at other levels of effort are sought too.
void assess(const Evaluators& evaluators, bool other_levels, Result& result, const Workers& workers,
            const Monitor& monitor);

/// The part of that which does not rest on the plan. The evaluator remembers it.
void assess_in_advance(const Evaluator& evaluator, bool other_levels, std::uint64_t seed,
                       const Monitor& monitor);

/// The time of a plan, which is proven from below, as is the bound: so it is the larger of the two. Throws if
/// a confirmed time falls short of the bound by more than confirming rounds, since one of them is then wrong.
double held_to_bound(double minutes, double bound_minutes, bool confirmed);

/// The few of the scenario's sites for crossovers that would shorten the result's plan by much, if any would.
std::optional<CrossoverAdvice> advise_on_crossovers(const Result& result, const Workers& workers,
                                                    const Monitor& monitor);

}  // namespace contraflow::solver
