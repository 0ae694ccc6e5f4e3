// A result in a planner's words.
#pragma once

#include <string>
#include "base/remarks.hpp"
#include "contraflow/contraflow.hpp"
#include "import/map/road_map.hpp"
#include "model/result.hpp"

namespace contraflow::report {

/// A note of the summary, and its first line, if may_reverse_any() is false.
constexpr const char* kNothingReversible = "No road may be reversed, so no reversal was tried.";

bool may_reverse_any(const Network& network);

/// Says what the engine made of its input: edits that it could not take as they were, and who has no way out.
void remark_on_input(const Result& result, Remarks& remarks);

/// The figures of a result, what they rest on, and the same in words.
Summary summarise(const Result& result, std::optional<double> people, Remarks remarks);

/// A screenful at most.
Message summary_text(const Summary& summary, const Result& result);

// What those who set a plan up on the street should know, beyond its barriers and posts.

/// Remarks on reversed tunnels, lifted bans, too few officers and crossovers that would help, and marks their
/// places. The map must hold the result's scenario.
void remark_on_streets(const io::RoadMap& map, const Result& result, Remarks& remarks);

/// The result's advice on crossovers in a sentence or two, or nothing if it has none.
Message crossover_suggestion(const Result& result);

}  // namespace contraflow::report
