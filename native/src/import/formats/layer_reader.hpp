#pragma once

#include "base/monitor.hpp"
#include "base/remarks.hpp"
#include "import/gis/layer_table.hpp"
#include "import/map/road_line.hpp"
#include "import/tags/road_columns.hpp"

namespace contraflow::io {

/// Reads a line layer of any schema that RoadColumns knows, or that the user maps.
RoadMap read_road_layer(const VectorFile& file, const RoadSource& source, const RoadMapping& mapping,
                        Remarks& remarks, const Monitor& monitor);

}  // namespace contraflow::io
