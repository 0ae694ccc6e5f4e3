#pragma once

#include <vector>

#include "best_case/network/road_graph.hpp"

namespace contraflow::solver {

/// The arcs on which a search may change the flow. Most of a network is side streets, and most changes to a
/// plan only move traffic between its main roads.
class Scope {
 public:
  struct Step {
    Arc arc;
    Vertex head;
  };

  struct Steps {
    const Step* first;
    const Step* last;

    const Step* begin() const { return first; }
    const Step* end() const { return last; }
  };

  static Scope all_roads(const RoadGraph& graph);

  /// Traffic may leave the side streets, but not turn into them. A main road is one that may be reversed, or
  /// carries more than most.
  static Scope main_roads(const RoadGraph& graph);

  Steps from(Vertex v) const { return {steps_.data() + first_[v], steps_.data() + first_[v + 1]}; }

 private:
  Scope(const RoadGraph& graph, const PerArc<std::uint8_t>& is_main);

  PerVertex<std::uint32_t> first_;
  std::vector<Step> steps_;
};

}  // namespace contraflow::solver
