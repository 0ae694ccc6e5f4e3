// What follows the search, on drivers that it has not met: the check of its plan, and the ranking.
#pragma once

#include <list>
#include "model/result.hpp"
#include "search/plan_scorer.hpp"

namespace contraflow::search {

// The reported runs of a plan and its parts. Their drivers are ones that no search has met.

/// A plan's officers and diversions, with nothing reversed.
Plan control_of(const Plan& plan);

/// Its corridors, with the officers who stand at their posts.
Plan corridors_alone(const Network& network, const Plan& plan);

/// It remembers every plan that it has run.
class Validation {
 public:
  Validation(const simulation::Replications& drivers, const Workers& workers)
      : drivers_(drivers), workers_(workers) {}

  const Scores& scores_of(const Plan& plan, const Monitor& monitor) { return entry_of(plan, monitor).scores; }

  /// The best of the plans, their parts and the fixed measures alone. It is never worse than those.
  Plan best_of(const std::vector<Plan>& plans, const Plan& fixed, const Monitor& monitor);

  /// The four runs: on the unchanged roads, and with the plan's reversals.
  std::array<Driving, 2> report(const Plan& plan, const Monitor& monitor);

 private:
  struct Entry {
    Plan plan;
    Scores scores;
    std::uint32_t draw = 0;
  };

  const Entry& entry_of(const Plan& plan, const Monitor& monitor);

  const simulation::Replications& drivers_;
  const Workers& workers_;
  std::list<Entry> entries_;
};

// The order in which to put a plan's measures in place, so that a planner with fewer officers can stop part
// of the way down.

/// It remembers every plan that it has run.
class Ranking {
 public:
  /// `run_work` is that of one reported run.
  Ranking(const simulation::Replications& drivers, double run_work, const Workers& workers,
          const Monitor& monitor);

  /// Without the measures that add nothing wherever they are ranked, but for those of `fixed`.
  Plan trimmed(const Plan& plan, const Plan& fixed);

  /// The first and the last rows are held against the reported runs, of doing nothing and of the plan. Only
  /// the times are filled in.
  std::vector<RankedMeasure> table(const Plan& plan, const Scores& nothing, const Scores& whole);

 private:
  /// The drivers as given, and those who never lose patience.
  using Pair = std::array<Score, 2>;

  struct Order {
    std::vector<Measure> measures;
    std::size_t earning = 0;  ///< The first so many each add something.
  };

  std::size_t affordable_rows() const;
  Order order_of(const Plan& plan);
  const Pair& runs_of(const Plan& plan);

  const simulation::Replications& drivers_;
  const Network& network_;
  const IdVector<NodeId, NodeId> intersections_;
  double run_work_;
  const Workers& workers_;
  const Monitor& monitor_;
  std::list<std::pair<Plan, Pair>> in_order_;
  std::list<std::pair<Plan, double>> alone_;  ///< With what it gains for its price.
};

}  // namespace contraflow::search
