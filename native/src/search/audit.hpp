// The reported runs of a plan and its parts. Their drivers are ones that no search has met.
#pragma once

#include <list>

#include "model/result.hpp"
#include "search/judge.hpp"

namespace contraflow::search {

/// A plan's officers and diversions, with nothing reversed.
Plan control_of(const Plan& plan);

/// Its corridors, with the officers who stand at their posts.
Plan corridors_alone(const Network& network, const Plan& plan);

/// It remembers every plan that it has run.
class Audit {
 public:
  Audit(const simulation::Replications& drivers, const Workers& workers)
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

}  // namespace contraflow::search
