#include "best_case/turn_search.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "best_case/graph/units.hpp"

namespace contraflow::solver {
namespace {

using TurnSet = std::set<std::pair<Leg, Leg>>;

bool shuts_for_good(const Road& road) {
  return std::any_of(road.closures.begin(), road.closures.end(), [](const Closure& closure) {
    return closure.factor == 0 && closure.end_min == Closure::kForGood;
  });
}

/// Finds each home's way out that breaks the fewest of the inferred bans, and takes those out of the set.
void lift_on_ways_out(const TurnGraph& graph, bool after_closures, TurnSet& inferred) {
  const Network& network = graph.network();
  const TurnSearch search(
      graph,
      [&](Leg leg) { return after_closures && shuts_for_good(network.roads[leg.road]) ? kForever : 0; },
      [&](Leg from, Leg to) {
        return static_cast<double>(inferred.count({from, to}));
      });
  for (NodeId home; home < network.nodes.size(); ++home) {
    const std::vector<LegId>& arms = graph.arms_of(home);
    if (network.nodes[home].evacuees == 0 || network.nodes[home].exit || arms.empty()) continue;
    Leg leg = leg_of(*std::min_element(arms.begin(), arms.end(), [&](LegId a, LegId b) {
      return search.cost_from(leg_of(a)) < search.cost_from(leg_of(b));
    }));
    for (; search.cost_from(leg) > 0 && search.after(leg); leg = *search.after(leg))
      inferred.erase({leg, *search.after(leg)});
  }
}

}  // namespace

TurnSearch::TurnSearch(const TurnGraph& graph, const std::function<double(Leg)>& leg_cost,
                       const std::function<double(Leg, Leg)>& turn_cost)
    : search_(graph.ways.size()) {
  for (LegId leg; leg < graph.ways.size(); ++leg) {
    if (graph.is_open(leg) && graph.network().nodes[graph.end_of(leg)].exit)
      search_.offer(leg, leg_cost(leg_of(leg)));
  }
  for (LegId leg; search_.next(leg);) {
    for (const TurnId turn : graph.turns_at(graph.start_of(leg))) {
      const auto [in, out] = graph.movements[turn];
      if (out == leg)
        search_.offer(in, search_.distance(leg) + turn_cost(leg_of(in), leg_of(out)) + leg_cost(leg_of(in)),
                      leg);
    }
  }
}

std::optional<Leg> TurnSearch::after(Leg leg) const {
  const LegId next = search_.via(id_of(leg));
  return cost_from(leg) == kForever || next == decltype(search_)::kNoVia ? std::nullopt
                                                                         : std::optional(leg_of(next));
}

std::vector<BannedTurn> lift_stranding_bans(Scenario& scenario) {
  Network& network = scenario.network;
  TurnSet inferred;
  std::vector<BannedTurn> stated;
  for (const BannedTurn& ban : network.banned_turns) {
    if (ban.is_inferred()) {
      inferred.emplace(ban.from, ban.to);
    } else {
      stated.push_back(ban);
    }
  }
  if (inferred.empty()) return {};
  std::vector<BannedTurn> all = std::exchange(network.banned_turns, std::move(stated));
  const TurnGraph graph(scenario, no_reversals(network));
  lift_on_ways_out(graph, false, inferred);
  if (std::any_of(network.roads.begin(), network.roads.end(), shuts_for_good))
    lift_on_ways_out(graph, true, inferred);

  std::vector<BannedTurn> lifted;
  network.banned_turns.clear();
  for (BannedTurn& ban : all) {
    const bool stays = !ban.is_inferred() || inferred.count({ban.from, ban.to}) > 0;
    (stays ? network.banned_turns : lifted).push_back(std::move(ban));
  }
  return lifted;
}

}  // namespace contraflow::solver
