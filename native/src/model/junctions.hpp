// How the roads of a network meet: which turns are allowed, where a stretch ends, and which nodes make up one
// intersection.
#pragma once

#include <set>
#include <vector>
#include "model/network.hpp"
#include "model/plan.hpp"

namespace contraflow {

/// The network must outlive it, and keep its roads and bans.
class Junctions {
 public:
  explicit Junctions(const Network& network);

  /// The legs that start at a node, open or not. Loops are left out, since they lead nowhere.
  const std::vector<Leg>& leaving(NodeId node) const { return leaving_[node]; }

  bool is_banned(Leg from, Leg to) const { return banned_.count({number_of(from), number_of(to)}) > 0; }

  /// Whether a corridor may begin or end here: police can turn traffic where roads meet or end, at an exit,
  /// and at a place so large that its own way out is a junction.
  bool can_turn_traffic(NodeId node) const;

 private:
  const Network& network_;
  IdVector<NodeId, std::vector<Leg>> leaving_;
  std::set<std::pair<std::int64_t, std::int64_t>> banned_;
  double large_place_;
};

/// For each node, the first node of its intersection. Where divided roads cross, or at a roundabout, one
/// intersection has several nodes, and one officer can run them all.
IdVector<NodeId, NodeId> intersections_of(const Network& network);

/// The units of a reversal, so that corridors begin and end where police can turn traffic. A stretch is the
/// roads from one such place to the next, or as many of them in a row as may be reversed alike.
class Stretches {
 public:
  Stretches(const Network& network, const Junctions& junctions);

  std::size_t count() const { return legs_.size(); }
  std::size_t index_of(RoadId road) const { return index_[road]; }

  /// The legs of the stretch that holds this road, end to end.
  const std::vector<Leg>& around(RoadId road) const { return legs_[index_[road]]; }

  /// Calls set(road, direction) for each road of this one's stretch, with the direction that goes with its
  /// own.
  template <typename Set>
  void for_stretch(RoadId road, Direction direction, Set set) const {
    const bool along = forward_[road] == (direction == Direction::ab);
    for (const Leg leg : around(road))
      set(leg.road, direction == Direction::unchanged ? direction : direction_of(along ? leg : leg.back()));
  }

  /// The plan, with each reversal carried on to the ends of its stretch.
  Reversals completed(const Reversals& plan) const;

 private:
  std::vector<std::vector<Leg>> legs_;
  IdVector<RoadId, std::uint32_t> index_;
  std::vector<bool> forward_;  ///< Whether its stretch drives a road from a to b.
};

}  // namespace contraflow
