#include "model/network.hpp"

#include "base/text.hpp"

namespace contraflow {

bool is_ramp(const Road& road) {
  return contains(road.road_class, "_link") || contains(road.road_class, "ramp");
}

double total_evacuees(const Network& network) {
  double total = 0;
  for (const Node& node : network.nodes) total += node.evacuees;
  return total;
}

double total_stranded(const Network& network) {
  double total = 0;
  for (const Node& node : network.nodes) total += node.stranded;
  return total;
}

void scale_capacity(Road& road, double factor) {
  for (double* capacity : {&road.ab.capacity_vph, &road.ba.capacity_vph, &road.crossover_vph})
    *capacity = *capacity * factor < kMinCapacityVph ? 0 : *capacity * factor;
}

void split_road(Network& network, RoadId id, NodeId middle, double share) {
  const RoadId second(network.roads.size());
  network.roads.push_back(Road(network.roads[id]));
  for (const auto& [part, of_whole] : {std::pair{id, share}, {second, 1 - share}}) {
    Road& road = network.roads[part];
    for (double* amount : {&road.length_m, &road.ab.time_s, &road.ba.time_s}) *amount *= of_whole;
  }
  network.roads[id].to = network.roads[second].from = middle;
  network.roads[id].ab.yield = network.roads[second].ba.yield = Yield::none;
  network.roads[id].ba.kept_barrier = network.roads[second].ab.kept_barrier = false;
  network.roads[id].ab.turn_lanes = network.roads[second].ba.turn_lanes = {};

  std::array<std::optional<std::string>, 2> no_u_turn;
  for (BannedTurn& ban : network.banned_turns) {
    if (ban.from.road == id && ban.to == ban.from.back()) no_u_turn.at(ban.from.forward ? 1 : 0) = ban.reason;
    if (ban.from == Leg{id, true}) ban.from.road = second;
    if (ban.to == Leg{id, false}) ban.to.road = second;
  }
  if (!no_u_turn[0] || !no_u_turn[1]) return;
  for (const Leg leg : {Leg{id, true}, Leg{second, false}})
    network.banned_turns.push_back({leg, leg.back(), *no_u_turn[0]});
}

}  // namespace contraflow
