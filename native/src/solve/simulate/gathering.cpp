#include "solve/simulate/gathering.hpp"

#include <algorithm>
#include <utility>

namespace contraflow::simulation {
namespace {

/// A group is complete with this share of a packet.
constexpr double kEnoughOfAPacket = 0.6;

double vehicles_of(const Node& node) { return node.evacuees + node.stranded; }

bool are_alike(Span<const Guide::Branch> a, Span<const Guide::Branch> b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](const Guide::Branch& one, const Guide::Branch& other) { return one.to == other.to; });
}

}  // namespace

Gathering::Gathering(const Streets& streets, const QuickestWays& usual, const Guide& guide, double packet)
    : streets_(streets), onward_(streets.network().nodes.size(), kStayHere) {
  const Nodes& nodes = streets.network().nodes;
  groups_.reserve(nodes.size());
  for (const Node& node : nodes) groups_.push_back({vehicles_of(node), 0, 60 * node.hazard_min});
  // Nobody drives for longer to join a packet than the rest of it takes to leave a street.
  const double farthest_s = (packet - 1) / kHomesPerS;
  if (farthest_s <= 0) return;

  for (const NodeId node : usual.farthest_first()) {
    Group& group = groups_[node];
    const Place home = home_at(streets, node);
    const LegId leg = usual.next(home);
    if (group.vehicles == 0 || group.vehicles >= kEnoughOfAPacket * packet || nodes[node].exit ||
        leg >= streets.legs.size())
      continue;
    const Streets::Street& street = streets.legs[leg];
    const NodeId next = streets.graph.end_of(leg);
    const Place there = home_at(streets, next);
    const auto elsewhere = [&](const Guide::Branch& branch) { return branch.to != leg; };
    if (group.drive_s + street.drive_s > farthest_s || street.closed != 0 || nodes[next].exit ||
        onward_[next] != kStayHere || nodes[next].start_min != nodes[node].start_min ||
        usual.next(leg) != usual.next(there) ||
        std::any_of(guide.at(home).begin(), guide.at(home).end(), elsewhere) ||
        !are_alike(guide.at(leg), guide.at(there)))
      continue;
    Group& joined = groups_[next];
    joined = {joined.vehicles + group.vehicles, std::max(joined.drive_s, group.drive_s + street.drive_s),
              std::min({joined.hazard_s, group.hazard_s, street.hazard_s})};
    onward_[node] = leg;
    driven_.emplace_back(leg, group.vehicles);
    group = {};
  }
}

void Gathering::share_out(Simulation& run) const {
  if (driven_.empty()) return;
  const Nodes& nodes = streets_.network().nodes;
  // Each group's homes are a list, which starts at its own node.
  constexpr NodeId kEnd{UINT32_MAX};
  IdVector<NodeId, NodeId> after(nodes.size(), kEnd);
  for (auto way = driven_.rbegin(); way != driven_.rend(); ++way) {
    run.legs[way->first].vehicles += way->second;
    const NodeId home = streets_.graph.start_of(way->first);
    after[home] = std::exchange(after[streets_.graph.end_of(way->first)], home);
  }
  std::vector<Trip> trips;
  for (const Trip& together : run.trips) {
    for (NodeId home = together.home; home != kEnd; home = after[home]) {
      if (vehicles_of(nodes[home]) == 0) continue;
      Trip& trip = trips.emplace_back(together);
      trip.home = home;
      trip.vehicles *= vehicles_of(nodes[home]) / groups_[together.home].vehicles;
      if (!run.trial.keep_routes) continue;
      std::vector<Leg> legs;
      for (NodeId at = home; onward_[at] != kStayHere; at = streets_.graph.end_of(onward_[at]))
        legs.push_back(leg_of(onward_[at]));
      trip.legs.insert(trip.legs.begin(), legs.begin(), legs.end());
    }
  }
  run.trips = std::move(trips);
}

}  // namespace contraflow::simulation
