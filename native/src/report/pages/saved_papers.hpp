#pragma once

#include "report/pages/saved_plan.hpp"
#include "store/plan_reader.hpp"

namespace contraflow::report {

/// Adds the districts, signs, backdrop, title, date and units to a plan that has its roads, nodes and zone.
void read_papers(const io::PlanReader& file, const io::Transform& to_plane, SavedPlan& plan);

}  // namespace contraflow::report
