// Where officers stand. One intersection has one post, however many nodes it has.
#pragma once

#include "model/measures.hpp"
#include "model/simulation.hpp"

namespace contraflow {

/// The posts of these measures, in their order.
Staffing staff(const Network& network, const std::vector<Measure>& measures);

/// Tells each post what passes it.
void count_traffic(Staffing& staffing, const Scenario& scenario, const Reversals& plan,
                   const Simulation& run);

}  // namespace contraflow
