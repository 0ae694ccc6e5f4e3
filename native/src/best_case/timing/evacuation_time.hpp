#pragma once

#include "best_case/timing/static_flow.hpp"

namespace contraflow::solver {

/// A time with its proof: the vehicles of `area` need that long even with the roads to themselves.
struct EvacuationTime {
  double ticks = 0;  ///< kForever if someone cannot get out.
  Area area;
  const RoadGraph* graph = nullptr;  ///< Whose vehicles those are: the scenario's graph, or its latecomers.
  double unproven = 0;               ///< The part of `ticks` that only a flow with rounded detours shows.
  bool roughly = false;  ///< It was confirmed with too few layers, so some other area may need longer.

  double minutes() const { return ticks / kTicksPerMinute; }
};

/// Finds the worst area that a static cut can point to, and times it exactly. A proven lower bound that is
/// nearly always the answer where queues decide; quick enough for use inside a search.
/// `allowance` is the volume that may stay behind.
EvacuationTime estimate_time(const RoadGraph& graph, const Rates& rates, Volume allowance = 0);

/// The same from a static flow of these vehicles, for a time that is expected near `horizon`. Where it is
/// well before that, the result may be far too low.
EvacuationTime estimate_near(const RoadGraph& graph, const Rates& rates, Volume allowance,
                             const StaticFlow& start, Ticks horizon);

/// Estimates for networks that differ a little from one whose time is known, starting from its flow.
class NearbyEstimator {
 public:
  /// `times` must be no longer than those of any network asked about, and outlive the estimator.
  NearbyEstimator(const RoadGraph& graph, const TravelTimes& times, const Rates& rates, double ticks,
                  Volume allowance);

  /// A proven lower bound in ticks, or 0 if the network seems quicker than the known one.
  double estimate(const Rates& rates) const;

 private:
  const RoadGraph& graph_;
  const TravelTimes& times_;
  Volume allowance_;
  Ticks from_;
  StaticFlow flow_;
};

}  // namespace contraflow::solver
