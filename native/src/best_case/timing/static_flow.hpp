#pragma once

#include <vector>

#include "best_case/graph/flows.hpp"
#include "best_case/network/road_graph.hpp"
#include "best_case/network/travel_times.hpp"

namespace contraflow::solver {

/// The evacuation without its timing: every arc may carry its rate for as long as it could be in use
/// before the horizon. What does not fit here fits in no schedule; the converse fails where traffic
/// must take detours.
class StaticFlow {
 public:
  /// The graph and the times must outlive the flow. The times may be those of a roomier network.
  StaticFlow(const RoadGraph& graph, const TravelTimes& times);

  /// Takes over the flow of another for the same vehicles. It needs set_capacities() next.
  void start_from(const StaticFlow& other) {
    preflow = other.preflow;
    capacity_ = other.capacity_;
  }

  /// Sets every capacity anew, keeping as much of the flow as still fits.
  void set_capacities(const Rates& rates, Ticks horizon);
  void set_rate(Arc arc, Rate rate);

  /// From the next set_capacities() on, arcs with closures count for this much less time.
  void narrow_closures(Ticks by) { narrowed_ = by; }

  Volume capacity_at(Arc arc, Rate rate) const {
    const Ticks lost = narrowed_ > 0 && graph_->timeline(arc) != nullptr ? narrowed_ : 0;
    return volume_within(rate, times_->window(*graph_, arc, horizon_) - lost, graph_->total_supply);
  }

  /// Negative if the traffic runs the other way.
  Volume net_flow(Arc arc) const { return capacity_[arc] - preflow.residual[arc]; }

  MaxFlow preflow;

 private:
  const RoadGraph* graph_;
  const TravelTimes* times_;
  PerArc<Volume> capacity_;
  Ticks horizon_ = 0;
  Ticks narrowed_ = 0;
};

/// The horizon at which the arcs out of an area could have carried `volume`, counted as StaticFlow does;
/// kForever if there is none.
/// `member` flags the area, and may flag others that no road joins to it.
double cut_time(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, const Area& area,
                const PerVertex<std::uint8_t>& member, Volume volume);

/// Vehicles for which the exits that they can reach have no room.
double vehicles_without_room(const RoadGraph& graph, const Rates& rates);

}  // namespace contraflow::solver
