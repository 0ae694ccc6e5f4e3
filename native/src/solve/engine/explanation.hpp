#pragma once

#include "base/workers.hpp"
#include "model/result.hpp"
#include "solve/corridors/time_model.hpp"
#include "solve/engine/evaluator.hpp"

namespace contraflow::solver {

/// Longest first, as corridors_of() has them. `minutes` is the plan's own time.
std::vector<Corridor> explain_corridors(const TimeModel& model, const Plan& plan, double minutes,
                                        const Workers& workers, const Monitor& monitor = {});

Bottleneck explain_time(const TimeModel& model, const Rates& rates, const Monitor& monitor = {});

/// The unchanged network, the result's plan, and of the other plans those that none of less effort matches.
std::vector<TradeoffRow> tradeoff_table(const Evaluator& evaluator, const Result& result,
                                        std::vector<TimedPlan> others, const Workers& workers,
                                        const Monitor& monitor);

}  // namespace contraflow::solver
