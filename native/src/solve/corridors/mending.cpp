// One flow over time is kept throughout. While some stay behind, every road that is still undecided gets its
// lanes both ways, as in the bound. Those on which the flow then borrows are reversed, and stay so.
#include "solve/corridors/least_effort.hpp"

#include "solve/timing/layered_flow.hpp"

namespace contraflow::solver {
namespace {

/// Reverses each stretch toward the side that borrows more. Returns whether there was any.
bool reverse_the_borrowed(const CorridorProblem& problem, const PerArc<Volume>& borrowed, Plan& plan) {
  const RoadGraph& graph = problem.graph;
  bool any = false;
  for (RoadId id; id < plan.size(); ++id) {
    Volume balance = 0;
    for (const Arc arc : graph.arcs_of(id))
      balance += graph.leg_of(arc).forward ? borrowed[arc] : -borrowed[arc];
    if (balance == 0 || plan[id] != Direction::unchanged) continue;
    problem.stretches.for_stretch(id, balance > 0 ? Direction::ab : Direction::ba,
                                  [&](RoadId road, Direction direction) { plan[road] = direction; });
    any = true;
  }
  return any;
}

}  // namespace

Plan mended_over_time(const CorridorProblem& problem, Plan plan, Deadline deadline, const Monitor& monitor) {
  const RoadGraph& graph = problem.graph;
  const Rates best = graph.rates_at_best();
  const Area area = whole_area(graph, problem.times);
  const Layers layers = layers_for(graph, problem.times, area, deadline.horizon, Grain::fine);
  LayeredFlow flow(graph, graph.rates_under(plan), problem.times, area, deadline.horizon, layers, monitor,
                   &best);
  Plan nearest = plan;
  Volume least = flow.left_behind();
  for (int round = 0; round < graph.tuning.corridors.most_mendings && least > deadline.allowance; ++round) {
    const Rates rates = graph.rates_under(plan);
    Rates wider = rates;
    for (const Arc arc : graph.arcs()) {
      if (graph.is_road(arc) && plan[graph.road_of(arc)] == Direction::unchanged) wider[arc] = best[arc];
    }
    flow.set_rates(wider, monitor);
    if (!reverse_the_borrowed(problem, flow.beyond(rates), plan)) break;
    flow.set_rates(graph.rates_under(plan), monitor);
    if (flow.left_behind() >= least) break;
    nearest = plan;
    least = flow.left_behind();
  }
  return nearest;
}

}  // namespace contraflow::solver
