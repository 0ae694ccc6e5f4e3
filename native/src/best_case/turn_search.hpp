#pragma once

#include <functional>
#include <optional>

#include "base/dijkstra.hpp"
#include "model/turn_graph.hpp"

namespace contraflow::solver {

/// The cheapest way to an exit from the start of every open leg, where turns have costs too.
class TurnSearch {
 public:
  /// Either cost may be infinite, for a leg or a turn that is not to be taken.
  TurnSearch(const TurnGraph& graph, const std::function<double(Leg)>& leg_cost,
             const std::function<double(Leg, Leg)>& turn_cost);

  double cost_from(Leg leg) const { return search_.distance(id_of(leg)); }

  /// Nothing if it ends at an exit, or leads to none.
  std::optional<Leg> after(Leg leg) const;

 private:
  Dijkstra<LegId, double, LegId> search_;
};

/// Removes the fewest inferred bans that it can so that they strand nobody on the unchanged roads, neither at
/// first nor once roads have closed for good. Returns them.
std::vector<BannedTurn> lift_stranding_bans(Scenario& scenario);

}  // namespace contraflow::solver
