#pragma once

#include "base/workers.hpp"
#include "best_case/corridors/least_effort.hpp"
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

}  // namespace contraflow::solver
