// Unless the agency has its own districts, they are drawn from the usual ways out, which form a forest. Each
// exit's tree starts as a district. The smallest then join their neighbours, and the largest are cut in two
// at a road. A district's ways out are those that its simulated drivers took.
#include "engine/findings.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "base/disjoint_sets.hpp"
#include "simulate/wayfinding.hpp"

namespace contraflow::solver {
namespace {

using simulation::Place;

/// Joining stops at the first number, and cutting at the second.
constexpr std::size_t kMostTrees = 30;
constexpr std::size_t kMostDistricts = 35;

/// A district is too small with less than the first share of all vehicles. It is too large with more than the
/// second share and that many vehicles.
constexpr double kLeastShare = 0.003;
constexpr double kMostShare = 1.0 / 12;
constexpr double kVillageVehicles = 500;

/// Neither part of a cut has less than this share.
constexpr double kLeastPart = 0.25;

/// A way out is told from where this share of those who took it had come together.
constexpr double kGathered = 0.25;

/// No more ways out are told than these, and but for the first none that fewer of a district took.
constexpr std::size_t kMostWaysOut = 3;
constexpr double kLeastWayOut = 0.08;

constexpr std::uint32_t kNoDistrict = UINT32_MAX;

class Partition {
 public:
  Partition(const Scenario& scenario, const Plan& plan)
      : streets_(scenario, plan.reversals), nodes_(scenario.network.nodes), next_(count_places(streets_)) {
    const simulation::RouteTree at_first = usual_ways(streets_);
    const simulation::RouteTree later = ways_round(streets_, plan.diversions);
    // Where a road closes for good, the homes behind it still have a district.
    for (Place place = 0; place < next_.size(); ++place)
      next_[place] = later.next(place) != simulation::kNoWay ? later.next(place) : at_first.next(place);
    order_places();
    for (NodeId id; id < nodes_.size(); ++id) vehicles_ += vehicles_at(id);
  }

  std::vector<District> districts() {
    join_the_smallest();
    std::vector<bool> whole(count_);
    while (count_ < kMostDistricts && cut_the_largest(whole)) whole.push_back(false);
    std::vector<District> all(count_ + 1);
    for (NodeId id; id < nodes_.size(); ++id) {
      if (vehicles_at(id) == 0) continue;
      District& district = all[std::min<std::size_t>(label_[id], count_)];
      district.homes.push_back(id);
      district.vehicles += vehicles_at(id);
    }
    std::stable_sort(all.begin(), all.end() - 1,
                     [](const District& a, const District& b) { return a.vehicles > b.vehicles; });
    all.erase(std::remove_if(all.begin(), all.end(),
                             [](const District& district) { return district.homes.empty(); }),
              all.end());
    return all;
  }

 private:
  double vehicles_at(NodeId id) const { return nodes_[id].evacuees + nodes_[id].stranded; }
  bool is_leg(Place place) const { return place < streets_.legs.size(); }
  NodeId node_of(Place place) const {
    return is_leg(place) ? streets_.graph.end_of(LegId(place)) : NodeId(place - streets_.legs.size());
  }

  /// Leaves out the places that lead to no exit.
  void order_places() {
    std::vector<std::vector<Place>> feeders(streets_.legs.size());
    for (Place place = 0; place < next_.size(); ++place) {
      if (next_[place] == simulation::kStayHere) order_.push_back(place);
      if (is_leg(next_[place])) feeders[next_[place]].push_back(place);
    }
    last_.assign(next_.size(), simulation::kNoWay);
    for (std::size_t i = 0; i < order_.size(); ++i) {
      const Place place = order_[i];
      last_[place] = is_leg(next_[place]) ? last_[next_[place]] : place;
      if (is_leg(place)) order_.insert(order_.end(), feeders[place].begin(), feeders[place].end());
    }
  }

