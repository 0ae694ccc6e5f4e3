// How drivers choose the next road. A choice depends only on where they are, so each kind of driver is one
// table.
#pragma once

#include <vector>

#include "model/simulation.hpp"
#include "simulate/streets.hpp"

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
class RouteTree {
 public:
  explicit RouteTree(const Streets& streets);

  /// What a leg costs beyond its empty time, from the next search on.
  void set_delay(LegId leg, double seconds);

  /// From the next search on, no way takes it.
  void bar(LegId leg);

  /// A closed leg costs the wait for it.
  void search(double now_s, const IdVector<NodeId, double>& room);

  LegId next(Place place) const {
    return faces_away(place, next_[place]) ? facing_away(LegId(place)).next : next_[place];
  }

  /// The same as next() unless the driver faces away from it, and quicker.
  LegId next_at_node(Place place) const { return next_[place]; }
  static bool faces_away(Place place, LegId next) { return next == opposite_of(LegId(place)); }

  /// No more than seconds(), and quicker.
  double at_least_s(Place place) const { return labels_[streets_.state_at(place)].seconds; }
  double cost_s(LegId leg) const { return cost_s_[leg]; }
  double seconds(Place place) const { return label_at(place).seconds; }

  /// When a lone driver who sets off then is out. seconds() would count the wait once for each closed leg.
  double arrival_s(Place place, double start_s) const;

  std::size_t searched() const { return searched_; }

  /// The legs on the way out.
  std::uint32_t hops(Place place) const { return label_at(place).hops; }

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

  /// A leg that closes or narrows.
  struct Closing {
    LegId leg;
    double delay_s = 0;
  };

  Label label_at(Place place) const {
    return faces_away(place, next_[place]) ? facing_away(LegId(place)) : labels_[streets_.state_at(place)];
  }
  Label facing_away(LegId leg) const;
  void file(std::uint32_t state);
  void offer_link(Streets::Link link, const Label& beyond);

  /// Returns the farthest seconds. A leg that faces away from the quickest way helps only to get round a ban,
  /// and its time rests on farther states. So it only lists those.
  double spread(std::vector<Streets::Link>& round_bans);

  const Streets& streets_;
  std::vector<Label> labels_;  ///< Of the streets' states.
  std::vector<LegId> next_;    ///< Of each place, as its state has it.
  PerLeg<double> cost_s_;
  std::vector<Closing> closing_;
  std::vector<Entry> entries_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> buckets_;  ///< The first and last entry of each.
  std::uint32_t buckets_in_use_ = 0;
  std::size_t searched_ = 0;
  double buckets_per_s_ = 1;
};

/// The vehicles that each node can take: all of them at an exit without a limit, and none where there is no
/// exit.
IdVector<NodeId, double> room_at_exits(const Network& network);

/// The usual ways at the order to leave.
RouteTree usual_ways(const Streets& streets);

/// The same for those who know of these barriers, once they stand.
RouteTree ways_round(const Streets& streets, const std::vector<Leg>& diversions);

}  // namespace contraflow::simulation
