#include <algorithm>
#include "base/invariant.hpp"
#include "base/work.hpp"
#include "best_case/corridors/corridor_planner.hpp"
#include "best_case/evaluator.hpp"

namespace contraflow::solver {
namespace {

/// Confirming rounds detours to whole layers, and so may pass a time that is this share too short.
constexpr double kConfirmedWithin = 0.01;

/// A plan of least effort widens the main cut only until it ties with the bound's, so either may be the
/// slower.
std::optional<Bottleneck> hidden_limit_of(const Evaluator& evaluator, const Result& result,
                                          const Monitor& monitor) {
  if (!evaluator.whole.is_continuous() || &evaluator.goal != &evaluator.whole || !evaluator.graph.is_plain())
    return std::nullopt;
  const double few = kSmallDistrict * total_evacuees(evaluator.graph.network());
  if (result.after.minutes > evaluator.graph.tuning.explanation.near_the_bound * result.bound_minutes ||
      result.after.bottleneck.vehicles < few)
    return std::nullopt;
  const Rates best = evaluator.graph.rates_at_best();
  const Volume behind = volume_leaving(evaluator.graph, evaluator.whole.continuous(best, monitor).area);
  if (static_cast<double>(behind) >= few * kVolumePerVehicle) return std::nullopt;
  Bottleneck limit = explain_time(evaluator.whole, best, monitor);
  return limit.legs.empty() ? std::nullopt : std::optional(std::move(limit));
}

}  // namespace

double held_to_bound(double minutes, double bound_minutes, bool confirmed) {
  ensure(!confirmed || minutes >= (1 - kConfirmedWithin) * bound_minutes - 1 / kTicksPerSecond,
         "no plan is quicker than the bound");
  return std::max(minutes, bound_minutes);
}

void assess_in_advance(const Evaluator& evaluator, bool other_levels, std::uint64_t seed,
                       const Monitor& monitor) {
  evaluator.whole.proven_minutes(evaluator.graph.rates_at_best(), monitor);
  if (other_levels) levels_of_effort(evaluator.problem, seed, monitor);
  const Rates unchanged = evaluator.graph.rates_under(no_reversals(evaluator.graph.network()));
  evaluator.whole.minutes_under(unchanged, monitor);
  if (evaluator.whole.is_continuous()) evaluator.whole.schedule(unchanged, monitor);
}

void assess(const Evaluators& evaluators, bool other_levels, Result& result, const Workers& workers,
            const Monitor& monitor) {
  const Evaluator& after = evaluators.after;
  const Reversals& plan = result.plan.reversals;
  const Reversals unchanged = no_reversals(after.graph.network());
  std::vector<TradeoffRow> others;
  bool doubted = false;
  const auto time_other_levels = [&](const Monitor& part) {
    others = rows_for(after, levels_of_effort(after.problem, result.method.seed, part), doubted, result,
                      workers, part);
  };
  const Monitor routing = monitor.part("Finding routes", 0, 0.9);
  const auto explain_the_corridors = [&] {
    const double minutes = after.goal.measure(plan, routing);
    result.corridors = explain_corridors(after.goal, plan, minutes, workers, routing.part("", 0, 0));
  };
  const Monitor aside = monitor.part("Timing the evacuation", 0, 0);
  const auto score_the_rest = [&] {
    const Rates best = evaluators.for_bound.graph.rates_at_best();
    result.bound_minutes = evaluators.for_bound.whole.proven_minutes(best, aside);
    result.goal_bound_minutes = evaluators.for_bound.goal.proven_minutes(best, aside);
    result.before = evaluators.before.outcome_of(unchanged, workers, aside);
    if (!other_levels) return;
    doubted = !estimate_holds(after, after.graph.rates_under(unchanged), aside) ||
              !estimate_holds(after, after.graph.rates_at_best(), aside);
    time_other_levels(aside);
  };
  workers.run({[&] { result.after = after.outcome_of(plan, workers, routing); }, score_the_rest,
               explain_the_corridors});

  // The bound's proof holds for every plan of the same vehicles.
  for (Outcome* outcome : {&evaluators.before == &after ? &result.before : &result.after, &result.after}) {
    outcome->minutes = held_to_bound(outcome->minutes, result.bound_minutes, !outcome->roughly);
    outcome->goal_minutes =
        held_to_bound(outcome->goal_minutes, result.goal_bound_minutes, !outcome->roughly);
  }
  result.hidden_limit = hidden_limit_of(evaluators.for_bound, result, aside);
  if (other_levels && !doubted) {
    const Monitor comparing = monitor.part("Comparing levels of effort", 0.9, 1);
    doubted = !estimate_holds(after, after.graph.rates_under(plan), comparing);
    if (doubted) time_other_levels(comparing);
  }
  result.tradeoff = tradeoff_table(after.graph.network(), result, std::move(others));
}

bool estimate_holds(const Evaluator& evaluator, const Rates& rates, const Monitor& monitor) {
  return evaluator.goal.continuous(rates, monitor).ticks <=
         evaluator.goal.proof(rates).ticks * (1 + evaluator.graph.tuning.explanation.estimate_tolerance);
}

std::vector<TradeoffRow> rows_for(const Evaluator& evaluator, std::vector<TimedPlan> others, bool doubted,
                                  const Result& result, const Workers& workers, const Monitor& monitor) {
  const RoadGraph& graph = evaluator.graph;
  if (others.empty()) return {};
  const std::size_t copies = copies_to_confirm(graph, evaluator.problem.times,
                                               ticks_up(result.goal_bound_minutes * kTicksPerMinute));
  const bool must_confirm = graph.is_plain() && doubted;
  const bool confirm =
      must_confirm || others.size() * copies <= graph.tuning.explanation.copies_for_corridors;
  const std::size_t affordable =
      std::max<std::size_t>(1, graph.tuning.explanation.copies_for_tradeoff / copies);
  if (must_confirm && others.size() > affordable) {
    for (std::size_t i = 0; i < affordable; ++i)
      others[i] = others[(2 * i + 1) * others.size() / (2 * affordable)];
    others.resize(affordable);
    WorkCounter::note(Shortcut::tradeoff);
  }
  std::vector<TradeoffRow> rows(others.size());
  workers.for_each(rows.size(), [&](std::size_t i) {
    const auto time_by = [&](const TimeModel& model, double bound_minutes) {
      if (!confirm)
        return std::max(bound_minutes,
                        &model == &evaluator.goal ? others[i].minutes : model.estimate(others[i].plan));
      const EvacuationTime& time = model.continuous(graph.rates_under(others[i].plan), monitor);
      return held_to_bound(model.minutes_of(time.ticks), bound_minutes, !time.roughly);
    };
    rows[i] = {effort_of(graph.network(), others[i].plan), time_by(evaluator.whole, result.bound_minutes),
               time_by(evaluator.goal, result.goal_bound_minutes)};
  });
  return rows;
}

std::vector<TradeoffRow> tradeoff_table(const Network& network, const Result& result,
                                        std::vector<TradeoffRow> rows) {
  const TradeoffRow own{effort_of(network, result.plan.reversals), result.after.minutes,
                        result.after.goal_minutes};
  // In order of length, each row is then quicker than the last; only the plan's own is there whatever it is.
  const auto outdone = [&](const TradeoffRow& row) {
    return row.effort.reversed_km <= own.effort.reversed_km && row.goal_minutes <= own.goal_minutes;
  };
  rows.erase(std::remove_if(rows.begin(), rows.end(), outdone), rows.end());
  rows.push_back(own);
  std::stable_sort(rows.begin(), rows.end(), [](const TradeoffRow& a, const TradeoffRow& b) {
    return a.effort.reversed_km < b.effort.reversed_km;
  });
  std::vector<TradeoffRow> kept{{{}, result.before.minutes, result.before.goal_minutes}};
  for (const TradeoffRow& row : rows) {
    const bool is_own =
        row.effort.reversed_km == own.effort.reversed_km && row.goal_minutes == own.goal_minutes;
    if (row.effort.corridors > 0 && (is_own || row.goal_minutes < kept.back().goal_minutes))
      kept.push_back(row);
  }
  return kept;
}

}  // namespace contraflow::solver
