// How fast a junction lets a stream through. Phases and gaps are not played out one by one: each stream gets
// the capacity that the usual formula gives against the traffic of the last minute or two.
#pragma once

#include <vector>

#include "model/simulation.hpp"
#include "solve/simulate/streets.hpp"

namespace contraflow::simulation {

class JunctionFlow {
 public:
  /// Seconds between the vehicles of a stream.
  struct Headways {
    double actual = 0;
    double unaided = 0;  ///< If no officer were there.
  };

  JunctionFlow(const Streets& streets, const Trial& trial);

  /// The mean wait for green at the end of a leg, where there is a signal or an officer.
  double red_wait_s(LegId leg) const;

  /// Counts vehicles that take a turn.
  Headways pass(TurnId turn, double vehicles, double now_s);

  /// Those that were taken.
  std::vector<Turn> turns() const;

 private:
  static constexpr std::uint32_t kNoIntersection = UINT32_MAX;

  /// A turn that has been taken.
  struct Count {
    double in_window = 0;
    double in_last_window = 0;
    double window = 0;
    double vehicles = 0;
    double first_s = 0;
    double last_s = 0;
    double lanes = 1;
    Headways alone;  ///< While no other approach has traffic.
    LegId in;
    std::uint32_t intersection = kNoIntersection;
  };

  /// When an intersection last had traffic: from this leg, and from any other.
  struct Recent {
    LegId in;
    double own_s = -kNoSecond;
    double other_s = -kNoSecond;
  };

  bool has_officer(NodeId node) const;
  Count& count_of(TurnId turn, double now_s);
  Headways headways_of(TurnId turn, double now_s) const;
  double vph_of(TurnId turn, double now_s) const;
  double lanes_of(TurnId turn) const { return counts_[count_at_[turn]].lanes; }
  double vph_among(NodeId node, std::uint64_t mask, double now_s) const;

  /// The share of an hour of green that a leg's traffic has needed lately.
  double green_needed_by(LegId leg, double now_s) const;

  // Each gives vehicles an hour, for one lane.
  double unaided_vph(NodeId node, TurnId turn, double now_s) const;
  double all_way_stop_vph(NodeId node, LegId own, double now_s) const;
  double officer_vph(NodeId node, TurnId turn, double now_s) const;

  const Streets& streets_;
  const TurnGraph& graph_;
  const RightOfWay& rights_;
  double window_s_;
  std::vector<bool> staffed_;   ///< Per intersection.
  std::vector<Recent> recent_;  ///< Per intersection.
  std::vector<Count> counts_;   ///< The first is that of every turn that nobody has taken.
  IdVector<TurnId, std::uint32_t> count_at_;
  IdVector<NodeId, std::uint64_t> taken_;  ///< A mask of the turns that anyone has taken.
};

}  // namespace contraflow::simulation
