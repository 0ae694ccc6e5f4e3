#include "best_case/timing/static_flow.hpp"

#include <algorithm>

namespace contraflow::solver {
namespace {

/// More than any real evacuation takes: about a thousand years.
constexpr Ticks kOutOfReach = std::int64_t{1} << 45;

double cut_time_with_closures(const RoadGraph& graph, const Rates& rates, const TravelTimes& times,
                              const std::vector<Arc>& cut, Volume volume, Ticks too_short) {
  const auto suffices = [&](Ticks horizon) {
    Volume missing = volume;
    for (const Arc arc : cut)
      missing -= volume_within(rates[arc], times.window(graph, arc, horizon), missing);
    return missing <= 0;
  };
  Ticks enough = kOutOfReach;
  if (!suffices(enough)) return kForever;
  while (enough > too_short + 1) {
    const Ticks middle = too_short + (enough - too_short) / 2;
    (suffices(middle) ? enough : too_short) = middle;
  }
  return static_cast<double>(too_short) + 1e-3;
}

}  // namespace

StaticFlow::StaticFlow(const RoadGraph& graph, const TravelTimes& times)
    : preflow(graph), graph_(&graph), times_(&times), capacity_(graph.arc_count()) {
  preflow.excess = graph.supply;
  for (const Vertex exit : graph.exits) preflow.excess[exit] = -graph.room[exit];
}

void StaticFlow::set_capacities(const Rates& rates, Ticks horizon) {
  horizon_ = horizon;
  for (const Arc arc : graph_->arcs()) set_rate(arc, rates[arc]);
}

void StaticFlow::set_rate(Arc arc, Rate rate) {
  const Volume capacity = capacity_at(arc, rate);
  preflow.add_capacity(arc, capacity - capacity_[arc]);
  capacity_[arc] = capacity;
}

double cut_time(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, const Area& area,
                const PerVertex<std::uint8_t>& member, Volume volume) {
  std::vector<Arc> cut;
  std::vector<std::pair<Ticks, Rate>> openings;
  for (const Vertex v : area) {
    for (const Arc arc : graph.arcs_from(v)) {
      if (member[graph.head[arc]] || rates[arc] == 0) continue;
      const Ticks opens = times.through(graph, arc);
      if (opens == kNever) continue;
      cut.push_back(arc);
      openings.emplace_back(opens, rates[arc]);
    }
  }
  std::sort(openings.begin(), openings.end());
  double time = kForever;
  double rate_sum = 0;
  auto needed = static_cast<double>(volume);
  for (const auto& [opens, rate] : openings) {
    if (static_cast<double>(opens) >= time) break;
    rate_sum += static_cast<double>(rate);
    needed += static_cast<double>(rate) * static_cast<double>(opens);
    time = needed / rate_sum;
  }
  const auto timed = [&](Arc arc) { return graph.timeline(arc) != nullptr; };
  if (time == kForever || std::none_of(cut.begin(), cut.end(), timed)) return time;
  return cut_time_with_closures(graph, rates, times, cut, volume, static_cast<Ticks>(time) - 1);
}

double vehicles_without_room(const RoadGraph& graph, const Rates& rates) {
  MaxFlow flow(graph);
  flow.excess = graph.supply;
  for (const Vertex exit : graph.exits) flow.excess[exit] = -graph.room[exit];
  for (const Arc arc : graph.arcs()) flow.residual[arc] = rates[arc] > 0 ? graph.total_supply : 0;
  return static_cast<double>(flow.drain()) / kVolumePerVehicle;
}

}  // namespace contraflow::solver
