#include "solve/simulate/junction_flow.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace contraflow::simulation {
namespace {

using Rule = RightOfWay::Rule;
using Side = RightOfWay::Side;

// These are second-hand, from the Highway Capacity Manual.

/// The gap that a driver waits for, and the time between drivers who take the same gap.
struct Gaps {
  double critical_s;
  double follow_up_s;
};
constexpr std::array<Gaps, 3> kAtAStopSign{{{6.2, 3.3}, {6.5, 4.0}, {7.1, 3.5}}};  // By Side.
constexpr Gaps kOffTheMainRoad{4.1, 2.2};

/// A roundabout's entry passes so many, and fewer by that rate for each vehicle an hour that circulates.
/// Where drivers give way without stopping, they follow each other as closely as there.
constexpr double kRoundaboutVph = 1380;
constexpr double kRoundaboutDecay = 0.00102;

/// An all-way stop passes so many from one approach alone, and so many from each of four.
constexpr double kAloneAtAStopVph = 920;
constexpr double kOneOfFourVph = 375;

/// So many force their way in, or are let in, however heavy the other stream.
constexpr double kLeastVph = 60;

/// Nobody slows down for so few, and no officer gives them a phase in every cycle.
constexpr double kTrickleVph = 30;

/// Traffic is counted over a minute, or over as long as that many packets take through a busy lane.
constexpr double kLeastWindowS = 60;
constexpr double kWindowPackets = 4;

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
  return std::max(kLeastVph,
                  against_vph * decay(per_s * gaps.critical_s) / (1 - decay(per_s * gaps.follow_up_s)));
}

}  // namespace

JunctionFlow::JunctionFlow(const Streets& streets, const Trial& trial)
    : streets_(streets),
      graph_(streets.graph),
      rights_(streets.right_of_way),
      window_s_(std::max(kLeastWindowS, kWindowPackets * trial.packet * 3600 / kSaturationVph)),
      staffed_(rights_.intersections.size()),
      recent_(staffed_.size()),
      counts_(1),
      count_at_(graph_.movements.size()),
      taken_(rights_.rules.size()) {
  for (const NodeId node : trial.officers) {
    if (rights_.rules[node] != Rule::free) staffed_[rights_.place_of[node]] = true;
  }
}

bool JunctionFlow::has_officer(NodeId node) const {
  return rights_.rules[node] != Rule::free && staffed_[rights_.place_of[node]];
}

// An officer is no better than a signal here either.
double JunctionFlow::red_wait_s(LegId leg) const {
  const NodeId node = graph_.end_of(leg);
  const int phase = rights_.approaches[leg].phase;
  if (phase < 0 || (rights_.rules[node] != Rule::signal && !has_officer(node))) return 0;
  const double red_s = kSignalCycleS - rights_.intersection_at(node)->green_s[phase];
  return red_s * red_s / (2 * kSignalCycleS);
}

JunctionFlow::Count& JunctionFlow::count_of(TurnId turn, double now_s) {
  if (count_at_[turn] != 0) return counts_[count_at_[turn]];
  count_at_[turn] = counts_.size();
  Count& count = counts_.emplace_back();
  const auto [in, out] = graph_.movements[turn];
  const NodeId node = graph_.end_of(in);
  count.in = in;
  count.lanes = std::min(streets_.legs[in].lanes, streets_.legs[out].lanes);
  if (rights_.rules[node] == Rule::free) return count;
  count.intersection = rights_.place_of[node];
  taken_[node] |= std::uint64_t{1} << (turn - graph_.turns_at(node).first);
  count.alone = headways_of(turn, now_s + 3 * window_s_);  // By then all traffic is forgotten.
  return count;
}

JunctionFlow::Headways JunctionFlow::headways_of(TurnId turn, double now_s) const {
  const NodeId node = graph_.end_of(graph_.movements[turn].in);
  const double lane_seconds = 3600 / (lanes_of(turn) * graph_.scenario().capacity_factor);
  const double unaided = lane_seconds / unaided_vph(node, turn, now_s);
  return {has_officer(node) ? lane_seconds / officer_vph(node, turn, now_s) : unaided, unaided};
}

JunctionFlow::Headways JunctionFlow::pass(TurnId turn, double vehicles, double now_s) {
  Count& count = count_of(turn, now_s);
  if (count.vehicles == 0) count.first_s = now_s;
  count.vehicles += vehicles;
  count.last_s = now_s;
  if (count.intersection == kNoIntersection) return {};

  if (now_s >= (count.window + 1) * window_s_) {
    const double window = std::floor(now_s / window_s_);
    count.in_last_window = window == count.window + 1 ? count.in_window : 0;
    count.in_window = 0;
    count.window = window;
  }
  count.in_window += vehicles;
  Recent& recent = recent_[count.intersection];
  recent = {count.in, now_s, recent.in == count.in ? recent.other_s : recent.own_s};
  return now_s - recent.other_s >= 2 * window_s_ ? count.alone : headways_of(turn, now_s);
}

