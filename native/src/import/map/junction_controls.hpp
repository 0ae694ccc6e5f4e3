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

/// One that stands short of a junction governs the nearest, and only for the road that it is on.
void place_traffic_signs(RoadMap& map, const std::vector<TrafficSign>& signs);

/// Motorways have no junctions but merges. Where the data has no signal at all, main roads that cross get
/// one.
void assume_controls(RoadMap& map);

// The words of our own files. Each is empty for the first value.
const char* word_for(Control control);
const char* word_for(Yield yield);
std::optional<Control> control_named(std::string_view word);
std::optional<Yield> yield_named(std::string_view word);

// The same for the column ctrl_type of GMNS.
const char* gmns_word_for(Control control);
std::optional<Control> gmns_control_named(const std::string& word);

}  // namespace contraflow::io
