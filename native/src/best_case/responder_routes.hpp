#pragma once

#include "model/plan.hpp"

namespace contraflow::solver {

/// Marks a way in from outside the zone to every node that needs responders, on lanes that run that way
/// already. It takes as little as it can from the reversals of `wanted`, and avoids roads that close.
/// Returns the nodes to which there is no such way.
std::vector<NodeId> keep_responder_routes(Scenario& scenario, const Reversals& wanted);

bool has_responder_routes(const Network& network);
void forget_responder_routes(Network& network);

bool needs_responders(const Network& network);

/// Whether the plan would reverse every lane of a way that responders drive.
bool takes_responders_lanes(const Network& network, const Reversals& plan);

}  // namespace contraflow::solver
