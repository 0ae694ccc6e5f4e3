#pragma once

#include "base/workers.hpp"
#include "best_case/evaluator.hpp"
#include "best_case/schedule/time_model.hpp"
#include "model/result.hpp"

namespace contraflow::solver {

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

}  // namespace contraflow::solver
