#include "solve/simulate/packets.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace contraflow::simulation {
namespace {

/// Multiples of this fall evenly between 0 and 1, however many are taken.
constexpr double kGoldenStep = 0.6180339887498949;

/// Picks a share of the vehicles, as evenly as whole packets allow.
class Picker {
 public:
  explicit Picker(double share) : share_(share) {}

  bool picks(double vehicles) {
    owed_ += share_ * vehicles;
    const bool picked = owed_ >= vehicles / 2;
    if (picked) owed_ -= vehicles;
    return picked;
  }

 private:
  double share_;
  double owed_ = 0;
};

double minute_of_share(const std::vector<DeparturePoint>& curve, double share) {
  const auto next = std::partition_point(curve.begin(), curve.end(),
                                         [&](const DeparturePoint& point) { return point.share < share; });
  if (next == curve.begin()) return 0;
  const DeparturePoint& last = *(next - 1);
  return last.minute + (next->minute - last.minute) * (share - last.share) / (next->share - last.share);
}

}  // namespace

std::vector<Packet> packets_of(const Scenario& scenario, const Gathering& gathering, const Trial& trial) {
  std::vector<Packet> packets;
  Picker followers(trial.follow);
  std::array<Picker, 2> informed{Picker(trial.informed), Picker(trial.informed)};
  double phase = 0;
  for (NodeId id; id < scenario.network.nodes.size(); ++id) {
    const double vehicles = gathering.at(id).vehicles;
    if (vehicles <= 0) continue;
    const Node& node = scenario.network.nodes[id];
    const auto count = static_cast<std::size_t>(std::ceil(vehicles / trial.packet));
    // With one phase for all, small homes would all leave at the same few moments.
    phase += kGoldenStep;
    phase -= std::floor(phase);
    for (std::size_t i = 0; i < count; ++i) {
      Packet& packet = packets.emplace_back();
      const double share = (static_cast<double>(i) + phase) / static_cast<double>(count);
      packet.vehicles = vehicles / static_cast<double>(count);
      packet.start_s = 60 * (node.start_min + minute_of_share(scenario.departures, share));
      packet.entered_s = packet.ready_s = packet.tail_s = packet.start_s + gathering.at(id).drive_s;
      packet.home = id;
      packet.follows = followers.picks(packet.vehicles);
      packet.informed = informed.at(packet.follows ? 1 : 0).picks(packet.vehicles);
    }
    if (scenario.departures.empty() || !trial.stragglers) continue;
    Packet straggler = packets.back();
    straggler.vehicles = 0;
    straggler.start_s = 60 * (node.start_min + minute_of_share(scenario.departures, 1));
    straggler.entered_s = straggler.ready_s = straggler.tail_s = straggler.start_s + gathering.at(id).drive_s;
    packets.push_back(straggler);
  }
  return packets;
}

}  // namespace contraflow::simulation
