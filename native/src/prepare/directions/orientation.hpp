// What the steps of infer_directions() share.
#pragma once

#include <vector>

#include "import/map/road_map.hpp"

namespace contraflow::io {

/// The way that each road runs, as far as it is known yet. The map must outlive it.
class Orientation {
 public:
  explicit Orientation(const RoadMap& of);

  /// What the source says of a road to which it gives no direction; null for any other road.
  const UndirectedRow* undirected(RoadId id) const;
  bool is_undecided(RoadId id) const { return senses_[id] == 0 && undirected(id) != nullptr; }
  bool is_inferred(RoadId id) const { return senses_[id] != 0 && undirected(id) != nullptr; }

  /// 1 if traffic runs only along the leg, -1 if only against it, and else 0.
  int sense_of(Leg leg) const { return leg.forward ? senses_[leg.road] : -senses_[leg.road]; }
  void set(Leg leg, int sense) { senses_[leg.road] = leg.forward ? sense : -sense; }

  const Road& road(RoadId id) const { return map.roads()[id]; }
  const RoadClass& usual(RoadId id) const { return *classes_[id]; }
  bool is_ramp(RoadId id) const { return contains(usual(id).name, "_link"); }
  bool is_motorway(RoadId id) const { return usual(id).name == "motorway"; }

  /// The legs that leave a node, whether or not traffic may take them.
  const std::vector<Leg>& arms_at(NodeId node) const { return arms_[node]; }
  NodeId end_of(Leg leg) const { return leg.forward ? road(leg.road).to : road(leg.road).from; }

  /// From one arm of a node to another, in degrees anticlockwise. Straight on is 180 or -180.
  double angle(Leg from, Leg to) const;

  const RoadMap& map;
  const int kerb;  ///< 1 where traffic keeps right, and -1 where it keeps left.

 private:
  std::vector<int> senses_;
  std::vector<const RoadClass*> classes_;
  std::vector<std::vector<Leg>> arms_;
};

/// Orients the two halves of motorways and divided roads. `at_edge` marks the nodes where the data ends.
void orient_pairs(Orientation& roads, const std::vector<bool>& at_edge);

/// Orients the ramps, from the carriageways outward.
void orient_ramps(Orientation& roads);

}  // namespace contraflow::io