  void join_the_smallest() {
    label_.assign(nodes_.size(), kNoDistrict);
    std::map<std::uint32_t, double> sizes;
    for (NodeId id; id < nodes_.size(); ++id) {
      const Place last = last_[home_at(streets_, id)];
      if (last != simulation::kNoWay) sizes[label_[id] = node_of(last)] += vehicles_at(id);
    }
    std::map<std::uint32_t, std::set<std::uint32_t>> neighbours;
    for (const Road& road : streets_.network().roads) {
      const std::uint32_t a = label_[road.from];
      const std::uint32_t b = label_[road.to];
      if (a == b || a == kNoDistrict || b == kNoDistrict) continue;
      neighbours[a].insert(b);
      neighbours[b].insert(a);
    }
    std::set<std::pair<double, std::uint32_t>> by_size;
    for (const auto& [label, size] : sizes) by_size.emplace(size, label);
    DisjointSets joined(nodes_.size());
    for (std::size_t trees = by_size.size();
         by_size.size() > 1 && (trees > kMostTrees || by_size.begin()->first < kLeastShare * vehicles_);) {
      const auto [size, own] = by_size.extract(by_size.begin()).value();
      std::optional<std::uint32_t> other;
      for (const std::uint32_t neighbour : neighbours[own]) {
        const std::uint32_t root = joined.root(neighbour);
        if (root != own && (!other || sizes[root] < sizes[*other])) other = root;
      }
      // An island stays by itself, unless there are too many.
      if (!other && trees <= kMostTrees) continue;
      const std::uint32_t into = other.value_or(by_size.begin()->second);
      by_size.erase({sizes[into], into});
      joined.join(own, into);
      const std::uint32_t root = joined.root(own);
      neighbours[root].merge(neighbours[root == own ? into : own]);
      by_size.emplace(sizes[root] = size + sizes[into], root);
      --trees;
    }
    std::map<std::uint32_t, std::uint32_t> numbers;
    for (std::uint32_t& label : label_) {
      if (label != kNoDistrict) label = numbers.try_emplace(joined.root(label), numbers.size()).first->second;
    }
    count_ = numbers.size();
  }

  /// The vehicles of one district that pass each place.
  std::vector<double> traffic_of(std::uint32_t label) const {
    std::vector<double> traffic(next_.size());
    for (auto place = order_.rbegin(); place != order_.rend(); ++place) {
      if (!is_leg(*place) && label_[node_of(*place)] == label) traffic[*place] = vehicles_at(node_of(*place));
      if (is_leg(next_[*place])) traffic[next_[*place]] += traffic[*place];
    }
    return traffic;
  }

  /// `whole` marks those that have no good cut.
  bool cut_the_largest(std::vector<bool>& whole) {
    std::vector<double> sizes(count_);
    for (NodeId id; id < nodes_.size(); ++id) {
      if (label_[id] != kNoDistrict && !whole[label_[id]]) sizes[label_[id]] += vehicles_at(id);
    }
    while (!sizes.empty()) {
      const auto label =
          static_cast<std::uint32_t>(std::max_element(sizes.begin(), sizes.end()) - sizes.begin());
      const double size = std::exchange(sizes[label], 0);
      if (size <= std::max(kVillageVehicles, kMostShare * vehicles_)) return false;
      const std::vector<double> traffic = traffic_of(label);
      const auto nearer_half = [&](Place a, Place b) {
        return std::abs(traffic[a] - size / 2) < std::abs(traffic[b] - size / 2);
      };
      const Place cut = *std::min_element(order_.begin(), order_.end(), nearer_half);
      whole[label] = std::min(traffic[cut], size - traffic[cut]) < kLeastPart * size;
      if (whole[label]) continue;
      std::vector<bool> behind(next_.size());
      for (const Place place : order_) {
        behind[place] = place == cut || (is_leg(next_[place]) && behind[next_[place]]);
        if (behind[place] && !is_leg(place) && label_[node_of(place)] == label)
          label_[node_of(place)] = count_;
      }
      ++count_;
      return true;
    }
    return false;
  }

