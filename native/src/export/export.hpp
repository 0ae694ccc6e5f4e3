// A stored plan in other programs' formats. SUMO's files are in export/sumo.
#pragma once

#include "base/monitor.hpp"
#include "base/remarks.hpp"
#include "import/gis/layer_table.hpp"
#include "import/tables/output_file.hpp"
#include "store/saved_network.hpp"

namespace contraflow::io {

enum class LayerFormat { shapefile, geojson };

/// Each map layer of a GeoPackage in that format, and each plain table as CSV.
Files export_layers(const VectorFile& file, LayerFormat format, Remarks& remarks, const Monitor& monitor);

/// The scenario before any reversal, as read_gmns() reads it back. The plan's reversals, diversions and
/// officers are in further columns.
Files as_gmns(const SavedNetwork& saved);

}  // namespace contraflow::io
