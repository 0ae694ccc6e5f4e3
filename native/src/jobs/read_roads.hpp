#pragma once

#include "base/monitor.hpp"
#include "base/remarks.hpp"
#include "contraflow/contraflow.hpp"
#include "import/map/road_map.hpp"
#include "store/plan_reader.hpp"

namespace contraflow::io {

struct RoadInput {
  RoadMap map;
  std::optional<RunOptions> stored{};  ///< If the roads are those of a plan.
};

/// Reads roads of any supported kind, and marks those that may be reversed.
RoadInput read_roads(const ConvertOptions& options, Remarks& remarks, const Monitor& monitor);

/// The same, but of an extract or a layer only the roads in and around the zone and the exits.
RoadInput read_roads(const PlanOptions& options, Remarks& remarks, const Monitor& monitor);

/// The same for several scenarios, which each take a copy. The first says which roads, and how to read them.
RoadInput read_roads(const std::vector<PlanOptions>& scenarios, Remarks& remarks, const Monitor& monitor);

/// Throws InputError if there is no road, or one that the solvers cannot take.
void check_limits(const RoadMap& map, const std::string& path);

}  // namespace contraflow::io
