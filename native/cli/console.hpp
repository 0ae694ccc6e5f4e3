#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "contraflow/contraflow.hpp"

namespace contraflow::cli {

/// Shows a job's progress on standard error if that is a terminal, and clears it again. For a program that
/// sets CONTRAFLOW_PROGRESS, it prints lines such as "progress: 42 Reading the roads" instead.
class ProgressBar {
 public:
  ProgressBar();
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  /// Returns false once a signal has asked to stop.
  bool update(std::string_view stage, double fraction);

 private:
  bool as_lines_;
  bool visible_;
  std::string last_line_;
  std::size_t width_ = 0;  // Of the longest bar so far, which the next must cover.
  std::chrono::steady_clock::time_point drawn_;
};

/// To standard error. Control characters in the text, which may come from a user's file, are replaced.
void print_message(const char* kind, const std::string& text);

/// For a program that sets CONTRAFLOW_PROGRESS, it first prints "error-parts: " and the message as JSON.
void print_error(const InputError& error);

void print_result(const std::string& result, const std::vector<std::string>& notes,
                  const std::vector<std::string>& warnings);

template <typename Job, typename Options>
auto with_progress(Job job, const Options& options) {
  ProgressBar bar;
  return job(options,
             [&bar](std::string_view stage, double fraction) { return bar.update(stage, fraction); });
}

template <typename Job, typename Options>
void run_job(Job job, const Options& options, bool json) {
  const auto summary = with_progress(job, options);
  if (json) {
    print_result(to_json(summary) + "\n", {}, summary.warnings);
  } else {
    print_result(summary.text + "\nWritten to " + options.output + "\n", summary.notes, summary.warnings);
  }
}

}  // namespace contraflow::cli
