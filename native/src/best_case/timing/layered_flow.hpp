#pragma once

#include <optional>

#include "best_case/timing/static_flow.hpp"

namespace contraflow::solver {

/// A slice of time, or a number of them.
using Layer = std::int64_t;

/// A rough run has fewer layers where they are dear, and finds most areas in a fraction of the time.
enum class Grain { rough, fine };

/// Every vertex that a vehicle could pass on its way to an exit.
Area whole_area(const RoadGraph& graph, const TravelTimes& times);

/// How time is cut up. Once the farthest homes have reached the exits, and until the last detours begin,
/// traffic is steady. Those layers, from `steady` up to `steady_end`, have one copy of the network between
/// them.
struct Layers {
  Ticks length = 1;
  Layer count = 0;
  Layer steady = 0;
  Layer steady_end = 1;
  bool too_few = false;  ///< Memory allows fewer than it takes to confirm a time.

  Layer copy_of(Layer layer) const {
    return layer - std::clamp(layer - steady, Layer{0}, steady_end - steady - 1);
  }

  /// The first later layer that has another copy.
  Layer next_after(Layer layer) const {
    return layer >= steady && layer < steady_end ? steady_end : layer + 1;
  }
};

/// For expanding an area up to a horizon.
Layers layers_for(const RoadGraph& graph, const TravelTimes& times, const Area& area, Ticks horizon,
                  Grain grain);

/// The most that can be out by a horizon, layer by layer in time, with detours rounded to whole layers.
/// Outside the area there is taken to be room, and the quickest way out stands for the trip.
class LayeredFlow {
 public:
  /// The graph and the times must outlive the flow. If its rates are to change, `widest` has the most that
  /// each may become, and the times are those of that network.
  LayeredFlow(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, const Area& area,
              Ticks horizon, const Layers& layers, const Monitor& monitor, const Rates* widest = nullptr);
  LayeredFlow(const LayeredFlow&) = delete;
  LayeredFlow& operator=(const LayeredFlow&) = delete;

  Volume left_behind() const { return left_behind_; }

  /// Solves again for other rates, from the flow as it stands.
  void set_rates(const Rates& rates, const Monitor& monitor);

  /// The volume that the arc carries beyond what that rate would let it. It needs `widest`.
  Volume beyond(Arc arc, Rate rate) const;

  /// The vertices whose vehicles do not all get out, and those between them. For a plain graph.
  Area unfinished_area() const;

  /// Per vertex, one way to share out what is left behind.
  PerVertex<Volume> left_at_home() &&;

 private:
  Ticks opens(Vertex v) const { return times_.from_source[v] + times_.to_exit[v]; }
  Layer first_layer(Vertex v) const { return std::min(layers_.count, opens(v) / layers_.length); }
  Vertex copy_of(Vertex v, Layer layer) const { return Vertex(first_copy_[v] + layers_.copy_of(layer)); }
  bool is_inner_bend(Vertex v) const { return inside_[v] && hub_[v] == kNoVertex; }

  /// Calls visit(arc) for an arc from a junction, and for each that follows it up to the next.
  template <typename Visit>
  void along_road(Arc arc, Visit visit) const;
  Rate rate_of_road(Arc arc, const Rates& rates) const;
  Volume flow_on(std::size_t edge) const {
    return flow_->residual[topology_->partner[topology_->arc_of_edge(edge)]];
  }

  void add_road(Arc arc, const Rates& rates, const Rates* widest, const StaticFlow& start);
  void add_source(Vertex v);
  void add_shelter(Vertex v);
  void add_edge(Vertex from, Vertex to, Volume capacity, Volume flow);

  const RoadGraph& graph_;
  const TravelTimes& times_;
  PerVertex<std::uint8_t> inside_;
  Area junctions_;  ///< The area without its bends.
  Ticks horizon_;
  Layers layers_;
  PerVertex<Vertex> hub_;  ///< The expanded vertex that holds a junction's supply or room. Its copies follow.
  PerVertex<std::int64_t> first_copy_;  ///< Where its copy for layer 0 would be.
  /// If the rates are to change: each road's first arc, the edges of each arc, and how long each is open.
  std::vector<Arc> roads_;
  PerArc<std::pair<std::size_t, std::size_t>> edges_of_;
  std::vector<Ticks> windows_;
  std::vector<Topology::Edge> edges_;
  std::vector<std::pair<Volume, Volume>> residuals_;
  PerVertex<Volume> excess_{Volume(-kUnlimited)};  ///< The first vertex is all that lies outside the area.
  std::optional<Topology> topology_;
  std::optional<MaxFlow> flow_;
  Volume left_behind_ = 0;
};

}  // namespace contraflow::solver
