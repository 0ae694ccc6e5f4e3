#include "model/plan.hpp"
#include <algorithm>
#include <map>
#include <set>
#include "base/disjoint_sets.hpp"
#include "model/junctions.hpp"

namespace contraflow {
namespace {

/// The share of a direction's lanes that a reversal may take.
double spare_share(const Road& road, const Way& way) {
  const double kept = std::max(road.keep_lanes, way.responders ? 1.0 : 0.0);
  return kept == 0 ? 1 : way.lanes > kept ? 1 - kept / way.lanes : 0;
}

Way joined(const Road& road, const Way& own, const Way& reversed, double reversed_capacity) {
  if (road.crossover_vph > 0) return {own.time_s, 1, road.crossover_vph};
  const double share = spare_share(road, reversed);
  return {own.time_s, own.lanes + share * reversed.lanes,
          own.capacity_vph + reversed_capacity * share * reversed.capacity_vph};
}

Way emptied(const Road& road, const Way& way) {
  const double share = 1 - spare_share(road, way);
  return {way.time_s, share * way.lanes, share * way.capacity_vph};
}

}  // namespace

Reversals no_reversals(const Network& network) {
  return Reversals(network.roads.size(), Direction::unchanged);
}

Plan kept_plan(const Network& network) {
  Plan plan;
  for (RoadId id; id < network.roads.size(); ++id) {
    const Road& road = network.roads[id];
    plan.reversals.push_back(road.kept.value_or(Direction::unchanged));
    if (road.ab.kept_barrier) plan.diversions.push_back({id, true});
    if (road.ba.kept_barrier) plan.diversions.push_back({id, false});
  }
  for (NodeId id; id < network.nodes.size(); ++id) {
    if (network.nodes[id].kept_officer) plan.officers.push_back(id);
  }
  return plan;
}

bool allows(const Road& road, Direction direction) {
  if (direction == Direction::unchanged) return true;
  const Way& giving = direction == Direction::ab ? road.ba : road.ab;
  return road.reversible && road.from != road.to &&
         (road.crossover_vph > 0 || (giving.capacity_vph > 0 && spare_share(road, giving) > 0));
}

Ways ways_under(const Road& road, Direction direction, double reversed_capacity) {
  if (direction == Direction::ab)
    return {joined(road, road.ab, road.ba, reversed_capacity), emptied(road, road.ba)};
  if (direction == Direction::ba)
    return {emptied(road, road.ab), joined(road, road.ba, road.ab, reversed_capacity)};
  return {road.ab, road.ba};
}

Ways ways_at_best(const Road& road, double reversed_capacity) {
  if (!road.reversible) return {road.ab, road.ba};
  return {joined(road, road.ab, road.ba, reversed_capacity),
          joined(road, road.ba, road.ab, reversed_capacity)};
}

std::vector<std::vector<RoadId>> corridors_of(const Network& network, const Reversals& plan) {
  DisjointSets groups(network.nodes.size());
  std::vector<RoadId> reversed;
  for (RoadId id; id < plan.size(); ++id) {
    if (plan[id] == Direction::unchanged) continue;
    reversed.push_back(id);
    groups.join(network.roads[id].from, network.roads[id].to);
  }
  std::map<std::uint32_t, std::pair<double, std::vector<RoadId>>> by_root;
  for (const RoadId id : reversed) {
    auto& [length_m, roads] = by_root[groups.root(network.roads[id].from)];
    length_m += network.roads[id].length_m;
    roads.push_back(id);
  }
  std::vector<std::pair<double, std::vector<RoadId>>> sorted;
  sorted.reserve(by_root.size());
  for (auto& entry : by_root) sorted.push_back(std::move(entry.second));
  std::stable_sort(sorted.begin(), sorted.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<std::vector<RoadId>> corridors;
  corridors.reserve(sorted.size());
  for (auto& entry : sorted) corridors.push_back(std::move(entry.second));
  return corridors;
}

IdVector<NodeId, Arms> arms_under(const Network& network, const Reversals& plan) {
  IdVector<NodeId, Arms> arms(network.nodes.size());
  for (RoadId id; id < plan.size(); ++id) {
    if (network.roads[id].from == network.roads[id].to) continue;
    const Leg leg = leg_along(id, plan[id]);
    Arms& start = arms[start_of(network, leg)];
    Arms& end = arms[end_of(network, leg)];
    ++start.roads;
    ++end.roads;
    if (plan[id] == Direction::unchanged) continue;
    ++start.reversed_out;
    ++end.reversed_in;
  }
  return arms;
}

Effort effort_of(const Network& network, const Reversals& plan) {
  Effort effort;
  for (const auto& corridor : corridors_of(network, plan)) {
    ++effort.corridors;
    for (const RoadId id : corridor) effort.reversed_km += network.roads[id].length_m / 1000;
  }
  if (effort.corridors == 0) return effort;
  const IdVector<NodeId, Arms> arms = arms_under(network, plan);
  const IdVector<NodeId, NodeId> intersections = intersections_of(network);
  std::set<NodeId> posts;
  for (NodeId id; id < arms.size(); ++id) {
    effort.ends += arms[id].is_end() ? 1 : 0;
    effort.forks += arms[id].forks();
    effort.side_roads += arms[id].side_roads();
    if (arms[id].is_end() || arms[id].forks() > 0) posts.insert(intersections[id]);
  }
  effort.posts = static_cast<int>(posts.size());
  return effort;
}

namespace {

template <typename Item>
void add_sorted(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

template <typename Item>
void take_out(std::vector<Item>& items, const std::vector<Item>& gone) {
  for (const Item& item : gone) items.erase(std::remove(items.begin(), items.end(), item), items.end());
}

bool needs_a_post(const Arms& arms) { return arms.is_end() || arms.forks() > 0; }

}  // namespace

std::vector<Measure> measures_of(const Network& network, const IdVector<NodeId, NodeId>& intersections,
                                 const Plan& plan) {
  const IdVector<NodeId, Arms> arms = arms_under(network, plan.reversals);
  std::vector<Measure> measures;
  std::map<NodeId, std::size_t> corridor_at;
  for (const std::vector<RoadId>& corridor : corridors_of(network, plan.reversals)) {
    Measure& measure = measures.emplace_back();
    for (const RoadId id : corridor) {
      measure.legs.push_back(leg_along(id, plan.reversals[id]));
      for (const NodeId node : {network.roads[id].from, network.roads[id].to}) {
        if (needs_a_post(arms[node])) corridor_at.emplace(intersections[node], measures.size() - 1);
      }
    }
  }
  for (const Leg leg : plan.diversions) measures.push_back({MeasureKind::divert, {leg}});
  for (const NodeId node : plan.officers) {
    if (const auto found = corridor_at.find(intersections[node]); found != corridor_at.end()) {
      measures[found->second].officers.push_back(node);
    } else {
      measures.push_back({MeasureKind::officer, {}, {node}});
    }
  }
  return measures;
}

Plan with(Plan plan, const Measure& measure) {
  add_sorted(plan.officers, measure.officers);
  if (measure.kind == MeasureKind::divert) {
    add_sorted(plan.diversions, measure.legs);
  } else {
    for (const Leg leg : measure.legs) plan.reversals[leg.road] = direction_of(leg);
  }
  return plan;
}

Plan without(Plan plan, const Measure& measure) {
  take_out(plan.officers, measure.officers);
  if (measure.kind == MeasureKind::divert) {
    take_out(plan.diversions, measure.legs);
  } else {
    for (const Leg leg : measure.legs) plan.reversals[leg.road] = Direction::unchanged;
  }
  return plan;
}

bool is_kept(const Network& network, const Measure& measure) {
  const auto leg_is_kept = [&](Leg leg) {
    const Road& road = network.roads[leg.road];
    return measure.kind == MeasureKind::divert ? (leg.forward ? road.ab : road.ba).kept_barrier
                                               : road.kept.has_value();
  };
  return std::any_of(measure.legs.begin(), measure.legs.end(), leg_is_kept) ||
         std::any_of(measure.officers.begin(), measure.officers.end(),
                     [&](NodeId node) { return network.nodes[node].kept_officer; });
}

std::vector<NodeId> posts_of(const Network& network, const IdVector<NodeId, NodeId>& intersections,
                             const Plan& plan) {
  const IdVector<NodeId, Arms> arms = arms_under(network, plan.reversals);
  std::vector<NodeId> needed;
  for (NodeId id; id < arms.size(); ++id) {
    if (needs_a_post(arms[id])) needed.push_back(intersections[id]);
  }
  for (const NodeId node : plan.officers) needed.push_back(intersections[node]);
  std::vector<NodeId> posts;
  add_sorted(posts, needed);
  return posts;
}

}  // namespace contraflow
