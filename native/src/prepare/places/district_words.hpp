#pragma once

#include "import/map/road_map.hpp"
#include "model/result.hpp"
#include "prepare/places/place_names.hpp"

namespace contraflow::io {

/// By the neighbourhoods that they hold, or else by their streets and their town. No two are the same.
std::vector<std::string> names_of(const std::vector<District>& districts, const RoadMap& map,
                                  const PlaceNames& names);

/// Its main ways out, such as "About 6 in 10 leave by Mill Lane north, then Coast Road east, to the exit by
/// Quay Street. About 3 in 10 leave by Hill Road west, to Upton."
std::string route_of(const District& district, const RoadMap& map, const PlaceNames& names);

}  // namespace contraflow::io
