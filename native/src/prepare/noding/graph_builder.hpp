#pragma once

#include "base/monitor.hpp"
#include "base/remarks.hpp"
#include "import/map/road_line.hpp"

namespace contraflow::io {

/// Splits projected lines into roads wherever they share a vertex id, with the drawing's turn
/// restrictions and crossovers.
RoadMap build_graph(Drawing drawing, const RoadSource& source, Remarks& remarks, const Monitor& monitor);

}  // namespace contraflow::io
