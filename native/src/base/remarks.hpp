#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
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
  std::string about{};
};

/// What a run has to tell its user besides the result, in whole sentences.
struct Remarks {
  /// A doubt that could change the answer. `code` names its kind.
  void warn(std::string code, Message message) {
    said.push_back({Remark::Level::warning, std::move(code), std::move(message), about});
  }

  /// How the input was read.
  void note(std::string code, Message message) {
    said.push_back({Remark::Level::note, std::move(code), std::move(message), about});
  }

  /// What was said of an input no longer holds once it is replaced.
  void forget(std::string_view input) {
    const auto is_about_it = [&](const auto& each) { return each.about == input; };
    said.erase(std::remove_if(said.begin(), said.end(), is_about_it), said.end());
    problems.erase(std::remove_if(problems.begin(), problems.end(), is_about_it), problems.end());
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
  /// The input that is being read. Warnings about an input are stored, and given again when the file is used.
  std::string about{};
};

/// While it lives, what is said is about this input.
class About {
 public:
  About(Remarks& remarks, const char* input)
      : remarks_(remarks), outer_(std::exchange(remarks.about, input)) {}
  ~About() { remarks_.about.swap(outer_); }
  About(const About&) = delete;
  About& operator=(const About&) = delete;

 private:
  Remarks& remarks_;
  std::string outer_;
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
