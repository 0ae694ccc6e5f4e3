#include "model/control/stretches.hpp"

#include <algorithm>
#include <tuple>

namespace contraflow {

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
