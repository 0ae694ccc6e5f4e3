// The areas of a map: those of named places, and those of groups of homes.
#pragma once

#include <vector>

#include "import/gis/shape.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// The data gives each place as a point. This takes it to reach as far as places of its kind usually do, but
/// only a town reaches across wide water. The backdrop must outlive it.
class Localities {
 public:
  explicit Localities(const Backdrop& backdrop);

  /// The village or neighbourhood that a point lies in, or else its town. Null in the open country.
  const NamedPlace* at(Point point) const;

 private:
  bool is_parted(Point a, Point b) const;

  const std::vector<NamedPlace>& places_;
  BoxIndex index_;
  std::vector<Shape> shores_;
  BoxIndex shore_index_;
};

/// For each group of homes, the land that is nearer to them than to any others, and not far from the roads.
/// The outlines do not overlap, and each holds all its own nodes.
std::vector<std::vector<Polygon>> share_out_land(const RoadMap& map,
                                                 const std::vector<std::vector<NodeId>>& groups);

/// The land along these roads.
std::vector<Polygon> land_along(const RoadMap& map, const std::vector<RoadId>& roads, Point otherwise);

}  // namespace contraflow::io
