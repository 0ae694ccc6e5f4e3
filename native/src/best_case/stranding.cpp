#include "best_case/stranding.hpp"
#include <fmt/format.h>
#include <cmath>
#include "base/text.hpp"
#include "best_case/schedule/scheduler.hpp"
#include "best_case/timing/evacuation_time.hpp"
#include "contraflow/errors.hpp"
#include "paper/paper.hpp"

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

namespace {

/// Planning takes roads to close this early, since a schedule is a few percent slower than perfect routing.
/// It counts on those who could be out a little earlier still, so that such a plan exists.
constexpr double kClosesAt = 0.95;
constexpr double kCountsOnThoseOutBy = 0.98;

bool is_for_good(const Closure& closure) {
  return closure.factor == 0 && closure.end_min == Closure::kForGood;
}

template <typename Change>
void change_closures_for_good(Scenario& scenario, Change change) {
  for (Road& road : scenario.network.roads) {
    for (Closure& closure : road.closures) {
      if (is_for_good(closure)) change(closure);
    }
  }
}

void strand(Node& node, double vehicles) {
  if (vehicles < 1e-6 * node.evacuees) return;
  if (vehicles > (1 - 1e-6) * node.evacuees) vehicles = node.evacuees;
  node.stranded += vehicles;
  node.evacuees -= vehicles;
}

/// Strands those whom perfect routing leaves behind, and returns how many they are.
double strand_the_late(Scenario& scenario, const Rates& rates, const Monitor& monitor) {
  const double before = total_stranded(scenario.network);
  const PerVertex<Volume> left = cut_off_volumes(RoadGraph(scenario), rates, monitor);
  for (NodeId id; id < std::min(left.size(), scenario.network.nodes.size()); ++id)
    strand(scenario.network.nodes[id],
           static_cast<double>(left[RoadGraph::vertex_of(id)]) / kVolumePerVehicle);
  return total_stranded(scenario.network) - before;
}

/// Rounding may make a time that only just fits seem out of reach.
double ticks_to_aim_at(const RoadGraph& graph, const Rates& rates, const Monitor& monitor) {
  const EvacuationTime estimate = estimate_time(graph, rates);
  const double least = estimate.ticks == kForever ? static_cast<double>(graph.last_change) : estimate.ticks;
  const double ticks = confirm_time(graph, rates, estimate, 0, monitor).ticks;
  return ticks <= 2 * std::max(least, static_cast<double>(graph.last_change)) ? ticks : least;
}

}  // namespace

bool may_cut_off(const Network& network) {
  return std::any_of(network.roads.begin(), network.roads.end(), [](const Road& road) {
    return std::any_of(road.closures.begin(), road.closures.end(), is_for_good);
  });
}

CutOff cut_off_under(Scenario scenario, const Reversals& plan, const Monitor& monitor) {
  const Rates rates = RoadGraph(scenario).rates_under(plan);
  const double at_least = strand_the_late(scenario, rates, monitor);
  const RoadGraph graph(scenario);
  Schedule schedule = make_schedule(graph, rates, ticks_to_aim_at(graph, rates, monitor), monitor);
  IdVector<NodeId, double> sent(scenario.network.nodes.size());
  for (const Route& route : schedule) {
    for (const Departure& departure : route.departures) sent[route.home] += departure.vehicles;
  }
  for (const Vertex source : graph.sources) {
    const NodeId home = graph.node_of(source);
    strand(scenario.network.nodes[home], scenario.network.nodes[home].evacuees - sent[home]);
  }
  return {std::move(scenario), std::move(schedule), at_least};
}

Scenario scenario_to_plan_on(Scenario scenario, const Monitor& monitor) {
  change_closures_for_good(scenario, [](Closure& closure) { closure.start_min *= kClosesAt; });
  Scenario sooner = scenario;
  change_closures_for_good(sooner, [](Closure& closure) { closure.start_min *= kCountsOnThoseOutBy; });
  const Rates best = RoadGraph(scenario).rates_at_best();
  strand_the_late(sooner, best, monitor);
  scenario.network.nodes = std::move(sooner.network.nodes);

  double last_min = ticks_to_aim_at(RoadGraph(scenario), best, monitor) / kTicksPerMinute;
  change_closures_for_good(scenario,
                           [&](Closure& closure) { last_min = std::max(last_min, closure.start_min); });
  change_closures_for_good(scenario, [&](Closure& closure) { closure.end_min = 3 * last_min + 1; });
  return scenario;
}

}  // namespace contraflow::solver
