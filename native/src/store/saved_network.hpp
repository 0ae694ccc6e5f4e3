#pragma once

#include "base/remarks.hpp"
#include "import/map/road_line.hpp"
#include "import/map/road_map.hpp"
#include "model/plan.hpp"
#include "store/plan_reader.hpp"

namespace contraflow::io {

/// A GeoPackage that `convert`, `plan` or `evaluate` wrote, with whatever a person has changed in it since.
struct SavedNetwork {
  RoadMap map;  ///< Its stranded vehicles count as evacuees again.
  Settings settings;
  std::optional<Plan> plan;       ///< Its measures as they stand, allowed or not.
  std::vector<Problem> problems;  ///< Those that cannot be found again from the network alone.
};

/// The source's profile serves only for the cells that a person has left empty.
SavedNetwork read_saved_network(const VectorFile& file, const RoadSource& source, Remarks& remarks);

}  // namespace contraflow::io
