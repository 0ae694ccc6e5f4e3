#include "engine/findings.hpp"

#include <algorithm>
#include <utility>

#include "base/invariant.hpp"
#include "model/junctions.hpp"
#include "search/search.hpp"
#include "search/validation.hpp"

namespace contraflow::solver {
namespace {

std::size_t corridor_of(const Measure& measure, const std::vector<Corridor>& corridors) {
  const auto is_it = [&](const Corridor& corridor) {
    return corridor.roads.front() == measure.legs.front().road;
  };
  return measure.kind == MeasureKind::reverse
             ? std::find_if(corridors.begin(), corridors.end(), is_it) - corridors.begin()
             : 0;
}

/// So that corridor 1 is the first to reverse.
void number_corridors_by_rank(Result& result) {
  std::vector<Corridor> ranked;
  for (const Measure& measure : result.measures) {
    if (measure.kind == MeasureKind::reverse)
      ranked.push_back(result.corridors.at(corridor_of(measure, result.corridors)));
  }
  ensure(ranked.size() == result.corridors.size(), "every corridor is a measure");
  result.corridors = std::move(ranked);
}

/// No barrier may stand in the way of either the best case's routes or the simulated drivers.
FlowHistory all_traffic(const Outcome& outcome) {
  FlowHistory traffic = outcome.history;
  for (RoadId id; outcome.driving && id < traffic.size(); ++id) {
    traffic[id].ab += outcome.driving->directed->legs[id_of({id, true})].vehicles;
    traffic[id].ba += outcome.driving->directed->legs[id_of({id, false})].vehicles;
  }
  return traffic;
}

void list_diversions(Result& result) {
  if (result.plan.diversions.empty()) return;
  const simulation::Streets streets(result.scenario, result.plan.reversals);
  const simulation::RouteTree ways = ways_round(streets, result.plan.diversions);
  for (const RankedMeasure& measure : result.measures) {
    if (measure.kind != MeasureKind::divert) continue;
    const LegId instead = ways.next(home_at(streets, streets.graph.start_of(id_of(measure.legs.front()))));
    result.diversions.push_back({measure.legs.front(), instead < streets.legs.size()
                                                           ? std::optional(leg_of(instead))
                                                           : std::nullopt});
  }
  const simulation::RouteTree open = ways_round(streets, {});
  const Nodes& nodes = streets.network().nodes;
  for (NodeId id; id < nodes.size(); ++id) {
    const simulation::Place home = home_at(streets, id);
    if (nodes[id].evacuees == 0 || ways.next(home) != simulation::kNoWay ||
        open.next(home) == simulation::kNoWay)
      continue;
    result.stranding.by_barriers += nodes[id].evacuees;
    result.shut_in.push_back(id);
  }
}

}  // namespace

void list_duties(Result& result) {
  const Network& network = result.scenario.network;
  const IdVector<NodeId, NodeId> intersections = intersections_of(network);
  if (!result.after.driving) {
    for (const Measure& measure : measures_of(network, intersections, result.plan))
      result.measures.push_back({measure, {measure.kind}});
    const auto worth = [&](const Measure& measure) {
      const std::size_t corridor = corridor_of(measure, result.corridors);
      return measure.kind == MeasureKind::reverse && corridor < result.corridors.size()
                 ? result.corridors[corridor].minutes_lost
                 : -1;
    };
    std::stable_sort(result.measures.begin(), result.measures.end(),
                     [&](const Measure& a, const Measure& b) { return worth(a) > worth(b); });
  }
  number_corridors_by_rank(result);
  result.barriers =
      barriers_for(result.scenario, result.plan.reversals, result.corridors, all_traffic(result.after));
  list_diversions(result);
  std::vector<int> barriers(result.corridors.size() + 1);
  for (const RoadBlock& block : result.barriers) ++barriers[block.corridor];

  Plan so_far{no_reversals(network)};
  std::size_t posts = 0;
  for (RankedMeasure& measure : result.measures) {
    so_far = with(std::move(so_far), measure);
    const std::size_t before = std::exchange(posts, posts_of(network, intersections, so_far).size());
    measure.corridor = corridor_of(measure, result.corridors);
    measure.figures.officers = static_cast<int>(posts - before);
    measure.figures.barriers = measure.kind == MeasureKind::reverse  ? barriers[measure.corridor]
                               : measure.kind == MeasureKind::divert ? 1
                                                                     : 0;
  }
  result.after.staffing = staff(network, {result.measures.begin(), result.measures.end()});
  if (!result.after.driving) return;
  const Plan control = search::control_of(result.plan);
  result.before.staffing = staff(network, measures_of(network, intersections, control));
  count_traffic(result.before.staffing, result.scenario, control.reversals, *result.before.driving->directed);
  count_traffic(result.after.staffing, result.scenario, result.plan.reversals,
                *result.after.driving->directed);
}

}  // namespace contraflow::solver
