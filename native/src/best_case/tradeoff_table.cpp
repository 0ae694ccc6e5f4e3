#include "best_case/explanation.hpp"

#include <algorithm>

#include "base/ledger.hpp"
#include "best_case/assessment.hpp"
#include "best_case/corridors/corridor_planner.hpp"

namespace contraflow::solver {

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
    Ledger::note(Shortcut::tradeoff);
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
