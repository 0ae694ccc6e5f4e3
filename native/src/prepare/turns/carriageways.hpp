#pragma once

#include "import/gis/shape.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// A place on a road.
struct RoadSpot {
  RoadId road;
  double along = 0;  ///< Metres from a.
  Point point;
};

/// Tells motorways, ramps and the halves of divided roads from the rest, as the map's roads now are.
class Carriageways {
 public:
  enum class Kind { ordinary, divided, ramp, motorway };

  explicit Carriageways(const RoadMap& map);

  Kind kind_of(RoadId id) const { return kinds_[id]; }

  /// Whether it is the main line of a motorway or divided road in one direction.
  bool is_carriageway(RoadId id) const;

  RoadSpot spot_on(RoadId id, double along) const;

  /// From 1 where traffic at the two places runs the same way, to -1 where it runs opposite ways.
  double agreement(const RoadSpot& a, const RoadSpot& b) const;

  /// The nearest place on each road that comes so near, the nearest first.
  std::vector<RoadSpot> near(Point point, double reach_m) const;

  /// The nearest place on the other half of a divided road.
  std::optional<RoadSpot> opposite(const RoadSpot& spot) const;

 private:
  const RoadMap& map_;
  BoxIndex index_;
  std::vector<Kind> kinds_;
};

inline bool is_one_way(const Road& road) { return (road.ab.capacity_vph > 0) != (road.ba.capacity_vph > 0); }

/// The profile's name for the road's class.
inline const std::string& class_of(const RoadMap& map, RoadId id) {
  return map.profile.find_or_minor(map.roads()[id].road_class).name;
}

}  // namespace contraflow::io
