// The parts of the report. Each function gives the fields of the template of the same name in templates/.
//
// To add a part, write its template and its function, name both in page.cpp and templates/report.mustache,
// and add its id to the selectors in page.css.
#pragma once

#include <string>
#include <vector>

#include "markup/templates.hpp"
#include "report/pages/base_map.hpp"
#include "report/pages/printed_plan.hpp"

namespace contraflow::report {

/// The answer and its doubts.
Fields council_fields(const PrintedPlan& plan, const BaseMap& base);

/// The measures, a sheet for each corridor, and then the other posts.
Fields police_fields(const PrintedPlan& plan, const BaseMap& base);

/// A notice for each district. Null if there are none.
Fields residents_fields(const PrintedPlan& plan, const BaseMap& base);

/// What the planner should check: bottlenecks, single ways out, problems, settings and notes.
Fields planner_fields(const PrintedPlan& plan);

// Pieces that several parts use. Each is null if the plan has nothing to show in it.

/// The ranked measures, and no more than that many.
Fields measures_fields(const PrintedPlan& plan, std::size_t most);

/// The largest neighbourhoods with one way out, and no more than that many.
Fields pockets_fields(const PrintedPlan& plan, std::size_t most);

/// When people set off.
Fields readiness_fields(const PrintedPlan& plan);

/// When the measures must be in force.
Fields setup_fields(const PrintedPlan& plan);

/// How far a district is ahead of the hazard.
Fields margin_fields(const Feature& district);

/// For map.mustache: the whole plan.
enum class Audience { council, police, residents };
Fields overview_fields(const PrintedPlan& plan, const BaseMap& base, Audience audience);

// For chart.mustache.
Fields curve_fields(const PrintedPlan& plan);
Fields tradeoff_fields(const PrintedPlan& plan);

/// Such as "2 corridors, 5 posts and 1 sign". Empty if the plan asks nothing of the police.
std::string needs_of(const PrintedPlan& plan);

/// What the base map draws of this plan.
Overlay overlay_of(const PrintedPlan& plan);

/// Fills in a template that starts with head.mustache. `fields` must have `title`, `program` and `credit`.
std::string whole_page(const char* name, Fields fields);

}  // namespace contraflow::report
