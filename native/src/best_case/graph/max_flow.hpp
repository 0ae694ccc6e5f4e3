#pragma once

#include <vector>

#include "base/monitor.hpp"
#include "best_case/graph/topology.hpp"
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

}  // namespace contraflow::solver
