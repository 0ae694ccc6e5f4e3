#include "prepare/turns/twin_roads.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/dijkstra.hpp"
#include "model/turn_graph.hpp"
#include "prepare/turns/bans.hpp"

namespace contraflow::io {
namespace {

/// A road this short crosses a median.
constexpr double kLongestBayM = 50;

/// Some drivers reroute, so each twin counts on as many vehicles as could reach it in a minute.
constexpr double kLeastDemandHours = 1.0 / 60;

/// No twin has less of its road, so that it stays open.
constexpr double kLeastShare = 0.01;

Way& way_along(Network& network, Leg leg) {
  return leg.forward ? network.roads[leg.road].ab : network.roads[leg.road].ba;
}

class TwinRoads {
 public:
  explicit TwinRoads(Network& network) : network_(network), bans_(network) {
    for (NodeId node; node < network.nodes.size(); ++node) {
      std::map<Leg, std::vector<Leg>> by_first;
      const std::vector<Leg>& arms = bans_.leaving(node);
      for (const Leg arm : arms) {
        const auto first =
            std::find_if(arms.begin(), arms.end(), [&](Leg other) { return are_twins(arm, other); });
        if (first != arms.end() && bans_.is_open(arm)) by_first[*first].push_back(arm);
      }
      for (const auto& [first, legs] : by_first) {
        if (legs.size() < 2 ||
            std::all_of(legs.begin() + 1, legs.end(), [&](Leg leg) { return is_bay(leg); }))
          continue;
        groups_.push_back(legs);
        members_.insert(legs.begin(), legs.end());
      }
    }
  }

  /// A reversal of the road alone would send its twin's traffic against it.
  void divide() {
    for (const std::vector<Leg>& legs : groups_) {
      for (const Leg leg : legs) {
        Way& way = way_along(network_, leg);
        way.lanes /= static_cast<double>(legs.size());
        way.capacity_vph /= static_cast<double>(legs.size());
        network_.roads[leg.road].reversible = false;
      }
    }
  }

  void fit() {
    if (groups_.empty()) return;
    const PerLeg<double> vehicles = quickest_flows();
    for (const std::vector<Leg>& legs : groups_) apportion(legs, vehicles);
  }

 private:
  bool are_twins(Leg a, Leg b) const {
    const Road& one = network_.roads[a.road];
    const Road& other = network_.roads[b.road];
    return a.forward == b.forward && end_of(network_, a) == end_of(network_, b) && !one.source_id.empty() &&
           one.source_id == other.source_id && one.length_m == other.length_m &&
           (a == b || bans_.is_banned(a, b.back()));
  }

  /// Whether it is a short link into which its traffic turns off a road that goes on.
  bool is_bay(Leg leg) const {
    const std::vector<Leg> entries = bans_.before(leg);
    return network_.roads[leg.road].length_m <= kLongestBayM &&
           std::all_of(entries.begin(), entries.end(), [&](Leg in) { return bans_.after(in).size() > 1; });
  }

  PerLeg<double> quickest_flows() const {
    using Search = Dijkstra<LegId, double, LegId>;
    PerLeg<double> vehicles(2 * network_.roads.size());
    Search search(vehicles.size());
    const auto seconds = [&](Leg leg) { return way_along(network_, leg).time_s; };
    for (LegId id; id < vehicles.size(); ++id) {
      if (bans_.is_open(leg_of(id)) && network_.nodes[end_of(network_, leg_of(id))].exit)
        search.offer(id, seconds(leg_of(id)));
    }
    std::vector<LegId> nearest_first;
    std::vector<bool> left(network_.nodes.size());
    for (LegId id; search.next(id);) {
      nearest_first.push_back(id);
      const NodeId home = start_of(network_, leg_of(id));
      if (!left[home] && !network_.nodes[home].exit) vehicles[id] = network_.nodes[home].evacuees;
      left[home] = true;
      for (const Leg in : bans_.before(leg_of(id)))
        search.offer(id_of(in), search.distance(id) + seconds(in), id);
    }
    for (auto id = nearest_first.rbegin(); id != nearest_first.rend(); ++id) {
      if (search.via(*id) != Search::kNoVia) vehicles[search.via(*id)] += vehicles[*id];
    }
    return vehicles;
  }

  /// The most that the roads before and after a twin let it carry, as a share of the whole road.
  double usable_share(Leg leg, double whole_vph) const {
    double share = 1;
    for (const std::vector<Leg>& others : {bans_.before(leg), bans_.after(leg)}) {
      double vph = 0;
      for (const Leg other : others) vph += members_.count(other) > 0 ? whole_vph : bans_.capacity_of(other);
      share = std::min(share, vph / whole_vph);
    }
    return std::max(kLeastShare, share);
  }

  /// In proportion to their traffic, except that what one cannot use goes to the others.
  void apportion(const std::vector<Leg>& legs, const PerLeg<double>& vehicles) {
    struct Claim {
      Leg leg;
      double usable;
      double demand;
    };
    Way whole;
    for (const Leg leg : legs) {
      whole.lanes += way_along(network_, leg).lanes;
      whole.capacity_vph += bans_.capacity_of(leg);
    }
    std::vector<Claim> claims;
    double usable = 0;
    double demand = 0;
    for (const Leg leg : legs) {
      const double own = usable_share(leg, whole.capacity_vph);
      claims.push_back({leg, own, vehicles[id_of(leg)] + kLeastDemandHours * own * whole.capacity_vph});
      usable += own;
      demand += claims.back().demand;
    }
    std::stable_sort(claims.begin(), claims.end(), [](const Claim& a, const Claim& b) {
      return a.demand / a.usable > b.demand / b.usable;
    });
    double rest = 1;
    auto waiting = static_cast<double>(claims.size());
    for (const Claim& claim : claims) {
      const double share = std::min({claim.usable / std::min(1.0, usable), rest * claim.demand / demand,
                                     rest - kLeastShare * --waiting});
      way_along(network_, claim.leg).lanes = share * whole.lanes;
      way_along(network_, claim.leg).capacity_vph = std::max(kMinCapacityVph, share * whole.capacity_vph);
      rest -= share;
      demand -= claim.demand;
    }
  }

  Network& network_;
  BanList bans_;
  std::vector<std::vector<Leg>> groups_;  ///< Each road that shares its lanes, and then its twins.
  std::set<Leg> members_;
};

}  // namespace

void divide_among_twins(Network& network) {
  TwinRoads twins(network);
  twins.divide();
  twins.fit();
}

void fit_twins_to_traffic(Network& network) {
  if (!network.banned_turns.empty()) TwinRoads(network).fit();
}

}  // namespace contraflow::io
