#pragma once

#include "model/measures.hpp"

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

}  // namespace contraflow::search
