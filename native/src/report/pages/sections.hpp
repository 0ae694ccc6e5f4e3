// The parts of the report, each as HTML.
#pragma once

#include <string>

#include "report/pages/base_map.hpp"

namespace contraflow::report {

/// The answer and its doubts.
std::string council_part(const SavedPlan& plan, const BaseMap& base);

/// The measures, a sheet for each corridor, and then the diversions and the other posts. The plan must list
/// its barriers.
std::string police_part(const SavedPlan& plan, const BaseMap& base);

/// A notice for each district. Empty if there are none.
std::string residents_part(const SavedPlan& plan, const BaseMap& base);

/// What the planner should check: bottlenecks, single ways out, problems, settings and notes.
std::string planners_notes(const SavedPlan& plan);

/// How much rests on assumed lanes and drivers, in a few sentences.
std::string assumptions_of(const SavedPlan& plan);

/// `readiness` says when people can set off, and when reversed lanes open.
std::string omissions_section(const std::string& readiness, bool simulated);
std::string readiness_of(const SavedPlan& plan);
std::string setup_of(const SavedPlan& plan);

/// A remark without the examples that only an id names, and with "Mill Lane" for "road 74 (Mill Lane)".
std::string without_ids(std::string html, const SavedPlan& plan);

/// The plan's warnings for a reader who has no GIS: with places by name, and no ids or layers.
std::vector<std::string> doubts_of(const SavedPlan& plan);

/// The largest neighbourhoods with one way out, and no more than that many.
std::string pockets_table(const SavedPlan& plan, std::size_t most);

/// The ranked measures, and no more than that many. Empty if the plan has none with times.
std::string measures_table(const SavedPlan& plan, std::size_t most);

/// Such as "2 corridors, 5 posts and 1 sign". Empty if the plan asks nothing of the police.
std::string needs_of(const SavedPlan& plan);

// Each returns a <figure> with inline SVG, or nothing if the plan has nothing to show in it.
enum class Audience { council, police, residents };
std::string map_figure(const SavedPlan& plan, const BaseMap& base, Audience audience = Audience::council);
std::string curve_figure(const SavedPlan& plan);
std::string tradeoff_figure(const SavedPlan& plan);

/// The line at the top of a sheet that may be handed out alone. `sheet` is HTML.
std::string running_head(const SavedPlan& plan, const std::string& sheet);

/// A small round mark at a point of the page.
std::string dot_at(io::Point at, const char* colour);

}  // namespace contraflow::report
