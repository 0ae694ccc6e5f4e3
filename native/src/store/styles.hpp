#pragma once

#include "model/result.hpp"
#include "store/geopackage.hpp"

namespace contraflow::io {

/// Stores how QGIS is to draw each layer of a plan or a network. Call it after the layers are written.
void add_styles(GeoPackage& file, const Result* result = nullptr);

}  // namespace contraflow::io
