#include "simulate/gathering.hpp"

#include <algorithm>
#include <utility>

namespace contraflow::simulation {
namespace {

/// A group is complete with this share of a packet.
constexpr double kEnoughOfAPacket = 0.6;

constexpr NodeId kEndOfList{UINT32_MAX};

double vehicles_of(const Node& node) { return node.evacuees + node.stranded; }

/// Every node, depth first through the tree of usual ways. Each comes before the next on its way.
std::vector<NodeId> depth_first(const Streets& streets, const QuickestWays& usual) {
  const std::size_t count = streets.network().nodes.size();
  IdVector<NodeId, NodeId> first_child(count, kEndOfList);
  IdVector<NodeId, NodeId> sibling(count, kEndOfList);
  std::vector<NodeId> open;
  for (NodeId node; node < count; ++node) {
    if (const LegId leg = usual.next(home_at(streets, node)); leg < streets.legs.size()) {
      sibling[node] = std::exchange(first_child[streets.graph.end_of(leg)], node);
    } else {
      open.push_back(node);
    }
  }
  std::vector<NodeId> order;
  while (!open.empty()) {
    order.push_back(open.back());
    open.pop_back();
    for (NodeId child = first_child[order.back()]; child != kEndOfList; child = sibling[child])
      open.push_back(child);
  }
  std::reverse(order.begin(), order.end());
  return order;
}

}  // namespace

Gathering::Gathering(const Streets& unchanged, const QuickestWays& usual, double packet) : packet_(packet) {
  const Nodes& nodes = unchanged.network().nodes;
  for (NodeId id; id < nodes.size(); ++id)
    groups_.push_back({id, vehicles_of(nodes[id]), 0, 60 * nodes[id].hazard_min});
  const std::vector<NodeId> order = depth_first(unchanged, usual);
  if (packet > 1) gather(unchanged, usual, order);
  const std::vector<Group> by_node = std::exchange(groups_, {});
  for (const NodeId node : order) {
    if (by_node[node].vehicles > 0) groups_.push_back(by_node[node]);
  }
}

void Gathering::gather(const Streets& streets, const QuickestWays& usual, const std::vector<NodeId>& order) {
  const Nodes& nodes = streets.network().nodes;
  // Nobody drives for longer to join a packet than the rest of it takes to leave a street.
  const double farthest_s = (packet_ - 1) / kHomesPerS;
  for (const NodeId node : order) {
    Group& group = groups_[node];
    const LegId leg = usual.next(home_at(streets, node));
    if (group.vehicles == 0 || group.vehicles >= kEnoughOfAPacket * packet_ || nodes[node].exit ||
        leg >= streets.legs.size())
      continue;
    const Streets::Street& street = streets.legs[leg];
    const NodeId next = streets.graph.end_of(leg);
    if (group.drive_s + street.drive_s > farthest_s || street.closed != 0 || nodes[next].exit ||
        nodes[node].stranded + nodes[next].stranded > 0 || nodes[next].start_min != nodes[node].start_min ||
        usual.next(leg) != usual.next(home_at(streets, next)))
      continue;
    Group& joined = groups_[next];
    joined = {next, joined.vehicles + group.vehicles,
              std::max(joined.drive_s, group.drive_s + street.drive_s),
              std::min({joined.hazard_s, group.hazard_s, street.hazard_s})};
    driven_.emplace_back(leg, group.vehicles);
    group = {};
  }
}

void Gathering::share_out(const TurnGraph& graph, Simulation& run) const {
  if (driven_.empty()) return;
  const Nodes& nodes = graph.network().nodes;
  // Each group's homes are a list, which starts at its own node.
  IdVector<NodeId, NodeId> after(nodes.size(), kEndOfList);
  for (auto way = driven_.rbegin(); way != driven_.rend(); ++way) {
    if (graph.is_open(way->first)) run.legs[way->first].vehicles += way->second;
    const NodeId home = graph.start_of(way->first);
    after[home] = std::exchange(after[graph.end_of(way->first)], home);
  }
  IdVector<NodeId, double> gathered(nodes.size());
  for (const Group& group : groups_) gathered[group.node] = group.vehicles;
  std::vector<Trip> trips;
  for (const Trip& together : run.trips) {
    for (NodeId home = together.home; home != kEndOfList; home = after[home]) {
      if (vehicles_of(nodes[home]) == 0) continue;
      Trip& trip = trips.emplace_back(together);
      trip.home = home;
      trip.vehicles *= vehicles_of(nodes[home]) / gathered[together.home];
    }
  }
  run.trips = std::move(trips);
}

}  // namespace contraflow::simulation
