// Drivers who keep to their usual way load a tree of roads, and that load can be worked out without a
// simulation. So each barrier is first tried on the tree, which takes one search.
#include <algorithm>
#include <utility>

#include "search/candidates.hpp"

namespace contraflow::search {
namespace {

using simulation::Place;
using simulation::RouteTree;

/// A barrier is tried where this share of all vehicles would pass, on their way to a road that needs that
/// share of the longest time.
constexpr double kLeastTraffic = 0.005;
constexpr double kOverloaded = 0.5;

/// So many are tried on the tree, or fewer if that would visit more places than this.
constexpr std::size_t kMostBarriers = 200;
constexpr std::size_t kMostPlacesVisited = 2'000'000;

/// The vehicles on one tree of ways.
struct TreeLoad {
  /// The first of `order` leave nobody to the others.
  TreeLoad(const RouteTree& ways, std::size_t legs, std::size_t places) : next(places) {
    std::vector<std::uint32_t> feeders(legs);
    for (Place place = 0; place < places; ++place) {
      if ((next[place] = ways.next(place)) < legs) ++feeders[next[place]];
    }
    for (Place place = 0; place < places; ++place) {
      if (place >= legs || feeders[place] == 0) order.push_back(place);
    }
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (const LegId leg = next[order[i]]; leg < legs && --feeders[leg] == 0) order.push_back(leg);
    }
  }

  std::vector<LegId> next;
  std::vector<Place> order;  ///< Each comes before its next.
};

/// What a barrier is to keep drivers from.
enum class Threat { queues, hazard };

class BarrierRanker {
 public:
  BarrierRanker(const Situation& now, Threat threat)
      : now_(now),
        threat_(threat),
        junctions_(now.streets.network()),
        streets_(now.streets),
        legs_(streets_.legs.size()),
        places_(count_places(streets_)),
        usual_(ways_round(streets_, {}), legs_, places_) {
    // What a leg has passed for each minute of work allows for its junction.
    for (LegId leg; leg < legs_; ++leg) {
      const LegRecord& record = now.run.legs[leg];
      const double per_s = streets_.legs[leg].per_s;
      minutes_each_.push_back(record.vehicles > 0 && record.busy_min > 0 ? record.busy_min / record.vehicles
                              : per_s > 0                                ? 1 / (60 * per_s)
                                                                         : 0);
    }
  }

  std::vector<Candidate> rank(std::size_t most) const {
    const Load now = load_under(now_.plan.diversions);
    const double longest = *std::max_element(now.worst_ahead.begin(), now.worst_ahead.end());
    std::vector<std::pair<double, LegId>> sites;
    for (LegId leg; leg < legs_; ++leg) {
      const NodeId node = streets_.graph.start_of(leg);
      const Road& road = streets_.graph.road_of(leg);
      if ((leg_of(leg).forward ? road.ab : road.ba).responders) continue;
      if (now.vehicles[leg] >= kLeastTraffic * now_.run.vehicles &&
          now.worst_ahead[leg] >= kOverloaded * longest && has_a_choice(node) &&
          !streets_.right_of_way.approaches[leg].inner && !road.roundabout)
        sites.emplace_back(-now.vehicles[leg] * now.worst_ahead[leg], leg);
    }
    std::sort(sites.begin(), sites.end());
    // Those with the most traffic lie in a row before one bottleneck, so the list is thinned evenly.
    const std::size_t affordable = std::clamp<std::size_t>(kMostPlacesVisited / places_, most, kMostBarriers);
    std::vector<std::pair<double, LegId>> tried;
    for (std::size_t i = 0; i < std::min(affordable, sites.size()); ++i) {
      const LegId leg = sites[sites.size() > affordable ? i * sites.size() / affordable : i].second;
      std::vector<Leg> barriers = now_.plan.diversions;
      barriers.push_back(leg_of(leg));
      if (const double cost = load_under(barriers).cost; cost < now.cost) tried.emplace_back(cost, leg);
    }
    std::sort(tried.begin(), tried.end());
    std::vector<Candidate> candidates;
    for (std::size_t i = 0; i < tried.size(); ++i) {
      // Barriers in a row do the same.
      if (i == 0 || tried[i].first > tried[i - 1].first * 1.002)
        candidates.push_back(
            {{MeasureKind::divert, {leg_of(tried[i].second)}},
             {},
             threat_ == Threat::hazard ? simulation::kAsGiven : simulation::kNeverImpatient});
    }
    return candidates;
  }

