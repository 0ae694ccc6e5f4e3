#pragma once

#include "base/remarks.hpp"
#include "import/map/road_line.hpp"

namespace contraflow::io {

/// By its ending alone.
bool is_tntp(const std::string& path);

/// Reads NAME_net.tntp with the NAME_node.tntp beside it, as the Transportation Networks collection has them.
RoadMap read_tntp(const RoadSource& source, Remarks& remarks);

}  // namespace contraflow::io
