// The search for measures, and the limits within which it keeps.
#pragma once

#include "model/plan.hpp"
#include "model/result.hpp"
#include "simulate/replications.hpp"

namespace contraflow::solver {

/// Every approach from which a driver could enter a corridor against its new direction. Where such an
/// approach has no other way on, it is closed in advance too, at its last way off. No route needs a turn that
/// they stop.
std::vector<RoadBlock> barriers_for(const Scenario& scenario, const Reversals& plan,
                                    const std::vector<Corridor>& corridors, const FlowHistory& traffic);

}  // namespace contraflow::solver

namespace contraflow::search {

/// Those of the corridors, as many as they can come to, and the diversions.
std::size_t count_barriers(const Scenario& scenario, const Plan& plan);

/// What the police can staff. A plan is within them if it keeps to each, or needs no more of it than the
/// measures that the planner has fixed.
class Limits {
 public:
  Limits(const Scenario& scenario, const MethodOptions& method, const Plan& fixed);

  bool any() const { return most_.max_km || most_.max_corridors || most_.max_officers || most_.max_barriers; }
  bool cover(const Plan& plan) const;

 private:
  const Scenario& scenario_;
  IdVector<NodeId, NodeId> intersections_;
  MethodOptions most_;
};

struct SearchInput {
  Plan fixed;                          ///< What any plan must hold.
  bool may_reverse = true;             ///< Whether it may reverse more than that.
  std::vector<Reversals> suggestions;  ///< The best case's, the likeliest first.
};

/// Adds the measures that earn their place in the simulation. It strands nobody whom the fixed ones do not.
Plan find_measures(const simulation::Replications& drivers, const SearchInput& input, const Limits& limits,
                   const Workers& workers, const Monitor& monitor);

}  // namespace contraflow::search
