#include "simulate/demand.hpp"
#include <algorithm>
#include <cmath>
#include <utility>
#include "base/random.hpp"
#include "model/departures.hpp"

namespace contraflow::simulation {
namespace {

/// A group is complete with this share of a packet.
constexpr double kEnoughOfAPacket = 0.6;

constexpr NodeId kEndOfList{UINT32_MAX};

double vehicles_of(const Node& node) { return node.evacuees + node.stranded; }

/// Every node, depth first through the tree of usual ways. Each comes before the next on its way.
std::vector<NodeId> depth_first(const Streets& streets, const RouteTree& usual) {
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

PacketSources::PacketSources(const Streets& unchanged, const RouteTree& usual, double packet)
    : packet_(packet) {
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

void PacketSources::gather(const Streets& streets, const RouteTree& usual, const std::vector<NodeId>& order) {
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

void PacketSources::share_out(const TurnGraph& graph, Simulation& run) const {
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

namespace {

/// Numbers from 0 to 1, of which any run falls evenly. Two such sequences are independent if their steps are.
class EvenSequence {
 public:
  EvenSequence(double step, Random& random) : step_(step), value_(random.unit()) {}

  double next() {
    value_ += step_;
    if (value_ >= 1) value_ -= 1;
    return value_;
  }

 private:
  double step_;
  double value_;
};

// The fractional parts of the golden ratio, and of the roots of 2 and 3.
constexpr double kPatienceStep = 0.6180339887498949;
constexpr double kDepartureStep = 0.4142135623730951;
constexpr double kFollowStep = 0.7320508075688772;

/// Among those who are not informed, it is spread evenly from nothing to twice its mean.
double patience_s(const Trial& trial, double drawn) {
  if (drawn < trial.informed) return -kNoSecond;
  if (trial.patience_min == kNoMinute) return kNoSecond;
  return 2 * 60 * trial.patience_min * (drawn - trial.informed) / (1 - trial.informed);
}

}  // namespace

Drivers draw_drivers(const Scenario& scenario, const PacketSources& sources, const Trial& trial) {
  Random random(trial.seed, trial.draw);
  EvenSequence patience(kPatienceStep, random);
  EvenSequence phases(kDepartureStep, random);
  EvenSequence follow(kFollowStep, random);
  const std::vector<DeparturePoint> curve = simulated_departures(scenario);
  const auto count_of = [&](const PacketSources::Group& group) {
    return static_cast<std::size_t>(std::ceil(group.vehicles / sources.packet()));
  };
  std::size_t all = 0;
  for (const PacketSources::Group& group : sources.groups()) all += count_of(group);
  Drivers drivers;
  double first_order_min = kNoMinute;
  for (const PacketSources::Group& group : sources.groups())
    first_order_min = std::min(first_order_min, scenario.network.nodes[group.node].start_min);
  drivers.first_order_s = 60 * first_order_min;
  drivers.packets.reserve(all);
  drivers.origins.reserve(all);
  std::vector<double> starts_s;
  for (const PacketSources::Group& group : sources.groups()) {
    const std::size_t count = count_of(group);
    const double order_min = scenario.network.nodes[group.node].start_min;
    const double phase = phases.next();
    starts_s.clear();
    for (std::size_t i = 0; i < count; ++i) {
      const double share = (static_cast<double>(i) + phase) / static_cast<double>(count);
      starts_s.push_back(60 * ((follow.next() < trial.follow ? order_min : first_order_min) +
                               minute_when_ready(curve, share)));
    }
    // Those who do not wait for their stage must not queue behind those who do.
    if (order_min > first_order_min) std::sort(starts_s.begin(), starts_s.end());
    for (std::size_t i = 0; i < count; ++i) {
      const double start_s = starts_s[i];
      Packet& packet = drivers.packets.emplace_back();
      packet.vehicles = group.vehicles / static_cast<double>(count);
      packet.entered_s = packet.ready_s = packet.tail_s = start_s + group.drive_s;
      packet.impatient_s = packet.ready_s + patience_s(trial, patience.next());
      drivers.origins.push_back({group.node, static_cast<float>(start_s), i + 1 == count});
    }
  }
  return drivers;
}

}  // namespace contraflow::simulation
