#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/message.hpp"

namespace contraflow {

/// A doubt that has a place on the map: a point of the `problems` layer.
struct Problem {
  std::string kind;
  Message message;
  std::optional<double> amount;
  double x = 0;  ///< On the map's plane.
  double y = 0;
  double reach_m = 0;  ///< How far from there it matters.
  Message warning;     ///< Problems with equal words here make one warning. May be empty.
};

/// What a run has to tell its user besides the result, in whole sentences.
struct Remarks {
  /// A doubt that could change the answer. `code` names its kind.
  void warn(std::string code, Message message) {
    said.push_back({Remark::Level::warning, std::move(code), std::move(message)});
  }

  /// How the input was read.
  void note(std::string code, Message message) {
    said.push_back({Remark::Level::note, std::move(code), std::move(message)});
  }

  /// Adds them to any of the public summaries, which also holds them as the command line words them.
  template <typename AnySummary>
  void add_to(AnySummary& summary) const {
    for (const Remark& remark : said) {
      summary.remarks.push_back(remark);
      (remark.level == Remark::Level::warning ? summary.warnings : summary.notes)
          .push_back(for_command_line(remark.message));
    }
  }

  std::vector<Remark> said;
  std::vector<Problem> problems;
};

/// Counts the occurrences of one kind of doubt and remembers the first, so that they make one remark.
struct Tally {
  std::size_t count = 0;
  std::string first;

  void add(const std::string& example) {
    if (count++ == 0) first = example;
  }
  explicit operator bool() const { return count > 0; }
};

}  // namespace contraflow
