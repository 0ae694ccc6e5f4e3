#pragma once

#include <string>

#include "export/sumo/stage.hpp"

namespace contraflow::sumo {

struct Demand {
  std::string zones;  ///< One for each home and each shelter, and one for all the exits that have no limit.
  std::string trips;  ///< Whole vehicles, each from zone to zone when it is ready. SUMO finds their ways.
};

Demand demand_of(const Stage& stage);

}  // namespace contraflow::sumo
