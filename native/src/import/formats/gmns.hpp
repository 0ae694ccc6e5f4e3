#pragma once

#include <algorithm>
#include <cmath>

#include "base/remarks.hpp"
#include "import/map/road_line.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// A folder with link.csv in it, or one of that folder's tables.
bool is_gmns(const std::string& path);

/// Reads a network in the General Modeling Network Specification, with any evacuees and exits that it marks.
RoadMap read_gmns(const RoadSource& source, Remarks& remarks);

/// The standard's lanes are whole, and ours may be halves.
inline double whole_lanes(double lanes) { return lanes > 0 ? std::max(1.0, std::round(lanes)) : 0; }

}  // namespace contraflow::io
