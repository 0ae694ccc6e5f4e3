#pragma once

#include <optional>
#include <string>
#include <vector>

#include "contraflow/contraflow.hpp"
#include "import/map/road_map.hpp"
#include "report/pages/reversed_road.hpp"

namespace contraflow::report {

/// What became of one scenario of a study.
struct ScenarioResult {
  std::string name;
  std::vector<std::string> choices;
  std::optional<Summary> summary;  ///< Nothing if it failed.
  std::vector<ReversedRoad> reversed;
  std::string error;
  bool input_at_fault = false;
};

struct Study {
  std::string file_name;
  std::string fixed_plan;  ///< The name of the plan that every scenario scored, if they did.
  std::string program;
  std::vector<std::string> dimensions;
  std::vector<ScenarioResult> results;
};

/// One sentence, as plain text.
std::string study_answer(const Study& study);

std::string study_table(const Study& study);
std::string study_page(const Study& study, const io::RoadMap& map);

}  // namespace contraflow::report
