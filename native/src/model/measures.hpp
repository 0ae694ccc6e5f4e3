// A plan as a list of things to do, each of which can be left out.
#pragma once

#include <vector>

#include "model/plan.hpp"

namespace contraflow {

struct Measure {
  MeasureKind kind = MeasureKind::reverse;
  std::vector<Leg> legs{};  ///< Those of a corridor in their new direction, or the one that is barred.
  /// Those who direct traffic. A corridor's are those who stand at its own posts.
  std::vector<NodeId> officers{};
};

/// The corridors in the order of corridors_of(), then the diversions, and then the other officers.
/// `intersections` are those of intersections_of().
std::vector<Measure> measures_of(const Network& network, const IdVector<NodeId, NodeId>& intersections,
                                 const Plan& plan);

Plan with(Plan plan, const Measure& measure);
Plan without(Plan plan, const Measure& measure);

/// Whether the planner has marked any part of it to keep.
bool is_kept(const Network& network, const Measure& measure);

/// The intersections that need someone, each by its first node: the ends and forks of the corridors, and
/// those that an officer directs.
std::vector<NodeId> posts_of(const Network& network, const IdVector<NodeId, NodeId>& intersections,
                             const Plan& plan);

}  // namespace contraflow
