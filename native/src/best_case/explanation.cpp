#include "best_case/evaluator.hpp"

#include <numeric>

#include "base/work.hpp"
#include "best_case/timing/area_flow.hpp"

namespace contraflow::solver {
namespace {

/// Each try searches the whole corridor twice, and one may have many thousands of roads.
constexpr std::size_t kMostStartsTried = 400;

void find_ends(const RoadGraph& graph, const Reversals& plan, PathSearch<std::int64_t>& search,
               Corridor& corridor) {
  const Network& network = graph.network();
  const auto farthest = [&](NodeId from, bool downstream) {
    search.clear();
    Vertex last = RoadGraph::vertex_of(from);
    search.offer(last, 0);
    for (Vertex v; search.next(v); last = v) {
      for (const Leg leg : graph.junctions().leaving(graph.node_of(v))) {
        if (plan[leg.road] != direction_of(downstream ? leg : leg.back())) continue;
        search.offer(RoadGraph::vertex_of(end_of(network, leg)),
                     search.distance(v) + 1 + std::llround(network.roads[leg.road].length_m));
      }
    }
    return std::pair(search.distance(last), graph.node_of(last));
  };
  std::int64_t longest = -1;
  const std::size_t stride = 1 + corridor.roads.size() / kMostStartsTried;
  for (std::size_t i = 0; i < corridor.roads.size(); i += stride) {
    const RoadId road = corridor.roads[i];
    const NodeId start = farthest(start_of(network, leg_along(road, plan[road])), false).second;
    const auto [length, end] = farthest(start, true);
    if (length <= longest) continue;
    longest = length;
    corridor.start = start;
    corridor.end = end;
  }
}

/// A leg may be two arcs, and a turn is none.
void add_leg(const RoadGraph& graph, Arc arc, std::vector<Leg>& legs) {
  if (graph.is_road(arc) && std::find(legs.begin(), legs.end(), graph.leg_of(arc)) == legs.end())
    legs.push_back(graph.leg_of(arc));
}

}  // namespace

std::vector<Corridor> explain_corridors(const TimeModel& model, const Reversals& plan, double minutes,
                                        const Workers& workers, const Monitor& monitor) {
  std::vector<Corridor> corridors;
  PathSearch<std::int64_t> search(model.graph.vertex_count());
  for (std::vector<RoadId>& roads : corridors_of(model.graph.network(), plan)) {
    corridors.emplace_back().roads = std::move(roads);
    find_ends(model.graph, plan, search, corridors.back());
  }
  if (corridors.empty() || minutes == kForever) return corridors;
  const RoadGraph& graph = model.graph;
  const auto rates_without = [&](const Corridor& corridor) {
    Reversals rest = plan;
    for (const RoadId road : corridor.roads) rest[road] = Direction::unchanged;
    return graph.rates_under(rest);
  };
  const TravelTimes times(graph, graph.rates_at_best());
  const NearbyEstimator nearby(graph, times, graph.rates_under(plan), minutes * kTicksPerMinute,
                               model.allowance);
  const ExplanationTuning& tuning = graph.tuning.explanation;
  const std::size_t timed = std::min(corridors.size(), tuning.roads_to_estimate / plan.size());
  if (timed < corridors.size()) WorkCounter::note(Shortcut::corridor_times);
  std::vector<double> without(timed);
  workers.for_each(timed, [&](std::size_t i) {
    monitor.report(static_cast<double>(i) / static_cast<double>(timed));
    without[i] = std::max(minutes, model.minutes_of(nearby.estimate(rates_without(corridors[i]))));
  });
  // Those that seem to be worth least are the likeliest to be underrated.
  std::vector<std::size_t> doubtful(timed);
  std::iota(doubtful.begin(), doubtful.end(), 0);
  std::stable_sort(doubtful.begin(), doubtful.end(),
                   [&](std::size_t a, std::size_t b) { return without[a] < without[b]; });
  const std::size_t copies = copies_to_confirm(graph, times, ticks_up(minutes * kTicksPerMinute));
  doubtful.resize(std::min(timed, tuning.copies_for_corridors / copies));
  workers.for_each(doubtful.size(), [&](std::size_t i) {
    const Rates rates = rates_without(corridors[doubtful[i]]);
    without[doubtful[i]] = model.minutes_of(evacuation_time(graph, rates, model.allowance, monitor).ticks);
  });
  for (std::size_t i = 0; i < timed; ++i) {
    corridors[i].minutes_lost = without[i] - minutes;
    corridors[i].strands = without[i] == kForever;
  }
  return corridors;
}

Bottleneck explain_time(const TimeModel& model, const Rates& rates, const Monitor& monitor) {
  const RoadGraph& graph = model.graph;
  const EvacuationTime& time = model.continuous(rates, monitor);
  Bottleneck bottleneck;
  bottleneck.by_timing = time.unproven > graph.tuning.explanation.most_unproven_share * time.ticks ||
                         (time.area.empty() && time.ticks > 0);
  if (time.area.empty() || bottleneck.by_timing) return bottleneck;
  const RoadGraph& late = *time.graph;
  for (const Vertex v : time.area) {
    if (late.supply[v] > 0) bottleneck.behind.push_back(graph.node_of(v));
  }
  const auto volume = static_cast<double>(volume_leaving(late, time.area));
  bottleneck.vehicles = volume / kVolumePerVehicle;
  bottleneck.ready_min = static_cast<double>(late.epoch) / kTicksPerMinute;
  if (late.epoch > 0 && bottleneck.vehicles < 0.01) return bottleneck;
  AreaFlow flow(late, rates, TravelTimes(late, rates), time.area, ticks_up(time.ticks));
  PathSearch<Ticks> search(graph.vertex_count());
  if (flow.solve(rates, search) > 1.02 * volume && graph.has_closures()) {
    // That flow knows nothing of closures, so it is they that make the area's own cut the limit.
    const PerVertex<std::uint8_t> inside = members_of(graph, time.area);
    for (const Arc arc : graph.arcs()) {
      if (rates[arc] > 0 && inside[graph.tail(arc)] && !inside[graph.head[arc]])
        add_leg(graph, arc, bottleneck.legs);
    }
    return bottleneck;
  }
  Ticks most = 0;
  for (const Arc arc : graph.arcs()) most = std::max(most, rates[arc] > 0 ? -flow.reduced_cost(arc) : 0);
  std::vector<std::pair<double, Arc>> full;
  for (const Arc arc : graph.arcs()) {
    const auto gain = static_cast<double>(-flow.reduced_cost(arc));
    if (rates[arc] > 0 && gain > graph.tuning.explanation.least_bottleneck_share * static_cast<double>(most))
      full.emplace_back(-gain * static_cast<double>(rates[arc]), arc);
  }
  std::sort(full.begin(), full.end());
  for (const auto& entry : full) add_leg(graph, entry.second, bottleneck.legs);
  return bottleneck;
}

}  // namespace contraflow::solver
