#pragma once

#include <functional>
#include <optional>

#include "model/junctions.hpp"

namespace contraflow::solver {

/// The cheapest way to an exit from the start of every leg, where turns have costs too. It runs on the model,
/// for the questions that are about single turns; the flows have bans built into their graph.
class TurnSearch {
 public:
  /// Either cost may be kForever, for a leg or a turn that cannot be taken.
  TurnSearch(const Network& network, const Junctions& junctions, const std::function<double(Leg)>& leg_cost,
             const std::function<double(Leg, Leg)>& turn_cost);

  double cost_from(Leg leg) const { return cost_[index_of(leg)]; }

  /// Nothing if it ends at an exit, or leads to none.
  std::optional<Leg> after(Leg leg) const { return after_[index_of(leg)]; }

 private:
  static std::size_t index_of(Leg leg) { return 2 * std::size_t{leg.road} + (leg.forward ? 0 : 1); }

  std::vector<double> cost_;
  std::vector<std::optional<Leg>> after_;
};

/// Removes the fewest inferred bans that it can so that they strand nobody on the unchanged roads, neither at
/// first nor once roads have closed for good. Returns them.
std::vector<BannedTurn> lift_stranding_bans(Network& network);

}  // namespace contraflow::solver
