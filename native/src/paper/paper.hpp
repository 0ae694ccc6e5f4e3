// Kim and Shekhar (2005), step for step: their model in whole steps of time, and their two heuristics.
#pragma once

#include <cstdint>
#include <optional>

#include "base/workers.hpp"
#include "best_case/schedule/time_model.hpp"
#include "contraflow/annealing_schedule.hpp"

namespace contraflow::solver {

/// The scenario with every travel time rounded up to whole steps.
Scenario in_whole_steps(Scenario scenario, double step_s);

/// The outcome of the paper's discrete model.
struct SteppedEvacuation {
  std::vector<double> arrivals;  ///< Vehicles that reach an exit at each step, up to the last arrival.
  FlowHistory history;

  std::int64_t last_step() const { return static_cast<std::int64_t>(arrivals.size()) - 1; }
};

/// One minimum-cost flow on the time-expanded graph of steps 0 to `horizon`. Returns nothing if not
/// everyone can be out by then. Throws InputError if the graph would not fit in memory.
std::optional<SteppedEvacuation> solve_time_expanded(const RoadGraph& graph, const Rates& rates,
                                                     double step_s, std::int64_t horizon);

/// Times an evacuation on the time-expanded graph. The graph's travel times must be whole steps.
class SteppedModel : public TimeModel {
 public:
  SteppedModel(const RoadGraph& road_graph, double step_s) : TimeModel(road_graph), step_s_(step_s) {}

  /// Solved at the least horizon that suffices. Nothing if none does.
  const std::optional<SteppedEvacuation>& stepped(const Rates& rates, const Monitor& monitor = {}) const;

  double minutes_under(const Rates& rates, const Monitor& monitor) const override;
  double proven_minutes(const Rates& rates, const Monitor& monitor) const override {
    return minutes_under(rates, monitor);
  }
  FlowHistory history(const Reversals& plan, const Monitor& monitor) const override {
    return stepped(graph.rates_under(plan), monitor).value().history;
  }
  void describe(const Rates& rates, Outcome& outcome, const Monitor& monitor) const override;
  bool is_continuous() const override { return false; }
  double minutes_of(double ticks) const override;
  Ticks horizon_within(double share, double ticks) const override;

 private:
  std::int64_t last_step_of(double ticks) const;
  double minute_of(std::int64_t step) const { return static_cast<double>(step) * step_s_ / 60; }
  std::optional<SteppedEvacuation> solve(const Rates& rates, const Monitor& monitor) const;

  double step_s_;
  mutable std::mutex solved_mutex_;
  mutable std::map<Rates, Once<std::optional<SteppedEvacuation>>> solved_;
};

/// Steps 3 and 4 of FHFE: turns the busiest `degree` percent of the edges toward their larger flow.
Reversals flip_high_flow_edges(const Network& network, const FlowHistory& history, double degree);

struct FhfeResult : TimedPlan {
  double degree = 0;
};

/// The whole of FHFE. Without a degree, the quickest of 10, 20, ... 100 percent; of equals, the lowest.
FhfeResult plan_by_fhfe(const TimeModel& model, std::optional<double> degree, const Workers& workers,
                        const Monitor& monitor = {});

/// The quickest plan that any of the schedule's runs visits. The runs share the workers; the seed alone
/// decides.
TimedPlan plan_by_annealing(const TimeModel& model, const AnnealingSchedule& schedule, std::uint64_t seed,
                            const Workers& workers, const Monitor& monitor = {});

}  // namespace contraflow::solver