  simulation::Streets streets_;
  const Nodes& nodes_;
  std::vector<LegId> next_;
  std::vector<Place> last_;   ///< The place from which each is out.
  std::vector<Place> order_;  ///< Each comes after its next.
  IdVector<NodeId, std::uint32_t> label_;
  std::size_t count_ = 0;
  double vehicles_ = 0;
};

/// The agency's own, in the order of their names, and then the homes that are in none. Empty if it has none.
std::vector<District> named_districts(const Nodes& nodes) {
  // The shorter name comes first, so that zone 9 is before zone 10.
  std::map<std::tuple<bool, std::size_t, std::string>, District> by_name;
  for (NodeId id; id < nodes.size(); ++id) {
    const Node& node = nodes[id];
    if (node.evacuees + node.stranded == 0) continue;
    const bool is_numbered = node.district.find_first_of("0123456789") != std::string::npos;
    District& district =
        by_name[{node.district.empty(), is_numbered ? node.district.size() : 0, node.district}];
    district.name = node.district.empty() ? "Other homes" : node.district;
    district.homes.push_back(id);
    district.vehicles += node.evacuees + node.stranded;
  }
  std::vector<District> all;
  if (by_name.empty() || std::get<bool>(by_name.begin()->first)) return all;
  all.reserve(by_name.size());
  for (auto& entry : by_name) all.push_back(std::move(entry.second));
  return all;
}

/// Steps of ways, each with its vehicles.
using Trails = std::vector<std::pair<std::uint32_t, double>>;

/// By the leg of each step, with the vehicles in all, the busiest first.
std::vector<std::pair<double, Trails>> by_leg(const Trails& trails, const Simulation& run) {
  std::map<LegId, std::pair<double, Trails>> groups;
  for (const auto& [step, vehicles] : trails) {
    if (step == 0) continue;
    auto& [all, own] = groups[run.steps[step].leg];
    all += vehicles;
    own.emplace_back(step, vehicles);
  }
  std::vector<std::pair<double, Trails>> sorted;
  sorted.reserve(groups.size());
  for (auto& entry : groups) sorted.push_back(std::move(entry.second));
  std::stable_sort(sorted.begin(), sorted.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  return sorted;
}

/// It goes back from the exit along the busiest of their ways, until that has thinned out or meets itself.
std::vector<Leg> way_of(Trails trails, double vehicles, const Network& network, const Simulation& run) {
  std::vector<Leg> legs;
  std::set<NodeId> seen;
  for (;;) {
    const Leg leg = leg_of(run.steps[trails.front().first].leg);
    seen.insert(end_of(network, leg));
    if (seen.count(start_of(network, leg)) > 0) break;
    legs.push_back(leg);
    for (auto& trail : trails) trail.first = run.steps[trail.first].before;
    auto earlier = by_leg(trails, run);
    if (earlier.empty() || earlier.front().first < kGathered * vehicles) break;
    trails = std::move(earlier.front().second);
  }
  return {legs.rbegin(), legs.rend()};
}

void find_ways_out(District& district, const std::vector<const Trip*>& trips, const Network& network,
                   const Simulation& run) {
  Trails trails;
  for (const Trip* trip : trips) {
    if (!trip->exit || trip->vehicles == 0) continue;
    district.exit = trip->exit;
    trails.emplace_back(trip->last_step, trip->vehicles);
  }
  for (auto& [vehicles, own] : by_leg(trails, run)) {
    const double share = vehicles / district.vehicles;
    if (district.ways_out.size() == kMostWaysOut || (!district.ways_out.empty() && share < kLeastWayOut))
      break;
    district.ways_out.push_back({way_of(std::move(own), vehicles, network, run), share});
  }
  if (!district.ways_out.empty()) district.exit = end_of(network, district.ways_out.front().legs.back());
}

}  // namespace

std::vector<District> districts_of(const Scenario& scenario, const Plan& plan, const Simulation& run) {
  std::vector<District> districts = named_districts(scenario.network.nodes);
  if (districts.empty()) districts = Partition(scenario, plan).districts();
  IdVector<NodeId, std::size_t> place_of(scenario.network.nodes.size());
  for (std::size_t i = 0; i < districts.size(); ++i) {
    for (const NodeId home : districts[i].homes) place_of[home] = i;
  }
  std::vector<std::vector<const Trip*>> trips(districts.size());
  for (const Trip& trip : run.trips) {
    District& district = districts[place_of[trip.home]];
    trips[place_of[trip.home]].push_back(&trip);
    if (trip.margin_min < 0) district.caught += trip.vehicles;
    if (trip.exit) district.margin_min = std::min(district.margin_min, trip.margin_min);
  }
  for (std::size_t i = 0; i < districts.size(); ++i) {
    find_ways_out(districts[i], trips[i], scenario.network, run);
    districts[i].min_90 = minutes_to_clear(trips[i], 0.9);
    districts[i].min_100 = minutes_to_clear(trips[i], 1);
  }
  return districts;
}

}  // namespace contraflow::solver
