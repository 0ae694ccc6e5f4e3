#include "simulate/streets.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace contraflow::simulation {
namespace {

/// News of closures is gathered for this long, since each round of it costs a search.
constexpr double kNewsEveryS = 30;

/// Roads beyond the zone take no time, so drivers there keep to the widest. One of 1,000 vehicles an hour
/// costs this much, and a narrower one far more.
constexpr double kBeyondCostS = 0.01;
constexpr double kMostBeyondCostS = 5;

double cost_of(const Way& way) {
  if (way.time_s > 0) return way.time_s;
  const double narrowness = 1000 / way.capacity_vph;
  const double cubed = narrowness * narrowness * narrowness;
  return std::clamp(kBeyondCostS * cubed * cubed, 1e-6, kMostBeyondCostS);
}

LegId last_before_junction(const TurnGraph& graph, LegId first) {
  for (LegId leg = first;;) {
    const std::vector<LegId>& arms = graph.arms_of(graph.end_of(leg));
    if (arms.size() != 2 || graph.network().nodes[graph.end_of(leg)].exit) return leg;
    const LegId next = arms[arms[0] == opposite_of(leg) ? 1 : 0];
    if (next == first || !graph.is_open(next)) return leg;
    leg = next;
  }
}

}  // namespace

CapacityTimeline::CapacityTimeline(const std::vector<Closure>& closures, double early_s, double own_share,
                                   double setup_s) {
  std::set<double> ends{setup_s, kNoSecond};
  for (const Closure& closure : closures)
    ends.insert({60 * closure.start_min - early_s, 60 * closure.end_min});
  steps_.clear();
  double from = -kNoSecond;
  for (const double until : ends) {
    double share = 1;
    for (const Closure& closure : closures) {
      if (60 * closure.start_min - early_s <= from && from < 60 * closure.end_min)
        share = std::min(share, closure.factor);
    }
    steps_.push_back({until, share * (from < setup_s ? own_share : 1)});
    from = until;
  }
}

double CapacityTimeline::share_at(double second) const {
  for (const Step& step : steps_) {
    if (second < step.until_s) return step.share;
  }
  return steps_.back().share;
}

double CapacityTimeline::open_from(double second) const {
  for (const Step& step : steps_) {
    if (second >= step.until_s) continue;
    if (step.share > 0) break;
    second = step.until_s;
  }
  return second;
}

double CapacityTimeline::done_at(double second, double work_s) const {
  for (const Step& step : steps_) {
    if (second >= step.until_s) continue;
    if (step.share > 0) {
      if (second + work_s / step.share <= step.until_s) return second + work_s / step.share;
      work_s -= step.share * (step.until_s - second);
    }
    second = step.until_s;
  }
  return kNoSecond;
}

void CapacityTimeline::add_changes(std::vector<double>& seconds) const {
  for (std::size_t i = 1; i < steps_.size(); ++i) {
    if ((steps_[i - 1].share == 0) != (steps_[i].share == 0)) seconds.push_back(steps_[i - 1].until_s);
  }
}

Streets::Streets(const Scenario& scenario, const Reversals& plan)
    : graph(scenario, plan),
      right_of_way(graph),
      lane_groups(lane_groups_of(graph, right_of_way)),
      setup_s(60 * simulated_setup_min(scenario)),
      legs(graph.ways.size()),
      entries(1),
      surfaces(1) {
  for (LegId leg; leg < legs.size(); ++leg) {
    first_feeder_.push_back(feeders_.size());
    if (!graph.is_open(leg)) continue;
    for (const TurnId turn : graph.turns_at(graph.start_of(leg))) {
      if (graph.movements[turn].out == leg) feeders_.push_back({graph.movements[turn].in, turn});
    }
    const Way& way = graph.ways[leg];
    const Road& road = graph.road_of(leg);
    const double lanes = lanes_of(way, scenario);
    const double own_lanes = graph.is_widened(leg) ? lanes_of(graph.usual_way_of(leg), scenario) : lanes;
    legs[leg] = {way.time_s,
                 way.capacity_vph / 3600,
                 lanes,
                 own_lanes,
                 lanes * road.length_m / kQueuedVehicleM,
                 cost_of(way),
                 60 * road.hazard_min,
                 last_before_junction(graph, leg)};
    const double own_share = std::min(1.0, graph.usual_way_of(leg).capacity_vph / way.capacity_vph);
    if (road.closures.empty() && (own_share == 1 || setup_s == 0)) continue;
    legs[leg].closed = entries.size();
    entries.emplace_back(road.closures, way.time_s, own_share, setup_s).add_changes(changes_s);
    surfaces.emplace_back(road.closures, 0, own_share, setup_s).add_changes(changes_s);
  }
  first_feeder_.push_back(feeders_.size());
  std::set<double> rounded;
  for (const double second : changes_s) {
    if (second > 0) rounded.insert(kNewsEveryS * std::ceil(second / kNewsEveryS));
  }
  changes_s.assign(rounded.begin(), rounded.end());
  link_states();
}

void Streets::link_states() {
  const Nodes& nodes = network().nodes;
  std::vector<LegId> apart;
  for (LegId leg; leg < legs.size(); ++leg) {
    const bool own = graph.is_open(leg) && graph.has_ban(graph.end_of(leg));
    states_.push_back(own ? nodes.size() + apart.size() : graph.end_of(leg));
    if (own) apart.push_back(leg);
  }
  for (NodeId node; node < nodes.size(); ++node) states_.push_back(node);
  const auto add_links = [&](LegId leg) {
    const NodeId start = graph.start_of(leg);
    links_.push_back(
        {leg, start, false,
         graph.has_ban(start) || (graph.arms_of(start).size() == 1 && !graph.has_ban(graph.end_of(leg)))});
    if (!graph.has_ban(start)) return;
    for (const Feeder& feeder : feeders_of(leg))
      links_.push_back({leg, states_[feeder.in], feeder.in == opposite_of(leg)});
  };
  for (NodeId node; node < nodes.size(); ++node) {
    first_link_.push_back(links_.size());
    for (const LegId arm : graph.arms_of(node)) {
      if (!graph.has_ban(node) && graph.is_open(opposite_of(arm))) add_links(opposite_of(arm));
    }
  }
  for (const LegId leg : apart) {
    first_link_.push_back(links_.size());
    add_links(leg);
  }
  first_link_.push_back(links_.size());
}

}  // namespace contraflow::simulation
