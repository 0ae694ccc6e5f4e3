// A result in a planner's words.
#pragma once

#include "base/remarks.hpp"
#include "contraflow/contraflow.hpp"
#include "model/result.hpp"

namespace contraflow::report {

/// A note of the summary, and its first line, if may_reverse_any() is false.
constexpr const char* kNothingReversible = "No road may be reversed, so nothing was tried.";

bool may_reverse_any(const Network& network);

/// Says what the engine made of its input: edits that it could not take as they were, and who has no way out.
void remark_on_input(const Result& result, Remarks& remarks);

/// The figures of a result, what they rest on, and the same in words.
Summary summarise(const Result& result, std::optional<double> people, Remarks remarks);

/// A screenful at most. It names options as phrase() does.
std::string summary_text(const Summary& summary, const Result& result);

}  // namespace contraflow::report
