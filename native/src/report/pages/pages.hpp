// The report of a plan, and the page and table of a study. A page needs no other file and runs no script.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "contraflow/contraflow.hpp"
#include "import/map/road_map.hpp"
#include "store/saved_plan.hpp"

namespace contraflow::report {

std::string report_page(const io::SavedPlan& saved);

/// A reversed road, drawn in its new direction.
struct ReversedRoad {
  std::string source_id;
  std::string name;
  io::Polyline line;
};

/// Compares plans whose roads were cut up differently, by zones, shelters or crossovers.
class ReversedRoads {
 public:
  ReversedRoads() = default;
  explicit ReversedRoads(const std::vector<ReversedRoad>& roads);

  void add(const ReversedRoad& road) { by_source_.emplace(road.source_id, road.line); }

  /// Whether that line is reversed, in the direction in which it is drawn, along nearly all its length.
  bool cover(const std::string& source_id, const io::Polyline& line) const;

 private:
  std::multimap<std::string, io::Polyline> by_source_;
};

/// What became of one scenario of a study.
struct ScenarioResult {
  std::string name;
  std::vector<std::string> choices;
  std::optional<Summary> summary;  ///< Nothing if it failed.
  std::vector<ReversedRoad> reversed;
  Message error;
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
