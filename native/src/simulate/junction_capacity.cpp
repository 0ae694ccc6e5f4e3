#include "simulate/junction_capacity.hpp"

#include <algorithm>
#include <array>

namespace contraflow::simulation {
namespace {

/// By Side: a vehicle that turns counts as so many that go straight on.
constexpr std::array<double, 3> kTurnFactors{1.18, 1, 1.05};

constexpr double kUseOfTwoLanes = 0.952;
constexpr double kUseOfThreeLanes = 0.908;

/// The gap that a driver waits for, and the time between drivers who take the same gap.
struct Gaps {
  double critical_s;
  double follow_up_s;
};
constexpr std::array<Gaps, 3> kAtAStopSign{{{6.2, 3.3}, {6.5, 4.0}, {7.1, 3.5}}};  // By Side.
constexpr Gaps kOffTheMainRoad{4.1, 2.2};
constexpr Gaps kAcrossAtASignal{4.5, 2.5};

/// So many turn across at the end of each green, however heavy the oncoming traffic.
constexpr double kSneakersPerCycle = 2;

/// A lane of a roundabout's entry passes so many, and fewer by that rate for each that circulates.
struct Entry {
  double vph;
  double decay;
};
constexpr Entry kIntoOneLane{1380, 0.00102};
constexpr Entry kKerbLaneIntoTwo{1420, 0.00085};
constexpr Entry kOffsideLaneIntoTwo{1350, 0.00092};

/// An all-way stop passes so many from one approach alone, and so many from each of four.
constexpr double kAloneAtAStopVph = 920;
constexpr double kOneOfFourVph = 375;

/// So many force their way in, or are let in, however heavy the other stream.
constexpr double kLeastVph = 60;

/// exp(-x), by arithmetic alone, so that every platform gives the same figure.
double decay(double x) {
  const double small = x / 64;
  double grown = 1 + small * (1 + small / 2 * (1 + small / 3));
  for (int squaring = 0; squaring < 6; ++squaring) grown *= grown;
  return 1 / grown;
}

/// Harders' formula.
double vph_through(Gaps gaps, double against_vph) {
  const double per_s = against_vph / 3600;
  if (per_s < 1e-6) return 3600 / gaps.follow_up_s;
  return against_vph * decay(per_s * gaps.critical_s) / (1 - decay(per_s * gaps.follow_up_s));
}

}  // namespace

double saturation_vph(RightOfWay::Side side) {
  return kSaturationVph / kTurnFactors.at(static_cast<std::size_t>(side));
}

double lane_use(double lanes) {
  if (lanes <= 2) return 1 - (1 - kUseOfTwoLanes) * std::max(0.0, lanes - 1);
  return kUseOfTwoLanes - (kUseOfTwoLanes - kUseOfThreeLanes) * std::min(1.0, lanes - 2);
}

double signal_vph(RightOfWay::Side side, double green, double against_vph) {
  if (against_vph < kTrickleVph) return green * saturation_vph(side);
  return std::max(kSneakersPerCycle * 3600 / kSignalCycleS,
                  green * vph_through(kAcrossAtASignal, against_vph / green));
}

double priority_vph(const RightOfWay::Approach& approach, RightOfWay::Side side, double against_vph) {
  if (!approach.stops && against_vph < kTrickleVph)
    return side == RightOfWay::Side::straight ? kMostOfALaneVph : saturation_vph(side);
  Gaps gaps =
      approach.minor || approach.stops ? kAtAStopSign.at(static_cast<std::size_t>(side)) : kOffTheMainRoad;
  // Drivers who give way without stopping follow each other as closely as at a roundabout.
  if (approach.minor && !approach.stops) gaps.follow_up_s = 3600 / kIntoOneLane.vph;
  return std::max(kLeastVph, vph_through(gaps, against_vph));
}

double presence_at_a_stop(double lane_vph) { return std::min(1.0, lane_vph / kOneOfFourVph); }

double all_way_stop_vph(double others_present) {
  return 1 / (1 / kAloneAtAStopVph + others_present / 3 * (1 / kOneOfFourVph - 1 / kAloneAtAStopVph));
}

double roundabout_vph(double entry_lanes, double ring_lanes, double against_vph) {
  const auto vph = [&](Entry entry) {
    return std::max(kLeastVph, entry.vph * decay(entry.decay * against_vph));
  };
  if (ring_lanes < 2) return vph(kIntoOneLane);
  return entry_lanes < 2 ? vph(kKerbLaneIntoTwo) : (vph(kKerbLaneIntoTwo) + vph(kOffsideLaneIntoTwo)) / 2;
}

}  // namespace contraflow::simulation
