#include "best_case/turn_search.hpp"

#include <algorithm>
#include <map>
#include <queue>

#include "best_case/graph/units.hpp"

namespace contraflow::solver {
namespace {

using TurnKey = std::pair<std::int64_t, std::int64_t>;

TurnKey key_of(Leg from, Leg to) { return {number_of(from), number_of(to)}; }

bool shuts_for_good(const Road& road) {
  return std::any_of(road.closures.begin(), road.closures.end(), [](const Closure& closure) {
    return closure.factor == 0 && closure.end_min == Closure::kForGood;
  });
}

/// `prices` has each banned turn: 1 if it may be lifted, and 0 once it is.
void lift_on_ways_out(const Network& network, bool in_the_end, std::map<TurnKey, double>& prices) {
  const Junctions junctions(network);
  const auto leg_cost = [&](Leg leg) {
    const Road& road = network.roads[leg.road];
    const bool open =
        (leg.forward ? road.ab : road.ba).capacity_vph > 0 && !(in_the_end && shuts_for_good(road));
    return open ? 0 : kForever;
  };
  const auto turn_cost = [&](Leg from, Leg to) {
    const auto ban = prices.find(key_of(from, to));
    return ban == prices.end() ? 0 : ban->second;
  };
  const TurnSearch search(network, junctions, leg_cost, turn_cost);
  for (NodeId home; home < network.nodes.size(); ++home) {
    const std::vector<Leg>& legs = junctions.leaving(home);
    if (network.nodes[home].evacuees == 0 || network.nodes[home].exit || legs.empty()) continue;
    Leg leg = *std::min_element(legs.begin(), legs.end(),
                                [&](Leg a, Leg b) { return search.cost_from(a) < search.cost_from(b); });
    for (; search.cost_from(leg) > 0 && search.after(leg); leg = *search.after(leg)) {
      if (const auto ban = prices.find(key_of(leg, *search.after(leg))); ban != prices.end()) ban->second = 0;
    }
  }
}

}  // namespace

TurnSearch::TurnSearch(const Network& network, const Junctions& junctions,
                       const std::function<double(Leg)>& leg_cost,
                       const std::function<double(Leg, Leg)>& turn_cost)
    : cost_(2 * network.roads.size(), kForever), after_(cost_.size()) {
  using Entry = std::pair<double, std::size_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap;
  const auto offer = [&](Leg leg, double beyond, std::optional<Leg> next) {
    const double cost = beyond + leg_cost(leg);
    if (cost >= cost_from(leg)) return;
    cost_[index_of(leg)] = cost;
    after_[index_of(leg)] = next;
    heap.emplace(cost, index_of(leg));
  };
  for (NodeId id; id < network.nodes.size(); ++id) {
    if (!network.nodes[id].exit) continue;
    for (const Leg out : junctions.leaving(id)) offer(out.back(), 0, std::nullopt);
  }
  while (!heap.empty()) {
    const auto [cost, index] = heap.top();
    heap.pop();
    if (cost > cost_[index]) continue;
    const Leg leg{RoadId(index / 2), index % 2 == 0};
    for (const Leg out : junctions.leaving(start_of(network, leg)))
      offer(out.back(), cost + turn_cost(out.back(), leg), leg);
  }
}

std::vector<BannedTurn> lift_stranding_bans(Network& network) {
  std::vector<BannedTurn>& bans = network.banned_turns;
  if (std::none_of(bans.begin(), bans.end(), [](const BannedTurn& ban) { return ban.is_inferred(); }))
    return {};
  std::map<TurnKey, double> prices;
  for (const BannedTurn& ban : bans) {
    double& price = prices[key_of(ban.from, ban.to)];
    price = std::max(price, ban.is_inferred() ? 1 : kForever);
  }
  lift_on_ways_out(network, false, prices);
  if (std::any_of(network.roads.begin(), network.roads.end(), shuts_for_good))
    lift_on_ways_out(network, true, prices);

  const auto stays = [&](const BannedTurn& ban) { return prices.at(key_of(ban.from, ban.to)) > 0; };
  const auto first_lifted = std::stable_partition(bans.begin(), bans.end(), stays);
  std::vector<BannedTurn> lifted(first_lifted, bans.end());
  bans.erase(first_lifted, bans.end());
  return lifted;
}

}  // namespace contraflow::solver
