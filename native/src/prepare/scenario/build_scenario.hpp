#pragma once

#include "base/monitor.hpp"
#include "base/remarks.hpp"
#include "contraflow/contraflow.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// Puts the zone, the exits and the people onto the roads. Returns the people in the zone, unless the input
/// counts vehicles. A census of households sets `options.people_per_vehicle`, if the user has not.
std::optional<double> build_scenario(RoadMap& map, PlanOptions& options, Remarks& remarks,
                                     const Monitor& monitor);

/// Adds the problems of the finished network to those of reading it, warns of them, and takes them all out of
/// the remarks.
std::vector<Problem> collect_problems(const RoadMap& map, Remarks& remarks);

/// What is given holds for the best case and the simulation alike. `departures` may be empty.
void set_timing(Scenario& scenario, const std::string& departures, std::optional<double> setup_min,
                Remarks& remarks);

}  // namespace contraflow::io
