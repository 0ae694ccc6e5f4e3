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
  std::optional<Scenario> rounded_;

 public:
  const RoadGraph graph;
  const TimeModel whole;
  const TimeModel partial;
  const TimeModel& goal;  ///< `partial` if some may stay behind, else `whole`.
  const CorridorProblem problem;
};

}  // namespace contraflow::solver
