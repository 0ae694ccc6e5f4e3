// The layers that tell the police what to do.
#pragma once

#include "contraflow/contraflow.hpp"
#include "model/result.hpp"
#include "store/network_writer.hpp"

namespace contraflow::io {

/// `named` are the summary's.
void write_measures(GeoPackage& file, const NetworkWriter& layers, const Result& result,
                    const std::vector<NamedMeasure>& named);

void write_barriers(GeoPackage& file, const NetworkWriter& layers, const Result& result);

/// Those of the plan, and those of its traffic control alone. A corridor's posts are held until that minute.
void write_control_points(GeoPackage& file, const NetworkWriter& layers, const RoadMap& map,
                          const Result& result, double until_min);

}  // namespace contraflow::io
