// What those who set a plan up on the street should know, beyond its barriers and posts.
#pragma once

#include <string>

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"
#include "model/result.hpp"

namespace contraflow::report {

/// Remarks on reversed tunnels, lifted bans, too few officers and crossovers that would help, and marks their
/// places. The map must hold the result's scenario.
void remark_on_streets(const io::RoadMap& map, const Result& result, Remarks& remarks);

/// The result's advice on crossovers in a sentence or two, or nothing if it has none.
std::string crossover_suggestion(const Result& result);

}  // namespace contraflow::report
