#pragma once

#include "base/monitor.hpp"
#include "base/remarks.hpp"
#include "import/map/road_line.hpp"

namespace contraflow::io {

RoadMap read_osm(const RoadSource& source, Remarks& remarks, const Monitor& monitor);

}  // namespace contraflow::io
