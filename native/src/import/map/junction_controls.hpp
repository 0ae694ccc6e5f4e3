// Signals and signs: from the data where it has them, and else from the classes of the roads.
#pragma once

#include <optional>

#include "import/map/road_map.hpp"

namespace contraflow::io {

/// A signal or a sign, on a vertex of some road.
struct TrafficSign {
  Point position;
  Control control = Control::unknown;  ///< What it means if it stands on the junction itself.
};

/// Sets the control of each intersection. A sign that stands before an intersection applies to the nearest
/// one, and only to the approach that it is on.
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