std::vector<Turn> JunctionFlow::turns() const {
  std::vector<Turn> turns;
  turns.reserve(counts_.size());
  for (TurnId turn; turn < count_at_.size(); ++turn) {
    const Count& count = counts_[count_at_[turn]];
    const auto [in, out] = graph_.movements[turn];
    if (count.vehicles > 0)
      turns.push_back({leg_of(in), leg_of(out), count.vehicles, count.first_s / 60, count.last_s / 60});
  }
  return turns;
}

double JunctionFlow::vph_of(TurnId turn, double now_s) const {
  const Count& count = counts_[count_at_[turn]];
  const double elapsed_s = now_s - count.window * window_s_;
  if (elapsed_s >= 2 * window_s_) return 0;
  if (elapsed_s >= window_s_) return 3600 * count.in_window / elapsed_s;
  return 3600 * (count.in_window + count.in_last_window) / (elapsed_s + window_s_);
}

double JunctionFlow::vph_among(NodeId node, std::uint64_t mask, double now_s) const {
  double vph = 0;
  mask &= taken_[node];
  for (TurnId turn = graph_.turns_at(node).first; mask != 0; ++turn, mask >>= 1U) {
    if ((mask & 1U) != 0) vph += vph_of(turn, now_s);
  }
  return vph;
}

double JunctionFlow::green_needed_by(LegId leg, double now_s) const {
  double lane_vph = 0;
  for (const TurnId turn : graph_.turns_from(leg)) {
    if (count_at_[turn] != 0) lane_vph += vph_of(turn, now_s) / lanes_of(turn);
  }
  return lane_vph / (kSaturationVph * graph_.scenario().capacity_factor);
}

double JunctionFlow::unaided_vph(NodeId node, TurnId turn, double now_s) const {
  const LegId in = graph_.movements[turn].in;
  const RightOfWay::Approach& approach = rights_.approaches[in];
  const RightOfWay::Conflicts& conflicts = rights_.conflicts[turn];
  const Rule rule = rights_.rules[node];
  if (rule == Rule::all_way_stop) return all_way_stop_vph(node, in, now_s);
  const double against = vph_among(node, conflicts.gives_way_to, now_s);
  if (rule == Rule::signal) {
    if (approach.phase < 0) return kNoSecond;
    const double green = rights_.intersection_at(node)->green_s[approach.phase] / kSignalCycleS;
    return against < kTrickleVph ? green * kSaturationVph
                                 : std::max(kLeastVph, green * vph_through(kOffTheMainRoad, against / green));
  }
  if (rule == Rule::roundabout)
    return approach.minor
               ? std::max(kLeastVph, kRoundaboutVph * decay(kRoundaboutDecay * against / lanes_of(turn)))
               : kNoSecond;
  const Gaps gaps = kAtAStopSign.at(static_cast<std::size_t>(conflicts.side));
  if (approach.stops) return vph_through(gaps, against);
  if (against < kTrickleVph) return kNoSecond;
  return vph_through(approach.minor ? Gaps{gaps.critical_s, 3600 / kRoundaboutVph} : kOffTheMainRoad,
                     against);
}

// Each other approach adds to the headway, in full once it has as much traffic as one of four gets through.
double JunctionFlow::all_way_stop_vph(NodeId node, LegId own, double now_s) const {
  double busy = 0;
  for (const LegId arm : graph_.arms_of(node)) {
    const LegId other = opposite_of(arm);
    if (other != own) busy += std::min(1.0, green_needed_by(other, now_s) * kSaturationVph / kOneOfFourVph);
  }
  return 1 / (1 / kAloneAtAStopVph + busy / 3 * (1 / kOneOfFourVph - 1 / kAloneAtAStopVph));
}

// A stream gets the green that the others do not need, and an equal share at least.
double JunctionFlow::officer_vph(NodeId node, TurnId turn, double now_s) const {
  const LegId in = graph_.movements[turn].in;
  const int own = rights_.approaches[in].phase;
  if (own < 0) return kNoSecond;
  // No more than four axes lie 45 degrees apart.
  std::array<double, 4> needed{};
  const std::uint64_t met = rights_.conflicts[turn].meets & taken_[node];
  const auto meets = [&](LegId other) {
    const IdRange<TurnId> turns = graph_.turns_from(other);
    return graph_.end_of(other) == node && turns.size() > 0 &&
           ((met >> (turns.first - graph_.turns_at(node).first)) &
            ((std::uint64_t{1} << turns.size()) - 1)) != 0;
  };
  for (const LegId other : rights_.intersection_at(node)->approaches) {
    const int phase = rights_.approaches[other].phase;
    if (other == in || (phase == own && !meets(other))) continue;
    double& most = needed.at(std::min<std::size_t>(phase, needed.size() - 1));
    most = std::max(most, green_needed_by(other, now_s));
  }
  double others = 0;
  double taken = 0;
  for (const double share : needed) {
    others += std::min(1.0, share * kSaturationVph / kTrickleVph);
    taken += share;
  }
  const double usable = 1 - (others + std::min(1.0, others)) * kLostPerPhaseS / kOfficerCycleS;
  return kSaturationVph * std::max(usable - taken, usable / (1 + others));
}

}  // namespace contraflow::simulation
