#pragma once

#include <vector>

#include "model/right_of_way.hpp"

namespace contraflow::simulation {

/// A second that never comes.
constexpr double kNoSecond = kNoMinute;

/// Homes get into a full road as a residential street would.
constexpr double kHomesPerS = 600.0 / 3600;

template <typename Item>
struct Span {
  Item* first;
  Item* last;

  Item* begin() const { return first; }
  Item* end() const { return last; }
  std::size_t size() const { return last - first; }
};

/// The share of its capacity that a leg has, as time goes by.
class CapacityTimeline {
 public:
  CapacityTimeline() = default;

  /// Each closure starts `early_s` before its time. Until `setup_s` the leg has only `own_share` besides.
  CapacityTimeline(const std::vector<Closure>& closures, double early_s, double own_share, double setup_s);

  double share_at(double second) const;

  /// The first moment from then on at which it has any.
  double open_from(double second) const;

  /// When work that starts then is done, if it would take that long at the full capacity.
  double done_at(double second, double work_s) const;

  /// Adds the moments at which it shuts or opens.
  void add_changes(std::vector<double>& seconds) const;

 private:
  struct Step {
    double until_s;
    double share;
  };

  std::vector<Step> steps_{{kNoSecond, 1}};
};

/// What all simulations of one plan share. The scenario must outlive it.
struct Streets {
  struct Street {
    double drive_s = 0;
    double per_s = 0;  ///< Its capacity.
    double lanes = 0;
    double lanes_at_first = 0;  ///< Until the plan is set up.
    double room = 0;            ///< For vehicles in a queue.
    /// What a driver who looks for the quickest way takes it to cost, if it is empty.
    double cost_s = 0;
    double hazard_s = kNoSecond;
    LegId last_before_junction{};  ///< Itself, unless the data has cut the road in pieces.
    std::uint32_t closed = 0;      ///< Its place in `entries` and `surfaces`. The first is always open.
  };

  /// A way into a leg.
  struct Feeder {
    LegId in;
    TurnId turn;
  };

  /// A driver who is in the state `from` may take this leg.
  struct Link {
    LegId leg;
    std::uint32_t from;
    bool turns_round = false;
    bool from_dead_end = false;  ///< Nobody else comes by that state.
  };

  Streets(const Scenario& scenario, const Reversals& plan);

  const Network& network() const { return graph.network(); }

  /// For a driver about to enter it. Nobody does who would be on it when it closes.
  const CapacityTimeline& entry_of(LegId leg) const { return entries[legs[leg].closed]; }

  /// For those who are on it.
  const CapacityTimeline& surface_of(LegId leg) const { return surfaces[legs[leg].closed]; }

  Span<const Feeder> feeders_of(LegId leg) const {
    return {feeders_.data() + first_feeder_[leg], feeders_.data() + first_feeder_[leg + 1]};
  }

  /// What a driver may do next depends on the *state* that they are in. Each node is one, from which any leg
  /// may be taken. Where a node has a ban, each leg into it is a further state.
  std::size_t count_states() const { return first_link_.size() - 1; }
  std::uint32_t state_after(LegId leg) const { return states_[leg]; }
  std::uint32_t state_at(std::uint32_t place) const { return states_[place]; }
  Span<const Link> links_into(std::uint32_t state) const {
    return {links_.data() + first_link_[state], links_.data() + first_link_[state + 1]};
  }

  TurnGraph graph;
  RightOfWay right_of_way;
  IdVector<TurnId, LaneGroup> lane_groups;
  double setup_s;
  PerLeg<Street> legs;
  std::vector<CapacityTimeline> entries;
  std::vector<CapacityTimeline> surfaces;
  std::vector<double> changes_s;  ///< When drivers learn that roads have shut or opened, in order.

 private:
  void link_states();

  std::vector<Feeder> feeders_;
  std::vector<std::uint32_t> first_feeder_;
  std::vector<std::uint32_t> states_;  ///< Of each leg, and then of the homes at each node.
  std::vector<Link> links_;
  std::vector<std::uint32_t> first_link_;
};

}  // namespace contraflow::simulation
