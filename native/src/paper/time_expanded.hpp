#pragma once

#include <cstdint>
#include <optional>

#include "base/monitor.hpp"
#include "best_case/timing/static_flow.hpp"

namespace contraflow::solver {

/// The outcome of the paper's discrete model.
struct SteppedEvacuation {
  std::vector<double> arrivals;  ///< Vehicles that reach an exit at each step, up to the last arrival.
  FlowHistory history;

  std::int64_t last_step() const { return static_cast<std::int64_t>(arrivals.size()) - 1; }
};

/// The scenario with every travel time rounded up to whole steps, as the functions below need it.
Scenario in_whole_steps(Scenario scenario, double step_s);

/// One minimum-cost flow on the time-expanded graph of steps 0 to `horizon`. Returns nothing if not
/// everyone can be out by then. Throws InputError if the graph would not fit in memory.
std::optional<SteppedEvacuation> solve_time_expanded(const RoadGraph& graph, const Rates& rates,
                                                     double step_s, std::int64_t horizon);

/// The step of the last arrival that a continuous evacuation time stands for.
std::int64_t last_step_of(double ticks, double step_s);

/// Solves at the least horizon that suffices. Returns nothing if none does.
std::optional<SteppedEvacuation> evacuate_in_steps(const RoadGraph& graph, const Rates& rates, double step_s,
                                                   const Monitor& monitor = {});

}  // namespace contraflow::solver
