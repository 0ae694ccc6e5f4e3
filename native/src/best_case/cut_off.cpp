#include "best_case/cut_off.hpp"

#include "best_case/schedule/scheduler.hpp"
#include "best_case/timing/confirmation.hpp"

namespace contraflow::solver {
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
