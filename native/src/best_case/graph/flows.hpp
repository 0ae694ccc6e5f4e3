// Maximum flow and minimum-cost flow. Both can start from the last solution, which LEMON's cannot.
#pragma once

#include <cstdint>
#include <vector>
#include "base/monitor.hpp"
#include "best_case/graph/topology.hpp"
#include "best_case/graph/tuning.hpp"
#include "best_case/graph/units.hpp"

namespace contraflow::solver {

/// A maximum flow that can be changed and solved again from where it stands, which LEMON's cannot.
///
/// Every vertex has an excess to get rid of or, where that is negative, room to take some. Moving flow
/// along an arc changes residual capacities and excesses, but for no set of vertices does it change
/// (residual capacity out of the set) - (excess in it). So any flow will do as a start, and what drain()
/// leaves stuck is exactly the amount by which the worst cut falls short.
class MaxFlow {
 public:
  /// The topology must outlive the flow.
  explicit MaxFlow(const Topology& topology)
      : residual(topology.arc_count()), excess(topology.vertex_count()), topology_(&topology) {}

  void push(Arc arc, Volume amount) {
    residual[arc] -= amount;
    residual[topology_->partner[arc]] += amount;
    excess[topology_->tail(arc)] -= amount;
    excess[topology_->head[arc]] += amount;
  }

  /// Changes an arc's capacity, and sends back the flow that then does not fit.
  void add_capacity(Arc arc, Volume change) {
    residual[arc] += change;
    if (residual[arc] < 0) push(arc, residual[arc]);
  }

  /// Moves as much excess as possible to vertices with room, by push-relabel. Returns what is left.
  Volume drain(const Monitor& monitor = {});

  /// The vertices that excess can still reach. After drain(), the smallest source side of a minimum cut.
  std::vector<Vertex> source_side() const;

  PerArc<Volume> residual;  ///< An arc's capacity, less its flow, plus its partner's flow.
  PerVertex<Volume> excess;

 private:
  const Topology* topology_;
};

/// A static minimum-cost flow from many sources into one sink, which can be changed and solved again from
/// where it stands. LEMON's solvers start cold each time, and cannot stop at a tolerance.
class MinCostFlow {
 public:
  /// The sink is the last vertex.
  MinCostFlow(std::size_t vertices, const std::vector<Topology::Edge>& edges,
              const MinCostTuning& tuning = {});

  void set_supply(Vertex v, Volume supply);
  void set_edge(std::size_t edge, Volume capacity, std::int64_t cost);

  /// All the supply must fit. No path or cycle could then be made cheaper by more than `tolerance` for each
  /// of its edges; so if every cost is above that, the flow has no cycle.
  void solve(std::int64_t tolerance, const Monitor& monitor);

  Volume flow(std::size_t edge) const { return residual_[graph_.partner[graph_.arc_of_edge(edge)]]; }

 private:
  void push(Vertex from, Arc arc, Volume amount);
  std::int64_t reduced_cost(Vertex from, Arc arc) const {
    return cost_[arc] + potential_[graph_.head[arc]] - potential_[from];
  }
  bool is_epsilon_optimal() const;
  void refine(const Monitor& monitor);
  void update_potentials();
  std::size_t discharge(Vertex v);

  MinCostTuning tuning_;
  Topology graph_;
  PerArc<Volume> residual_;
  PerArc<std::int64_t> cost_;
  PerVertex<Volume> supply_;
  PerVertex<Volume> excess_;
  PerVertex<std::int64_t> potential_;
  std::int64_t epsilon_ = 0;
  std::vector<Vertex> active_;
  PerVertex<std::uint32_t> steps_;
  std::vector<std::vector<Vertex>> buckets_;
  std::vector<Vertex> order_;  ///< As the last update reached them.
  std::size_t pushes_ = 0;
};

}  // namespace contraflow::solver
