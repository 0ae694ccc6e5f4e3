#include "model/measures.hpp"

#include <algorithm>
#include <map>

namespace contraflow {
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
