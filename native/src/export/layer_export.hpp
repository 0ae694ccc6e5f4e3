#pragma once

#include "base/monitor.hpp"
#include "base/remarks.hpp"
#include "import/gis/layer_table.hpp"
#include "import/tables/output_file.hpp"

namespace contraflow::io {

enum class LayerFormat { shapefile, geojson };

/// Each map layer of a GeoPackage in that format, and each plain table as CSV.
Files export_layers(const VectorFile& file, LayerFormat format, Remarks& remarks, const Monitor& monitor);

}  // namespace contraflow::io
