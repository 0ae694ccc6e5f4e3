// The fallback when the search runs out of work, as it does where trips are long and queues short. Its plans
// have many more corridors than they need.
//
// One flow over time is kept throughout. Each area that it leaves behind gets the lanes that it needs. If
// that is not enough, the flow is rounded into a plan: every stretch has its lanes both ways, as in the
// bound, and wherever the flow then carries more than the plan would let it, the stretch is settled in the
// direction that loses least. That goes on until the flow fits the plan.
#include "best_case/corridors/corridor_planner.hpp"

#include "best_case/timing/layered_flow.hpp"

namespace contraflow::solver {
namespace {

class Rounding {
 public:
  Rounding(const CorridorProblem& problem, LayeredFlow& flow, Reversals& plan)
      : problem_(problem), graph_(problem.graph), flow_(flow), plan_(plan), rates_(graph_.rates_at_best()) {}

  void run(const Monitor& monitor) {
    for (int round = 0; round < graph_.tuning.corridors.most_roundings; ++round) {
      flow_.set_rates(rates_, monitor);
      if (!settle_the_overloaded()) break;
    }
    flow_.set_rates(graph_.rates_under(plan_), monitor);
  }

 private:
  /// What the flow carries on the road's stretch beyond its lanes, if that is reversed so.
  Volume overload(RoadId road, Direction direction) const {
    Volume most = 0;
    problem_.stretches.for_stretch(road, direction, [&](RoadId part, Direction its_direction) {
      for (const Arc arc : graph_.arcs_of(part))
        most = std::max(most, flow_.beyond(arc, graph_.rate_under(arc, its_direction)));
    });
    return most;
  }

  /// Returns whether there was any.
  bool settle_the_overloaded() {
    bool any = false;
    for (RoadId id; id < plan_.size(); ++id) {
      if (problem_.stretches.around(id).front().road != id) continue;
      Direction best = plan_[id];
      Volume least = overload(id, best);
      if (least == 0) continue;
      for (const Direction direction : {Direction::unchanged, Direction::ab, Direction::ba}) {
        if (!allows(graph_.network().roads[id], direction) || overload(id, direction) >= least) continue;
        best = direction;
        least = overload(id, direction);
      }
      problem_.stretches.for_stretch(id, best, [&](RoadId road, Direction direction) {
        plan_[road] = direction;
        for (const Arc arc : graph_.arcs_of(road)) rates_[arc] = graph_.rate_under(arc, direction);
      });
      any = true;
    }
    return any;
  }

  const CorridorProblem& problem_;
  const RoadGraph& graph_;
  LayeredFlow& flow_;
  Reversals& plan_;
  Rates rates_;
};

/// The plan's rates, and the bound's on the roads that it leaves unchanged.
Rates widest_under(const RoadGraph& graph, const Reversals& plan) {
  Rates rates = graph.rates_at_best();
  for (const Arc arc : graph.arcs()) {
    if (graph.is_road(arc) && plan[graph.road_of(arc)] != Direction::unchanged)
      rates[arc] = graph.rate_under(arc, plan[graph.road_of(arc)]);
  }
  return rates;
}

/// Gives an area all the lanes that it would use if it had these. Its flow is the cheapest, and so borrows
/// in fewer and longer pieces than the flow over time would.
void widen_for(const CorridorProblem& problem, const Area& area, const Rates& rates, Ticks horizon,
               Reversals& plan) {
  const RoadGraph& graph = problem.graph;
  AreaFlow flow(graph, rates, problem.times, area, horizon);
  PathSearch<Ticks> search(graph.vertex_count());
  flow.solve(rates, search);
  for (const Arc arc : graph.arcs()) {
    if (!graph.is_road(arc)) continue;
    const RoadId road = graph.road_of(arc);
    if (flow.flow(arc) <= graph.rate_under(arc, plan[road])) continue;
    const bool own_lanes_do = flow.flow(arc) <= graph.rate_under(arc, Direction::unchanged);
    if (!own_lanes_do && !allows(graph.network().roads[road], graph.along(arc))) continue;
    problem.stretches.for_stretch(road, own_lanes_do ? Direction::unchanged : graph.along(arc),
                                  [&](RoadId part, Direction direction) { plan[part] = direction; });
  }
}

}  // namespace

SearchResult mended_over_time(const CorridorProblem& problem, Reversals plan, Deadline deadline,
                              const Monitor& monitor) {
  const RoadGraph& graph = problem.graph;
  const CorridorTuning& tuning = graph.tuning.corridors;
  const Rates best = graph.rates_at_best();
  SearchResult nearest{plan};
  int widenings = graph.is_plain() ? tuning.most_widenings : 0;
  // An estimate is far cheaper than the flow, and exact for the areas that it finds, so it has the first
  // word.
  const auto widen_from = [&](Area area, const Rates& rates) {
    for (Rates wider = rates; widenings > 0 && !area.empty(); wider = widest_under(graph, plan)) {
      --widenings;
      const Reversals before = plan;
      widen_for(problem, area, wider, deadline.horizon, plan);
      if (plan == before) break;
      const EvacuationTime& proof = problem.goal.proof(graph.rates_under(plan));
      area = proof.ticks > static_cast<double>(deadline.horizon) ? proof.area : Area();
    }
  };
  widen_from(problem.goal.continuous(best, monitor).area, best);
  const Area area = whole_area(graph, problem.times);
  const Layers layers = layers_for(graph, problem.times, area, deadline.horizon, Grain::fine);
  LayeredFlow flow(graph, graph.rates_under(plan), problem.times, area, deadline.horizon, layers, monitor,
                   &best);
  Volume least = kUnlimited;
  for (int roundings = tuning.most_mendings;;) {
    if (flow.left_behind() < least && !strands_anyone(graph, graph.rates_under(plan))) {
      least = flow.left_behind();
      nearest = {plan, least <= deadline.allowance};
    }
    if (nearest.in_time) return nearest;
    if (const Area late = widenings > 0 ? flow.unfinished_area() : Area(); !late.empty()) {
      widen_from(late, widest_under(graph, plan));
      flow.set_rates(graph.rates_under(plan), monitor);
    } else if (roundings-- > 0) {
      Rounding(problem, flow, plan).run(monitor);
    } else {
      return nearest;
    }
  }
}

}  // namespace contraflow::solver
