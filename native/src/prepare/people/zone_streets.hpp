// Checks of a census and of a zone against the streets, which show where people can live.
#pragma once

#include <functional>
#include <optional>

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"
#include "import/map/zone.hpp"

namespace contraflow::io {

class ZoneStreets {
 public:
  /// The map must still have its roads beyond the zone, split at the edge, and must not change meanwhile.
  ZoneStreets(const RoadMap& map, const Zone& zone, const std::vector<bool>& inside);

  /// Of the streets in and around a polygon, the share that is in the zone. Nothing if it has none.
  std::optional<double> share_in_zone(const Shape& polygon) const;

  bool any_road_meets(const Shape& polygon) const;

  /// Warns if many of the zone's streets lie where the census says nothing.
  void check_cover(const std::function<bool(Point)>& is_covered, const std::string& path,
                   Remarks& remarks) const;

  /// The same for a census of points, each of which covers as much as their spacing suggests.
  void check_cover(const Polyline& points, const std::string& path, Remarks& remarks) const;

  /// Warns if far too many or too few live along the zone's streets. `subject` names the source of the count.
  void check_count(double people, const std::string& subject, Remarks& remarks) const;

 private:
  std::vector<std::size_t> roads_meeting(const Box& box) const;

  const RoadMap& map_;
  const Zone& zone_;
  double km_ = 0;    ///< Of all the roads in the zone.
  Polyline sample_;  ///< Places in the zone, spread as homes are.
  mutable std::optional<BoxIndex> index_;
};

/// Refuses a zone of parcels or blocks that leaves out the streets between them, or warns if it leaves out
/// some.
void check_zone_gaps(const RoadMap& map, const Zone& zone, const std::vector<bool>& inside,
                     const std::string& path, Remarks& remarks);

}  // namespace contraflow::io
