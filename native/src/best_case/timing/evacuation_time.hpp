#pragma once

#include "base/monitor.hpp"
#include "best_case/graph/topology.hpp"
#include "best_case/graph/units.hpp"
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

/// Times areas exactly, closures aside, and keeps the one that needs longest.
class WorstArea {
 public:
  /// The arguments must outlive the search.
  WorstArea(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, Volume allowance,
            EvacuationTime known = {});

  /// `least` is a time that the area is proven to need.
  void consider(const Area& area, double least = 0);
  void consider_with_pieces(const Area& area);

  /// Where shelters fill up, the time may be set by those who must drive on, which no cut shows.
  void consider_overflow();

  EvacuationTime worst;

 private:
  const RoadGraph& graph_;
  const Rates& rates_;
  const TravelTimes& times_;
  Volume allowance_;
  PathSearch<Ticks> search_;
};

// Confirming is needed: where trips are long and queues short, the first cut can be 7% low. A detour of less
// than half a layer counts for nothing, so a confirmed time can still be about 1% short.

/// Static cuts then miss much of what is late.
inline bool has_long_trips(const TravelTimes& times, double evacuation_ticks) {
  return static_cast<double>(times.farthest_source) > evacuation_ticks / 3;
}

/// Raises an estimate until a flow over time confirms that everyone gets out by then.
EvacuationTime confirm_time(const RoadGraph& graph, const Rates& rates, EvacuationTime estimate,
                            Volume allowance = 0, const Monitor& monitor = {});

/// The time, or that of the suspect if it needs longer. For a plain graph.
EvacuationTime with_suspect(const RoadGraph& graph, const Rates& rates, EvacuationTime time,
                            const Area& suspect, Volume allowance);

/// About how many copies of the vertices one such flow has: a measure of its cost.
std::size_t copies_to_confirm(const RoadGraph& graph, const TravelTimes& times, Ticks horizon);

/// The evacuation time in continuous time, with perfect routing.
inline EvacuationTime evacuation_time(const RoadGraph& graph, const Rates& rates, Volume allowance = 0,
                                      const Monitor& monitor = {}) {
  return confirm_time(graph, rates, estimate_time(graph, rates, allowance), allowance, monitor);
}

/// An area of a plain graph that cannot be out by the horizon, if one rough flow over time shows any.
Area late_area(const RoadGraph& graph, const Rates& rates, Ticks horizon, Volume allowance,
               const Monitor& monitor);

/// Per vertex, the volume that cannot be out before its roads shut for good, in one of the ways to get the
/// most out. Empty if every source keeps a way out. Every source must have one at first.
PerVertex<Volume> cut_off_volumes(const RoadGraph& graph, const Rates& rates, const Monitor& monitor);

}  // namespace contraflow::solver
