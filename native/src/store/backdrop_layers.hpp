#pragma once

#include "import/map/road_map.hpp"
#include "store/layer_writer.hpp"
#include "store/plan_reader.hpp"

namespace contraflow::io {

/// What lies within the box, in layers that are there only if they have rows.
void write_backdrop(GeoPackage& file, const Backdrop& backdrop, const Box& box, const Transform& to_input);

Backdrop read_backdrop(const PlanReader& file, const Transform& to_plane);

}  // namespace contraflow::io
