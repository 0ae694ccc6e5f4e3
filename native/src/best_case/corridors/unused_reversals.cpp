#include "best_case/corridors/least_effort.hpp"

#include "model/traffic.hpp"

namespace contraflow::solver {
namespace {

/// Per road, the most vehicles an hour that drive it in the direction of its reversal.
std::vector<double> peaks_under(const RoadGraph& graph, const Reversals& plan, const Schedule& schedule) {
  const Network& network = graph.network();
  std::vector<double> peaks(plan.size());
  const double slice = round_slice(last_arrival_min(schedule), graph.tuning.corridors.peak_slices);
  for (const TrafficSpell& spell : traffic_of(network, schedule, slice)) {
    if (plan[spell.leg.road] != (spell.leg.forward ? Direction::ab : Direction::ba)) continue;
    peaks[spell.leg.road] =
        std::max(peaks[spell.leg.road], 60 * spell.vehicles / (spell.end_min - spell.start_min));
  }
  return peaks;
}

}  // namespace

Reversals without_unused_reversals(const CorridorProblem& problem, Reversals plan,
                                   const std::vector<Deadline>& deadlines, const Monitor& monitor) {
  const Network& network = problem.graph.network();
  const std::vector<double> peaks =
      peaks_under(problem.graph, plan, problem.whole.schedule(problem.graph.rates_under(plan), monitor));
  for (const double full : problem.graph.tuning.corridors.unused_shares) {
    Reversals fewer = plan;
    for (RoadId id; id < plan.size(); ++id) {
      const Way& own = plan[id] == Direction::ab ? network.roads[id].ab : network.roads[id].ba;
      if (peaks[id] <= full * own.capacity_vph) fewer[id] = Direction::unchanged;
    }
    fewer = problem.stretches.completed(fewer);
    const Rates rates = problem.graph.rates_under(fewer);
    const auto in_time = [&](const Deadline& deadline) {
      const TimeModel& model = deadline.allowance > 0 ? problem.goal : problem.whole;
      const auto horizon = static_cast<double>(deadline.horizon);
      return estimate_time(problem.graph, rates, deadline.allowance).ticks <= horizon &&
             model.continuous(rates, monitor).ticks <= horizon;
    };
    if (effort_of(network, fewer).total() < effort_of(network, plan).total() &&
        std::all_of(deadlines.begin(), deadlines.end(), in_time))
      return fewer;
  }
  return plan;
}

}  // namespace contraflow::solver
