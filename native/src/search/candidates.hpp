// The changes to a plan that are worth simulating. Each kind of measure has a file of its own, and gives its
// candidates with the most promising first.
#pragma once

#include "model/junctions.hpp"
#include "model/plan.hpp"
#include "simulate/replications.hpp"

namespace contraflow::search {

struct Candidate {
  Measure add;
  Measure drop{};
  simulation::Behaviour shows_in = simulation::kAsGiven;  ///< The drivers whom it should help most.
};

/// A plan, and how it fared.
struct Situation {
  const simulation::Streets& streets;
  const IdVector<NodeId, NodeId>& intersections;
  const Plan& plan;
  const Simulation& run;
};

/// Corridors through the roads that the run has filled, and the present ones without their idle parts.
std::vector<Candidate> reversals_to_try(const Situation& now, const Stretches& stretches);

/// The present corridors, carried on along the busy roads that lead into them or out of them.
std::vector<Candidate> extensions_to_try(const Situation& now, const Stretches& stretches);

/// Barriers that would spread the drivers who keep to their usual way. The run must be one of theirs.
std::vector<Candidate> diversions_to_try(const Situation& now, std::size_t most);

/// Barriers that would send drivers onto roads which the hazard reaches later, or not at all.
std::vector<Candidate> diversions_from_the_hazard(const Situation& now, std::size_t most);

/// Single junctions at which an officer would let a queue through sooner.
std::vector<Candidate> officers_to_try(const Situation& now);

/// Junctions hold each other up, so that one officer alone may gain nothing. From a run with one at every
/// junction, these are the teams of those who were needed most.
std::vector<Candidate> teams_to_try(const Situation& now, const Simulation& all_staffed);

/// The node with the most roads.
NodeId centre_of(const simulation::Streets& streets, const RightOfWay::Intersection& intersection);

}  // namespace contraflow::search
