#pragma once

#include <optional>

#include <cstdint>
#include "base/workers.hpp"
#include "contraflow/annealing_schedule.hpp"
#include "paper/objective.hpp"

namespace contraflow::solver {

/// Steps 3 and 4 of FHFE: turns the busiest `degree` percent of the edges toward their larger flow.
Reversals flip_high_flow_edges(const Network& network, const FlowHistory& history, double degree);

struct FhfeResult : TimedPlan {
  double degree = 0;
};

/// The whole of FHFE. Without a degree, the quickest of 10, 20, ... 100 percent; of equals, the lowest.
FhfeResult plan_by_fhfe(const Objective& objective, std::optional<double> degree, const Workers& workers,
                        const Monitor& monitor = {});

/// The quickest plan that any of the schedule's runs visits. The runs share the workers; the seed alone
/// decides.
TimedPlan plan_by_annealing(const Objective& objective, const AnnealingSchedule& schedule, std::uint64_t seed,
                            const Workers& workers, const Monitor& monitor = {});

}  // namespace contraflow::solver
