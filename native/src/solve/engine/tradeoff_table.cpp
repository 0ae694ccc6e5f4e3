#include "solve/engine/explanation.hpp"

#include <algorithm>

#include "base/ledger.hpp"
#include "solve/corridors/corridor_planner.hpp"
#include "solve/engine/assessment.hpp"

namespace contraflow::solver {
namespace {

bool estimates_hold(const Evaluator& evaluator, const Plan& plan, const Monitor& monitor) {
  const RoadGraph& graph = evaluator.graph;
  for (const Rates& rates :
       {graph.rates_under(unchanged_plan(graph.network())), graph.rates_at_best(), graph.rates_under(plan)}) {
    const double estimate = evaluator.goal.proof(rates).ticks;
    if (evaluator.goal.continuous(rates, monitor).ticks >
        estimate * (1 + evaluator.graph.tuning.explanation.estimate_tolerance))
      return false;
  }
  return true;
}

}  // namespace

std::vector<TradeoffRow> tradeoff_table(const Evaluator& evaluator, const Result& result,
                                        std::vector<TimedPlan> others, const Workers& workers,
                                        const Monitor& monitor) {
  const Network& network = evaluator.graph.network();
  const RoadGraph& graph = evaluator.graph;
  const std::size_t copies = copies_to_confirm(graph, evaluator.problem.times,
                                               ticks_up(result.after.goal_minutes * kTicksPerMinute));
  const bool must_confirm =
      !others.empty() && graph.is_plain() && !estimates_hold(evaluator, result.plan, monitor);
  const bool confirm =
      must_confirm || others.size() * copies <= graph.tuning.explanation.copies_for_corridors;
  // A row that cannot be confirmed, where it must, is left out.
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
    const auto time_by = [&](const TimeModel& model) {
      if (!confirm) return &model == &evaluator.goal ? others[i].minutes : model.estimate(others[i].plan);
      return model.minutes_of(model.continuous(evaluator.graph.rates_under(others[i].plan), monitor).ticks);
    };
    rows[i] = {
        effort_of(network, others[i].plan),
        held_to_bound(time_by(evaluator.whole), result.bound_minutes, confirm && !result.after.roughly),
        held_to_bound(time_by(evaluator.goal), result.goal_bound_minutes, confirm && !result.after.roughly)};
  });
  const TradeoffRow own{effort_of(network, result.plan), result.after.minutes, result.after.goal_minutes};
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
