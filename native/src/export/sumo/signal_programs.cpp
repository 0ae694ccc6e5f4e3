#include <algorithm>
#include <cmath>

#include "export/sumo/network.hpp"

namespace contraflow::sumo {
namespace {

/// Of the time that is lost to a phase, this much is amber, and the rest red for all.
constexpr double kAmberS = 3;
constexpr double kLeastGreenS = 5;

}  // namespace

SignalPrograms::SignalPrograms(const Stage& stage)
    : graph_(stage.graph),
      rights_(stage.right_of_way),
      groups_(stage.lane_groups),
      vehicles_(graph_.movements.size()) {
  for (const Turn& turn : stage.run.turns)
    vehicles_[graph_.turn_between(id_of(turn.in), id_of(turn.out)).value()] = turn.vehicles;
  std::vector<bool> staffed(rights_.intersections.size());
  for (const NodeId node : stage.plan.officers) {
    if (rights_.place_of[node] != RightOfWay::kNoPlace) staffed[rights_.place_of[node]] = true;
  }
  for (std::size_t i = 0; i < staffed.size(); ++i) {
    const RightOfWay::Intersection& intersection = rights_.intersections[i];
    if (!staffed[i] && rights_.rules[intersection.nodes.front()] != RightOfWay::Rule::signal) continue;
    std::vector<Phase> phases = staffed[i] ? officers_phases(intersection) : std::vector<Phase>();
    if (phases.empty()) phases = everyday_phases(intersection);
    for (const LegId approach : intersection.approaches) phases_.emplace(graph_.end_of(approach), phases);
  }
}

std::vector<SignalPrograms::Phase> SignalPrograms::everyday_phases(
    const RightOfWay::Intersection& intersection) const {
  std::vector<Phase> phases;
  phases.reserve(intersection.green_s.size());
  for (const double green_s : intersection.green_s) phases.push_back({{}, green_s});
  for (const LegId leg : intersection.approaches)
    phases[rights_.approaches[leg].phase].approaches.push_back(leg);
  return phases;
}

double SignalPrograms::green_needed_by(LegId approach) const {
  double per_lane = 0;
  for (const TurnId turn : graph_.turns_from(approach))
    per_lane += vehicles_[turn] /
                std::max(1.0, std::min(groups_[turn].width(), graph_.ways[graph_.movements[turn].out].lanes));
  return per_lane;
}

bool SignalPrograms::streams_meet(LegId a, LegId b) const {
  if (graph_.end_of(a) != graph_.end_of(b)) return false;
  const TurnId first = graph_.turns_at(graph_.end_of(a)).first;
  for (const TurnId own : graph_.turns_from(a)) {
    for (const TurnId other : graph_.turns_from(b)) {
      if (vehicles_[own] > 0 && vehicles_[other] > 0 &&
          ((rights_.conflicts[own].meets >> (other - first)) & 1U) != 0)
        return true;
    }
  }
  return false;
}

// Approaches get green in proportion to their traffic, and a little even without any, since SUMO's drivers
// may come that way. Those of one axis share it unless their streams meet.
std::vector<SignalPrograms::Phase> SignalPrograms::officers_phases(
    const RightOfWay::Intersection& intersection) const {
  std::vector<Phase> phases;
  for (const LegId leg : intersection.approaches) {
    const auto excludes = [&](LegId other) {
      return rights_.approaches[other].phase != rights_.approaches[leg].phase || streams_meet(leg, other);
    };
    auto phase = std::find_if(phases.begin(), phases.end(), [&](const Phase& known) {
      return std::none_of(known.approaches.begin(), known.approaches.end(), excludes);
    });
    if (phase == phases.end()) phase = phases.emplace(phase);
    phase->approaches.push_back(leg);
    phase->green_s = std::max(phase->green_s, green_needed_by(leg));
  }
  double all = 0;
  for (const Phase& phase : phases) all += phase.green_s;
  if (all == 0) return {};
  const double usable_s = kOfficerCycleS - kLostPerPhaseS * static_cast<double>(phases.size());
  for (Phase& phase : phases) phase.green_s = std::max(kLeastGreenS, usable_s * phase.green_s / all);
  return phases;
}

Xml SignalPrograms::program_of(NodeId node, const std::string& id, const std::vector<TurnId>& turns) const {
  const std::vector<Phase>& phases = phases_.at(node);
  const TurnId first = graph_.turns_at(node).first;
  Xml program("tlLogic", {{"id", id}, {"type", "static"}, {"programID", 0}, {"offset", 0}});
  for (const Phase& phase : phases) {
    const auto has_green = [&](TurnId turn) {
      return std::count(phase.approaches.begin(), phase.approaches.end(), graph_.movements[turn].in) > 0;
    };
    // A movement with green yields to conflicting movements with green that turn less sharply. One that
    // starts inside the intersection yields to all of them.
    const auto light_of = [&](TurnId turn, char if_green) {
      const bool inner = rights_.approaches[graph_.movements[turn].in].inner;
      if (!inner && !has_green(turn)) return 'r';
      if (!inner && if_green != 'G') return if_green;
      const auto goes_first = [&](TurnId other) {
        return ((rights_.conflicts[turn].meets >> (other - first)) & 1U) != 0 && has_green(other) &&
               (inner || rights_.conflicts[turn].side > rights_.conflicts[other].side);
      };
      return if_green == 'G' && std::any_of(turns.begin(), turns.end(), goes_first) ? 'g' : 'G';
    };
    const auto add = [&](double seconds, char if_green) {
      std::string state;
      for (const TurnId turn : turns) state += light_of(turn, if_green);
      program.add(Xml("phase", {{"duration", std::lrint(std::max(1.0, seconds))}, {"state", state}}));
    };
    add(phase.green_s, 'G');
    // A single phase gives the rest of the cycle to side roads that are left out.
    const double lost_s = phases.size() > 1 ? kLostPerPhaseS : kSignalCycleS - phase.green_s;
    if (lost_s < kLostPerPhaseS) break;
    add(kAmberS, 'y');
    add(lost_s - kAmberS, 'r');
  }
  return program;
}

}  // namespace contraflow::sumo
