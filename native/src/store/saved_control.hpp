// A plan's traffic control: the diversions among its `barriers`, and the officers among its `control_points`.
#pragma once

#include "model/plan.hpp"
#include "store/saved_bans.hpp"

namespace contraflow::io {

/// Adds them to the plan as they now stand, and marks on the map those that are to be kept. `labels` has one
/// for each of the map's source rows. Throws InputError for a row that names no place.
void read_traffic_control(const PlanReader& file, const std::vector<RoadLabel>& labels, RoadMap& map,
                          Plan& plan);

/// A text that changes whenever they do. It is stored, so that a report can tell whether they have been
/// edited.
std::string signature_of(const Plan& plan, const Network& network, const std::vector<NodeId>& directed_posts);
std::string signature_in(const PlanReader& file);

}  // namespace contraflow::io
