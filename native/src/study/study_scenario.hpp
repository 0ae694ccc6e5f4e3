#pragma once

#include <mutex>

#include "jobs/run.hpp"
#include "report/pages/pages.hpp"
#include "study/study_file.hpp"

namespace contraflow::job {

/// Reads a study's roads once, and runs its scenarios on copies of them, from any number of threads.
class ScenarioRunner {
 public:
  ScenarioRunner(const StudyFile& study, const Monitor& monitor);

  /// A failure becomes the result. Only Cancelled is thrown.
  report::ScenarioResult run(const PlanOptions& options, unsigned threads, const Monitor& monitor) const;

  const io::RoadMap& map() const { return map_; }

 private:
  void read_fixed_plan(const std::string& path);
  Plan fixed_plan_on(const io::RoadMap& map) const;

  Remarks remarks_;
  io::RoadMap map_;
  std::optional<report::ReversedRoads> fixed_;
  double fixed_km_ = 0;
  std::vector<io::Point> fixed_officers_;
  std::vector<report::ReversedRoad> fixed_diversions_;  ///< Each is drawn from its barrier on.
  mutable std::mutex copying_;  ///< GDAL's coordinate systems change inside even when they are only read.
};

}  // namespace contraflow::job
