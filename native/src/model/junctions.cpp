#include "model/junctions.hpp"
#include <algorithm>
#include <tuple>
#include "base/disjoint_sets.hpp"

namespace contraflow {
namespace {

/// A node with this many vehicles, or this share of them all, stands for a car park or a town.
constexpr double kLargePlaceVehicles = 500;
constexpr double kLargePlaceShare = 0.05;

/// A road this short lies within an intersection: it crosses a median, or cuts a corner.
constexpr double kInnerRoadM = 40;

/// Short roads may follow each other for a long way, so an intersection has no more of them than would cross
/// a divided road both ways twice. A roundabout may be as large as one officer can see across.
constexpr double kMostInnerM = 160;
constexpr double kMostRoundaboutM = 400;

/// The roads that may lie within an intersection, the surest first. How the data cuts a link between two
/// junctions into roads must not matter, so the whole link's length decides whether it joins them. The short
/// ends of a longer link belong to their junctions, but its longest road keeps those apart.
std::vector<RoadId> inner_roads(const Network& network) {
  const Roads& roads = network.roads;
  const Junctions junctions(network);
  DisjointSets links(roads.size());
  for (NodeId node; node < network.nodes.size(); ++node) {
    if (const std::vector<Leg>& arms = junctions.leaving(node); arms.size() == 2 && !network.nodes[node].exit)
      links.join(arms[0].road, arms[1].road);
  }
  std::vector<double> link_m(roads.size());
  std::vector<std::pair<double, RoadId>> longest(roads.size());
  for (RoadId id; id < roads.size(); ++id) {
    link_m[links.root(id)] += roads[id].length_m;
    longest[links.root(id)] = std::max(longest[links.root(id)], {roads[id].length_m, id});
  }
  std::vector<std::tuple<bool, double, RoadId>> ranked;
  for (RoadId id; id < roads.size(); ++id) {
    // Without a length, a network says nothing of what is near.
    const bool is_short = roads[id].length_m > 0 && roads[id].length_m <= kInnerRoadM;
    const std::uint32_t link = links.root(id);
    if (roads[id].roundabout || (is_short && (link_m[link] <= kInnerRoadM || longest[link].second != id)))
      ranked.emplace_back(!roads[id].roundabout, link_m[link], id);
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<RoadId> inner;
  inner.reserve(ranked.size());
  for (const auto& road : ranked) inner.push_back(std::get<RoadId>(road));
  return inner;
}

}  // namespace

Junctions::Junctions(const Network& network)
    : network_(network),
      leaving_(network.nodes.size()),
      large_place_(std::min(kLargePlaceVehicles, kLargePlaceShare * total_evacuees(network))) {
  for (RoadId id; id < network.roads.size(); ++id) {
    const Road& road = network.roads[id];
    if (road.from == road.to) continue;
    leaving_[road.from].push_back({id, true});
    leaving_[road.to].push_back({id, false});
  }
  for (const BannedTurn& ban : network.banned_turns) banned_.emplace(number_of(ban.from), number_of(ban.to));
}

bool Junctions::can_turn_traffic(NodeId node) const {
  const Node& place = network_.nodes[node];
  return leaving_[node].size() != 2 || place.exit || place.evacuees > large_place_;
}

IdVector<NodeId, NodeId> intersections_of(const Network& network) {
  const Roads& roads = network.roads;
  DisjointSets sets(network.nodes.size());
  std::vector<double> metres(network.nodes.size());
  for (const RoadId id : inner_roads(network)) {
    const std::uint32_t a = sets.root(roads[id].from);
    const std::uint32_t b = sets.root(roads[id].to);
    const double joined = metres[a] + metres[b] + roads[id].length_m;
    if (a == b || joined > (roads[id].roundabout ? kMostRoundaboutM : kMostInnerM)) continue;
    sets.join(a, b);
    metres[sets.root(a)] = joined;
  }
  IdVector<NodeId, NodeId> first;
  for (NodeId id; id < network.nodes.size(); ++id) first.emplace_back(sets.root(id));
  return first;
}

Stretches::Stretches(const Network& network, const Junctions& junctions)
    : index_(network.roads.size()), forward_(network.roads.size()) {
  const auto choices = [&](Leg leg) {
    const Road& road = network.roads[leg.road];
    return std::tuple(allows(road, direction_of(leg)), allows(road, direction_of(leg.back())),
                      road.crossover_vph > 0);
  };
  std::vector<bool> placed(network.roads.size());
  for (RoadId id; id < placed.size(); ++id) {
    if (placed[id]) continue;
    placed[id] = true;
    std::vector<Leg> legs{{id, true}};
    // It grows at its far end, is turned round, and grows at the other.
    for (int side = 0; side < 2 && network.roads[id].from != network.roads[id].to; ++side) {
      while (!junctions.can_turn_traffic(end_of(network, legs.back()))) {
        const std::vector<Leg>& both = junctions.leaving(end_of(network, legs.back()));
        const Leg next = both[both[0].road == legs.back().road ? 1 : 0];
        if (placed[next.road] || choices(next) != choices(legs.back())) break;
        placed[next.road] = true;
        legs.push_back(next);
      }
      std::reverse(legs.begin(), legs.end());
      for (Leg& leg : legs) leg = leg.back();
    }
    for (const Leg leg : legs) {
      index_[leg.road] = static_cast<std::uint32_t>(legs_.size());
      forward_[leg.road] = leg.forward;
    }
    legs_.push_back(std::move(legs));
  }
}

Reversals Stretches::completed(const Reversals& plan) const {
  Reversals whole = plan;
  for (RoadId id; id < plan.size(); ++id) {
    if (plan[id] != Direction::unchanged)
      for_stretch(id, plan[id], [&](RoadId road, Direction direction) { whole[road] = direction; });
  }
  return whole;
}

}  // namespace contraflow
