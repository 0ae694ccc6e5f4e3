#pragma once

#include <optional>

#include "base/monitor.hpp"
#include "report/pages/pages.hpp"
#include "study/study_file.hpp"

namespace contraflow::job {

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
