// Signals and signs: from the data where it has them, and else from the classes of the roads.
#pragma once

#include <optional>

#include "import/map/road_line.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// A signal or a sign, on a vertex of some road.
struct TrafficSign {
  Sign sign;
  Point position;
  Point before;  ///< The vertices beside it as its line is drawn, or else its own.
  Point after;
  /// Where it stops traffic if no intersection is near: at a side road that may be left out, or on the spot.
  std::optional<Point> stop_line;
  bool forward_to_stop_line = true;
  bool on_junction = false;  ///< Of any roads in the source, even those that are left out.
};

/// Those of a source whose lines still have their own vertex ids.
std::vector<TrafficSign> traffic_signs_in(const RawNetwork& raw);

/// Sets the control of each intersection. A sign that stands before an intersection applies to the one that
/// it faces, or else the nearest, and only to the approach that it is on. A road is split where traffic must
/// stop although the side roads are left out.
void place_traffic_signs(RoadMap& map, const std::vector<TrafficSign>& signs);

/// Gives a control to intersections that have none. Those on motorways are free-flowing merges. If the data
/// has no signal at all, crossings of main roads are assumed to have one.
void assume_controls(RoadMap& map);

// The names of controls in our GeoPackages. The name of `unknown` and `none` is empty.
const char* word_for(Control control);
const char* word_for(Yield yield);
std::optional<Control> control_named(std::string_view word);
std::optional<Yield> yield_named(std::string_view word);

// The same for the column ctrl_type of GMNS.
const char* gmns_word_for(Control control);
std::optional<Control> gmns_control_named(const std::string& word);

}  // namespace contraflow::io
