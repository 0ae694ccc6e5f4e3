#pragma once

#include <cstdint>
#include <vector>

#include "base/monitor.hpp"
#include "best_case/graph/topology.hpp"
#include "best_case/graph/tuning.hpp"

namespace contraflow::solver {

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
