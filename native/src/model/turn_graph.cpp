#include "model/turn_graph.hpp"
#include <algorithm>
#include <cmath>
#include <tuple>
#include "model/junctions.hpp"

namespace contraflow {

TurnGraph::TurnGraph(const Scenario& scenario, const Reversals* plan)
    : scenario_(scenario),
      arms_(network().nodes.size()),
      from_(2 * network().roads.size()),
      has_ban_(arms_.size()) {
  for (RoadId id; id < network().roads.size(); ++id) {
    const Road& road = network().roads[id];
    Ways under = road.from == road.to ? Ways()
                 : plan == nullptr    ? ways_at_best(road, scenario.reversed_capacity)
                                      : ways_under(road, (*plan)[id], scenario.reversed_capacity);
    under.ab.yield = road.ab.yield;
    under.ba.yield = road.ba.yield;
    ways.insert(ways.end(), {under.ab, under.ba});
    ends_.insert(ends_.end(), {road.to, road.from});
  }
  const Junctions junctions(network());
  for (NodeId node; node < arms_.size(); ++node) {
    first_at_.emplace_back(movements.size());
    for (const Leg arm : junctions.leaving(node)) arms_[node].push_back(id_of(arm));
    if (network().nodes[node].exit && !network().nodes[node].holds) continue;
    for (const Leg arm : junctions.leaving(node)) {
      const LegId in = id_of(arm.back());
      if (!is_open(in)) continue;
      from_[in].first = TurnId(movements.size());
      for (const Leg out : junctions.leaving(node)) {
        if (!is_open(id_of(out))) continue;
        if (junctions.is_banned(arm.back(), out)) {
          has_ban_[node] = 1;
        } else {
          movements.push_back({in, id_of(out)});
        }
      }
      from_[in].last = TurnId(movements.size());
    }
  }
  first_at_.emplace_back(movements.size());
}

namespace {

constexpr double kCircle = 6.283185307179586;
constexpr double kMostLaneVph = 1e4;

}  // namespace

double leftness(const Network& network, Leg in, Leg out) {
  return std::fmod(bearing_of(network, out) - bearing_of(network, in.back()) + 2 * kCircle, kCircle);
}

bool doubles_back(const Network& network, Leg in, Leg out) {
  constexpr double kHairpinRadians = 0.6;
  const double radians = leftness(network, in, out);
  return std::min(radians, kCircle - radians) < kHairpinRadians;
}

// Going round the node, each road's outward lanes come just before its inward ones, if traffic keeps right.
// Two turns cross if their ends alternate.
bool cross(const Network& network, const Turn& a, const Turn& b, bool drive_on_left) {
  const auto place = [&](Leg outward, bool inward) {
    return std::tuple(bearing_of(network, outward), std::uint32_t{outward.road}, inward != drive_on_left);
  };
  const auto parts = [&](const auto& other) {
    return (place(a.in.back(), true) < other) != (place(a.out, false) < other);
  };
  return parts(place(b.in.back(), true)) != parts(place(b.out, false));
}

double lane_vph(const Road& road) {
  const double capacity = road.ab.capacity_vph + road.ba.capacity_vph + road.crossover_vph;
  return capacity / std::max(1.0, road.ab.lanes + road.ba.lanes);
}

int standing_of(const Road& road) {
  const double vph = road.roundabout ? 2 * kMostLaneVph : std::min(kMostLaneVph, lane_vph(road));
  return static_cast<int>(std::lround(vph / 10));
}

}  // namespace contraflow
