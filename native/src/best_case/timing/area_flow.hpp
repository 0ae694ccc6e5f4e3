#pragma once

#include <vector>

#include "best_case/graph/topology.hpp"
#include "best_case/graph/units.hpp"
#include "best_case/network/road_graph.hpp"
#include "best_case/network/travel_times.hpp"

namespace contraflow::solver {

/// The most that the sources of one area could send out by a horizon, if they had the roads to themselves
/// and no end of vehicles. That is the best static flow repeated over time (Ford and Fulkerson, 1958):
/// the largest horizon * |x| - sum of time * x. It is exact, detours included, and is kept up to date
/// as rates and the horizon change. It knows nothing of closures.
///
/// Every method that takes rates must be given those of which the flow was last told.
class AreaFlow {
 public:
  /// The graph must outlive the flow. `times` only guides the start, and may be those of another plan.
  AreaFlow(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, const Area& area,
           Ticks horizon);

  void set_rate(Arc arc, Rate rate);
  void set_horizon(const Rates& rates, Ticks horizon);

  /// Returns the volume that can be out by the horizon. `search` is scratch space.
  double solve(const Rates& rates, PathSearch<Ticks>& search);

  /// The least horizon by which `volume` can be out, in ticks. Leaves the flow solved at about that horizon.
  /// Some source of the area must have a way out.
  double time_for(Volume volume, const Rates& rates, PathSearch<Ticks>& search);

  /// After solve(), one more unit of rate on an arc lets out at most minus this much more volume. So the arcs
  /// with a rate and a negative reduced cost are the area's bottlenecks.
  Ticks reduced_cost(Arc arc) const {
    return graph_->time[arc] + potential_[graph_->tail(arc)] - potential_[graph_->head[arc]];
  }

  Rate flow(Arc arc) const { return flow_[arc]; }

 private:
  void set_length(const Rates& rates, Ticks horizon);
  Ticks setting_off(Vertex v) const { return terminal_[v] && !sink_[v] ? potential_[v] : 0; }
  void add_flow(Arc arc, Rate amount);
  void augment(Arc arc, Rate amount);
  Rate residual_of(Arc arc, const Rates& rates) const;
  bool is_optimal(const Rates& rates) const;
  void balance(Vertex start, const Rates& rates, PathSearch<Ticks>& search);

  const RoadGraph* graph_;
  Ticks horizon_;                 ///< It counts from the graph's epoch.
  PerVertex<std::uint8_t> sink_;  ///< The exits outside the area.
  PerVertex<std::uint8_t> terminal_;
  PerVertex<Ticks> potential_;  ///< At a source it is when the vehicles set off, and at a sink the horizon.
  PerArc<Rate> flow_;
  PerVertex<Rate> excess_;
  std::vector<Vertex> unbalanced_;
  Rate outflow_ = 0;
  double driving_ = 0;  ///< The sum of time * flow.
};

}  // namespace contraflow::solver
