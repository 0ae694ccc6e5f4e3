#pragma once

#include "base/monitor.hpp"
#include "base/remarks.hpp"
#include "import/map/road_line.hpp"

namespace contraflow::io {

/// An XML file, gzipped or not, whose root is <network>.
bool is_matsim_network(const std::string& path);

/// Reads the links that cars may use.
RoadMap read_matsim(const RoadSource& source, Remarks& remarks, const Monitor& monitor);

}  // namespace contraflow::io
