// How drivers choose the next road. A choice depends only on where they are, so each kind of driver is one
// table.
#pragma once

#include <vector>

#include "model/simulation.hpp"
#include "solve/simulate/streets.hpp"

namespace contraflow::simulation {

/// Where vehicles wait: first every leg, and then the homes at every node.
using Place = std::uint32_t;

inline Place home_at(const Streets& streets, NodeId node) {
  return static_cast<Place>(streets.legs.size() + node);
}
inline std::size_t count_places(const Streets& streets) {
  return streets.legs.size() + streets.network().nodes.size();
}

// Besides the legs, a driver has these choices.
constexpr LegId kStayHere{UINT32_MAX - 1};
constexpr LegId kNoWay{UINT32_MAX};

/// The quickest way from every place to an exit that has room.
class QuickestWays {
 public:
  explicit QuickestWays(const Streets& streets);

  /// What a leg costs beyond its empty time, from the next search on.
  void set_delay(LegId leg, double seconds) { cost_s_[leg] = streets_.legs[leg].cost_s + seconds; }

  /// A closed leg costs the wait for it.
  void search(double now_s, const IdVector<NodeId, double>& room);

  LegId next(Place place) const { return label_at(place).next; }
  double seconds(Place place) const { return label_at(place).seconds; }

  /// The legs on the way out.
  std::uint32_t hops(Place place) const { return label_at(place).hops; }

  /// The nodes that have a way out, by the legs on it.
  std::vector<NodeId> farthest_first() const;

 private:
  struct Label {
    double seconds = kNoSecond;
    LegId next = kNoWay;
    std::uint32_t hops = 0;
  };

  /// A state that waits in a bucket.
  struct Entry {
    double seconds;
    std::uint32_t state;
    std::uint32_t next;
  };

  Label label_at(Place place) const {
    if (place >= cost_s_.size()) return labels_[place - cost_s_.size()];
    const Label& label = labels_[streets_.state_after(LegId(place))];
    return label.next == opposite_of(LegId(place)) ? facing_away(LegId(place)) : label;
  }
  Label facing_away(LegId leg) const;
  double cost_of(LegId leg) const {
    return wait_s_.empty() ? cost_s_[leg] : cost_s_[leg] + wait_s_[streets_.legs[leg].closed];
  }
  void offer(std::uint32_t state, const Label& label);
  void offer_link(Streets::Link link, const Label& beyond);

  /// Returns the farthest seconds. A leg that faces away from the quickest way helps only to get round a ban,
  /// and its time rests on farther states. So it only lists those.
  double spread(std::vector<Streets::Link>& round_bans);

  const Streets& streets_;
  std::vector<Label> labels_;  ///< Of the streets' states.
  PerLeg<double> cost_s_;
  std::vector<double> wait_s_;  ///< For each of the streets' entries. It is empty where nothing closes.
  std::vector<Entry> entries_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> buckets_;  ///< The first and last entry of each.
  double buckets_per_s_ = 1;
};

/// The vehicles that each node can take: all of them at an exit without a limit, and none where there is no
/// exit.
IdVector<NodeId, double> room_at_exits(const Network& network);

/// The usual ways at the order to leave.
QuickestWays usual_ways(const Streets& streets);

/// Directions, as a driver at each place reads them.
class Guide {
 public:
  struct Branch {
    LegId to;
    double share = 0;
    double sent = 0;
  };

  /// Rows that would break a ban, or lead into a road that is not open, are left out.
  Guide(const Streets& streets, const Directions& directions);

  Span<Branch> at(Place place) {
    return {branches_.data() + first_[place], branches_.data() + first_[place + 1]};
  }
  Span<const Branch> at(Place place) const {
    return {branches_.data() + first_[place], branches_.data() + first_[place + 1]};
  }

 private:
  std::vector<std::uint32_t> first_;
  std::vector<Branch> branches_;
};

}  // namespace contraflow::simulation
