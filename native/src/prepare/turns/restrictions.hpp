#pragma once

#include "base/remarks.hpp"
#include "import/map/road_line.hpp"

namespace contraflow::io {

/// Bans the turns that the restrictions forbid, and says what became of them. Their paths are on the map's
/// plane. `file` is for messages.
void apply_restrictions(RoadMap& map, const std::vector<Restriction>& restrictions, const std::string& file,
                        Remarks& remarks);

}  // namespace contraflow::io
