#pragma once

#include <vector>

#include "base/monitor.hpp"
#include "base/remarks.hpp"
#include "contraflow/contraflow.hpp"
#include "import/map/road_map.hpp"
#include "import/tables/output_file.hpp"
#include "model/result.hpp"
#include "store/schema.hpp"

namespace contraflow::io {

/// Writes the plan GeoPackage that docs/output.md describes. The map must hold the result's scenario.
void write_plan(const OutputFile& output, const RoadMap& map, const Result& result, const Summary& summary,
                Settings settings, std::vector<Problem> problems, const Workers& workers,
                const Monitor& monitor);

/// Writes a finished map without a plan.
void write_network(const OutputFile& output, const RoadMap& map, Settings settings,
                   const std::vector<Problem>& problems, const std::vector<Remark>& remarks,
                   const Workers& workers, const Monitor& monitor);

}  // namespace contraflow::io
