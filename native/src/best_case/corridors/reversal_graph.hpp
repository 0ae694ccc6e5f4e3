#pragma once

#include <vector>

#include "best_case/network/road_graph.hpp"
#include "model/junctions.hpp"

namespace contraflow::solver {

/// A plan seen as a graph of its reversed roads, which follows changes and prices them as Effort does.
class ReversalGraph {
 public:
  /// `weight` multiplies what corridors, ends and forks cost against length.
  ReversalGraph(const RoadGraph& graph, double weight);

  void set(RoadId road, Direction direction);

  const Reversals& plan() const { return plan_; }
  const std::vector<RoadId>& roads() const { return roads_; }
  int count_at(NodeId node) const { return arms_[node].reversed_in + arms_[node].reversed_out; }
  const std::array<NodeId, 2>& ends_of(RoadId road) const { return ends_[road]; }
  NodeId other_end(RoadId road, NodeId end) const { return ends_[road][ends_[road][0] == end ? 1 : 0]; }
  double length_of(RoadId road) const { return length_[road]; }

  /// Whether reversing toward this leg would lengthen a corridor, and so add no end and no fork.
  bool extends_a_corridor(Leg leg) const;

  /// What one more corridor with two ends costs. This and the effort are in metres of reversed road.
  double corridor_m() const {
    return 1000 * weight_ * (Effort::kKmPerCorridor + 2 * Effort::kKmPerEndOrFork);
  }
  double effort() const;

  /// The corridor that holds this reversed road, nearest roads first.
  std::vector<RoadId> corridor_of(RoadId road) const;

  /// The roads from this end of a reversed road up to the next fork or end of its corridor, that road first.
  std::vector<RoadId> run_from(RoadId road, NodeId end) const;

 private:
  bool joined(NodeId a, NodeId b) const;
  int corridors_added_by(RoadId road) const;
  void count_arms(RoadId road, int change);

  const Junctions* junctions_;
  double weight_;
  Reversals plan_;
  IdVector<RoadId, double> length_;
  IdVector<RoadId, std::array<NodeId, 2>> ends_;
  std::vector<RoadId> roads_;
  IdVector<RoadId, std::uint32_t> position_;  ///< Where a reversed road stands in roads_.
  IdVector<NodeId, Arms> arms_;
  std::int64_t millimetres_ = 0;
  int corridors_ = 0;
  int ends_and_forks_ = 0;
  int side_roads_ = 0;
  mutable IdVector<NodeId, std::uint32_t> seen_;
  mutable std::uint32_t stamp_ = 0;
};

}  // namespace contraflow::solver
