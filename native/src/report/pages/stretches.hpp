// A corridor's roads as a person would list them: from junction to junction.
#pragma once

#include "prepare/places/place_names.hpp"
#include "report/pages/saved_plan.hpp"

namespace contraflow::report {

/// Its words are HTML.
struct Stretch {
  std::vector<const SavedPlan::Road*> roads;  ///< In their new direction.
  std::string name;
  std::string from;
  std::string to;
  std::string heading;  ///< Such as "north". Empty where the map has no north.
  bool ramp = false;
};

/// The main line first.
std::vector<Stretch> stretches_of(const SavedPlan& plan, const io::PlaceNames& names,
                                  const SavedPlan::Corridor& corridor);

std::string stretches_table(const std::vector<Stretch>& stretches, Units units);

}  // namespace contraflow::report
