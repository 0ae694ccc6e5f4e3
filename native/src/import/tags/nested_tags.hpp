#pragma once

#include "import/map/road_map.hpp"
#include "import/tags/osm_tags.hpp"
#include "import/tags/road_tags.hpp"

namespace contraflow::io {

/// Fills the tags that are still empty from OpenStreetMap's.
void fill_from_osm(RoadTags& tags, const OsmTags& osm);

/// Adds those in GDAL's column other_tags, such as "oneway"=>"yes","lanes"=>"2".
void add_other_tags(OsmTags& osm, const std::string& text);

/// The key for a column that holds one of OpenStreetMap's finer rules on who may drive where, such as
/// motor_vehicle:forward for MOTOR_VEHICLE_FORWARD; else empty.
std::string rule_key_of(std::string_view column);

/// The columns of a layer that hold such rules.
class RuleColumns {
 public:
  /// Elsewhere than in OpenStreetMap's terms, a column called `vehicle` may hold anything.
  RuleColumns(const SourceTable& table, bool like_openstreetmap);

  OsmTags tags_of(const Row& row) const;

 private:
  std::vector<std::pair<std::size_t, std::string>> keys_;
};

}  // namespace contraflow::io