 private:
  struct Load {
    std::vector<double> vehicles;
    std::vector<double>
        worst_ahead;  ///< The most minutes that any leg from each place on is busy, or in the hazard.
    double cost = 0;  ///< The square of that, summed over the vehicles.
  };

  /// A barrier on a road's only way on would turn everyone round.
  bool has_a_choice(NodeId node) const {
    const std::vector<LegId>& arms = streets_.graph.arms_of(node);
    return (arms.size() > 2 || junctions_.can_turn_traffic(node)) &&
           std::count_if(arms.begin(), arms.end(), [&](LegId arm) { return streets_.graph.is_open(arm); }) >
               1;
  }

  Load load_under(const std::vector<Leg>& barriers) const {
    std::vector<bool> barred(legs_);
    for (const Leg leg : barriers) barred[id_of(leg)] = true;
    const TreeLoad round(ways_round(streets_, barriers), legs_, places_);
    const auto meets_one = [&](Place place) {
      return usual_.next[place] < legs_ && barred[usual_.next[place]];
    };
    const Nodes& nodes = streets_.network().nodes;
    std::vector<double> unaware(places_);
    std::vector<double> diverted(places_);
    for (NodeId id; id < nodes.size(); ++id) unaware[home_at(streets_, id)] = nodes[id].evacuees;
    Load load{std::vector<double>(places_), std::vector<double>(places_)};
    for (const Place place : usual_.order) {
      if (meets_one(place)) {
        diverted[place] = std::exchange(unaware[place], 0);
      } else if (usual_.next[place] < legs_) {
        unaware[usual_.next[place]] += unaware[place];
      }
    }
    for (const Place place : round.order) {
      if (round.next[place] < legs_) diverted[round.next[place]] += diverted[place];
      if (round.next[place] == simulation::kNoWay && diverted[place] > 0) load.cost = kNoMinute;
      load.vehicles[place] = unaware[place] + diverted[place];
    }
    const auto own_min = [&](Place place) {
      if (place >= legs_) return 0.0;
      if (threat_ == Threat::queues) return load.vehicles[place] * minutes_each_[place];
      return std::max(0.0, now_.run.min_100 - streets_.legs[place].hazard_s / 60);
    };
    std::vector<double> worst_round(places_);
    for (auto place = round.order.rbegin(); place != round.order.rend(); ++place)
      worst_round[*place] =
          std::max(own_min(*place), round.next[*place] < legs_ ? worst_round[round.next[*place]] : 0);
    for (auto place = usual_.order.rbegin(); place != usual_.order.rend(); ++place) {
      const LegId next = usual_.next[*place];
      const double worst = meets_one(*place)
                               ? worst_round[*place]
                               : std::max(own_min(*place), next < legs_ ? load.worst_ahead[next] : 0);
      load.worst_ahead[*place] = worst;
      if (*place >= legs_) load.cost += nodes[*place - legs_].evacuees * worst * worst;
    }
    return load;
  }

  const Situation& now_;
  Threat threat_;
  Junctions junctions_;
  const simulation::Streets& streets_;
  std::size_t legs_;
  std::size_t places_;
  TreeLoad usual_;
  std::vector<double> minutes_each_;
};

}  // namespace

std::vector<Candidate> diversions_to_try(const Situation& now, std::size_t most) {
  return BarrierRanker(now, Threat::queues).rank(most);
}

std::vector<Candidate> diversions_from_the_hazard(const Situation& now, std::size_t most) {
  return now.run.caught > 0 ? BarrierRanker(now, Threat::hazard).rank(most) : std::vector<Candidate>();
}

}  // namespace contraflow::search
