#pragma once

#include <optional>
#include <string>

#include "base/remarks.hpp"
#include "import/map/road_line.hpp"
#include "import/map/road_map.hpp"
#include "import/tags/osm_tags.hpp"

namespace contraflow::io {

/// A larger count of lanes is a fault in the data.
constexpr double kMostTaggedLanes = 30;

/// What a data source says of a road, in OpenStreetMap's terms where it has any. Empty means that it does not
/// say.
struct RoadTags {
  std::string id;
  std::string highway;
  std::string name;
  std::string oneway;
  std::string junction;
  std::string lanes;  ///< Of both directions together.
  std::string lanes_forward;
  std::string lanes_backward;
  std::string turning_lanes;  ///< Those of `lanes` that belong to neither direction.
  std::string arrows;         ///< As in `turn:lanes`: those of a one-way road.
  std::string arrows_forward;
  std::string arrows_backward;
  std::string maxspeed;
  std::string maxspeed_forward;
  std::string maxspeed_backward;
  std::string capacity;  ///< Of each direction.
  std::string capacity_forward;
  std::string capacity_backward;
  std::string lane_capacity;
  std::string access;    ///< Of the whole road, as parse_access() reads it.
  std::string at_times;  ///< A rule that changes its direction or its lanes, but only at some times.
  std::string width;     ///< Of the carriageway, as parse_size() reads it.
  std::string service;
  std::string bridge;
  std::string tunnel;
  std::string layer;
  std::string reversible;

  /// Each can only be stricter than `access`.
  Access access_forward = Access::open;
  Access access_backward = Access::open;

  /// Those of the lanes that are kept for buses and the like: in all, and where the source says which way.
  double reserved_lanes = 0;
  double reserved_forward = 0;
  double reserved_backward = 0;

  std::optional<Barrier> obstacle;
  bool impassable = false;  ///< It is closed because nobody could drive it.

  bool has_classes = true;  ///< The source gives other roads a class, so a blank one is reported.

  /// Whether a motorway with no `oneway` runs the way that it is drawn, as it does in OpenStreetMap.
  bool drawn_with_traffic = true;
};

/// Gives tags their meaning. The source must outlive it.
class TagReader {
 public:
  /// `kmh_per_unit` is for speeds that name no unit.
  explicit TagReader(const RoadSource& source, double kmh_per_unit = 1)
      : source_(source), kmh_per_unit_(kmh_per_unit) {}

  /// Nothing if cars cannot use it.
  std::optional<RoadLine> read(const RoadTags& tags);

  /// For a road that read() left out: its name alone, if it is built for cars and police could open it.
  std::optional<RoadLine> read_barred(const RoadTags& tags) const;

  void report(Remarks& remarks) const;

 private:
  const RoadSource& source_;
  double kmh_per_unit_;
  std::size_t not_for_cars_ = 0;
  Tally with_reserved_lanes_;
};

/// From "50", "35 mph" or "50|30" (the lowest). Nothing for "none", "DE:urban" or 0.
std::optional<double> parse_speed_kmh(std::string_view text, double kmh_per_unit = 1);

/// From "2" or "2;3" (the lowest).
std::optional<double> parse_lanes(std::string_view text);

/// Takes the rule, if any, that closes each direction at some times. A road that is then closed altogether
/// gets an obstacle, unless that is only at weekends.
void set_closures_at_times(RoadTags& tags, const std::string& forward, const std::string& backward);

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
