#include "best_case/stranding.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/text.hpp"
#include "best_case/cut_off.hpp"
#include "contraflow/errors.hpp"

namespace contraflow::solver {

void settle(Scenario& scenario) {
  const Network& network = scenario.network;
  if (total_evacuees(network) + total_stranded(network) <= 0)
    throw InputError("It has no evacuees. Give some node vehicles.");
  const Reversals nothing = no_reversals(network);
  mark_stranded(scenario, nothing);
  if (total_evacuees(network) <= 0)
    throw InputError("Nobody can reach an exit. Check the exits, and the direction of one-way roads.");
  const RoadGraph graph(scenario);
  if (const double homeless = vehicles_without_room(graph, graph.rates_under(nothing)); homeless > 0) {
    throw InputError(
        fmt::format("The exits have too little room, by {} vehicles. Add exits, or raise what they hold.",
                    grouped(std::ceil(homeless - 1e-6))));
  }
}

CutOffSchedules strand_the_cut_off(Scenario& unchanged, Scenario& planned, const Reversals& plan,
                                   std::optional<double> step_s, Stranding& stranding, const Workers& workers,
                                   const Monitor& monitor) {
  const auto under = [&](const Scenario& scenario, const Reversals& directions) {
    return cut_off_under(step_s ? in_whole_steps(scenario, *step_s) : scenario, directions, monitor);
  };
  CutOff before;
  CutOff after;
  workers.run({[&] { before = under(unchanged, no_reversals(unchanged.network)); },
               [&] { after = under(planned, plan); }});
  const double without_a_way = total_stranded(planned.network);
  const double more_at_least = stranding.by_plan + after.at_least - before.at_least;
  const double vehicles = total_evacuees(unchanged.network);
  planned.network.nodes = after.scenario.network.nodes;
  unchanged.network.nodes = before.scenario.network.nodes;
  stranding.cut_off = total_stranded(planned.network) - without_a_way;
  stranding.baseline = total_stranded(unchanged.network);

  // Schedules differ by chance too, so a small difference is the plan's doing only if perfect routing has it.
  const double more = total_stranded(planned.network) - stranding.baseline;
  const bool proven = std::abs(more_at_least) > 0.5 + 0.01 * before.at_least && more * more_at_least > 0;
  const bool differs = proven || std::abs(more) > 0.5 + 0.01 * vehicles;
  stranding.by_plan = differs ? std::max(0.0, more) : 0;
  stranding.plan_saves_the_cut_off = differs && more < 0;
  return {std::move(before.schedule), std::move(after.schedule)};
}

}  // namespace contraflow::solver
