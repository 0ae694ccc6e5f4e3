#include "simulate/packets.hpp"

#include <cmath>

#include "base/random.hpp"
#include "model/departures.hpp"

namespace contraflow::simulation {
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

Drivers draw_drivers(const Scenario& scenario, const Gathering& gathering, const Trial& trial) {
  Random random(trial.seed, trial.draw);
  EvenSequence patience(kPatienceStep, random);
  EvenSequence phases(kDepartureStep, random);
  EvenSequence follow(kFollowStep, random);
  const std::vector<DeparturePoint> curve = simulated_departures(scenario);
  const auto count_of = [&](const Gathering::Group& group) {
    return static_cast<std::size_t>(std::ceil(group.vehicles / gathering.packet()));
  };
  std::size_t all = 0;
  for (const Gathering::Group& group : gathering.groups()) all += count_of(group);
  Drivers drivers;
  double first_order_min = kNoMinute;
  for (const Gathering::Group& group : gathering.groups())
    first_order_min = std::min(first_order_min, scenario.network.nodes[group.node].start_min);
  drivers.first_order_s = 60 * first_order_min;
  drivers.packets.reserve(all);
  drivers.origins.reserve(all);
  std::vector<double> starts_s;
  for (const Gathering::Group& group : gathering.groups()) {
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
