#pragma once

#include <algorithm>
#include <string>

#include "base/monitor.hpp"
#include "import/map/road_map.hpp"
#include "import/tables/output_file.hpp"
#include "model/right_of_way.hpp"
#include "model/simulation.hpp"

namespace contraflow::sumo {

/// One of the four exported runs: with or without reversals, and with or without traffic control.
struct Stage {
  std::string name;
  const io::RoadMap& map;
  const TurnGraph& graph;
  const RightOfWay& right_of_way;
  const IdVector<TurnId, LaneGroup>& lane_groups;
  const Plan& plan;
  /// SUMO takes from our own run who sets off when, who gets a place in a shelter, and how an officer shares
  /// the green. It takes no route.
  const Simulation& run;

  bool is_barred(LegId leg) const {
    return std::binary_search(plan.diversions.begin(), plan.diversions.end(), leg_of(leg));
  }
};

/// NAME.sumocfg, and the files that it names. Throws InputError if netconvert cannot be run.
io::Files files_of(const Stage& stage, const Monitor& monitor);

}  // namespace contraflow::sumo
