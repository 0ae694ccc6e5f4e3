// A study's file, the running of one scenario, and the store of finished ones.
#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <vector>
#include "base/monitor.hpp"
#include "contraflow/contraflow.hpp"
#include "jobs/run.hpp"
#include "report/pages/pages.hpp"

namespace contraflow::job {

struct StudyScenario {
  std::vector<std::string> choices;  ///< One for each of the study's dimensions.
  PlanOptions options;
  std::string settings;  ///< Its keys and values as written. Equal text means equal options.

  std::string name() const;
};

struct StudyFile {
  std::vector<std::string> dimensions;  ///< The listed scenarios are the first, named "case".
  std::vector<StudyScenario> scenarios;
  std::string fixed_plan;
};

/// Checks every scenario as far as can be done without the roads. Errors name the line.
StudyFile read_study(const std::string& path);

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
  std::optional<io::RunOptions> stored_;
  std::optional<report::ReversedRoads> fixed_;
  double fixed_km_ = 0;
  std::vector<io::Point> fixed_officers_;
  std::vector<report::ReversedRoad> fixed_diversions_;  ///< Each is drawn from its barrier on.
  mutable std::mutex copying_;  ///< GDAL's coordinate systems change inside even when they are only read.
};

/// A study's finished scenarios, one file each. A file is named after all that its result depends on, the
/// contents of the inputs included. So a stale result is never found, and shards need no locks.
class StudyStore {
 public:
  /// `common` stands for whatever else all the results depend on.
  StudyStore(const std::string& folder, const StudyFile& study, const std::string& common,
             const Monitor& monitor);

  /// Nothing if there is none, or its file is damaged.
  std::optional<report::ScenarioResult> load(std::size_t scenario) const;
  void save(std::size_t scenario, const report::ScenarioResult& result) const;

 private:
  std::vector<std::string> paths_;
};

}  // namespace contraflow::job
