#include "search/search.hpp"

#include <cmath>
#include <map>
#include <set>

#include "best_case/graph/units.hpp"
#include "best_case/turn_search.hpp"
#include "model/junctions.hpp"

namespace contraflow::solver {
namespace {

/// An approach within this angle of straight on meets the corridor head-on.
constexpr double kHeadOnRadians = 0.8;

class BarrierFinder {
 public:
  BarrierFinder(const Scenario& scenario, const Reversals& plan, const FlowHistory& traffic)
      : scenario_(scenario),
        network_(scenario.network),
        plan_(plan),
        traffic_(traffic),
        junctions_(network_),
        before_(ways_out(no_reversals(network_))),
        after_(ways_out(plan)) {}

  std::vector<RoadBlock> find(const std::vector<Corridor>& corridors) && {
    for (std::size_t i = 0; i < corridors.size(); ++i) {
      for (const RoadId road : corridors[i].roads) guard(i, leg_along(road, plan_[road]).back());
    }
    // What stands at a corridor comes first, so the closures in advance only add to it.
    for (const RoadBlock& block : std::vector(blocks_)) {
      if (!block.diversion && !(block.from == block.closes)) close_in_advance(block);
    }
    std::stable_sort(blocks_.begin(), blocks_.end(), [](const RoadBlock& a, const RoadBlock& b) {
      return std::pair(a.corridor, !a.oncoming) < std::pair(b.corridor, !b.oncoming);
    });
    return std::move(blocks_);
  }

 private:
  bool is_open(Leg leg, Direction direction) const {
    const Ways ways = ways_under(network_.roads[leg.road], direction, scenario_.reversed_capacity);
    return (leg.forward ? ways.ab : ways.ba).capacity_vph > 0;
  }

  /// Having to turn round in the road is no way off it.
  bool may_turn(Leg from, Leg to) const { return from.road != to.road && !junctions_.is_banned(from, to); }

  TurnSearch ways_out(const Reversals& plan) const {
    return {TurnGraph(scenario_, plan), [&](Leg leg) { return minutes_of(network_, leg); },
            [](Leg from, Leg to) { return from.road == to.road ? kForever : 0; }};
  }

  /// Whether the plan has made it a road to nowhere, which no evacuee needs.
  bool is_newly_dead(Leg leg) const {
    const double vehicles = leg.forward ? traffic_[leg.road].ab : traffic_[leg.road].ba;
    return vehicles == 0 && after_.cost_from(leg) == kForever &&
           (before_.cost_from(leg) < kForever || junctions_.leaving(end_of(network_, leg)).size() == 2);
  }

  std::optional<Leg> diversion_for(Leg from) const {
    if (after_.after(from)) return after_.after(from);
    // At an exit, any open road will do that is not itself closed off.
    if (!network_.nodes[end_of(network_, from)].exit) return std::nullopt;
    for (const Leg to : junctions_.leaving(end_of(network_, from))) {
      if (may_turn(from, to) && after_.cost_from(to) < kForever) return to;
    }
    return std::nullopt;
  }

  /// Stops the approaches to a leg that a reversal has closed. Where it has only narrowed it, oncoming
  /// traffic must still be kept out of the reversed lanes, and its diversion is the leg itself.
  void guard(std::size_t corridor, Leg closed) {
    if (network_.roads[closed.road].crossover_vph > 0) return;
    const bool narrowed = is_open(closed, plan_[closed.road]);
    const NodeId node = start_of(network_, closed);
    bool any_oncoming = false;
    for (const Leg out : junctions_.leaving(node)) {
      const Leg from = out.back();
      if (from.road == closed.road || !is_open(from, plan_[from.road])) continue;
      const bool oncoming = junctions_.leaving(node).size() == 2 ||
                            -std::cos(leftness(network_, from, closed)) > std::cos(kHeadOnRadians);
      if (!oncoming && junctions_.is_banned(from, closed)) continue;
      any_oncoming = any_oncoming || oncoming;
      if (narrowed && (!oncoming || plan_[from.road] != Direction::unchanged)) continue;
      add({corridor, node, from, closed, oncoming, false, narrowed ? closed : diversion_for(from)});
    }
    if (network_.nodes[node].exit && !any_oncoming)
      add({corridor, node, closed, closed, true, false, narrowed ? std::optional(closed) : std::nullopt});
  }

  void close_in_advance(const RoadBlock& at_corridor) {
    if (!is_newly_dead(at_corridor.from)) return;
    std::vector<Leg> dead{at_corridor.from};
    for (std::size_t i = 0; i < dead.size(); ++i) {
      const Leg closed = dead[i];
      if (!traced_.insert(number_of(closed)).second) continue;
      const NodeId node = start_of(network_, closed);
      const auto block = [&](Leg from, std::optional<Leg> diversion) {
        add({at_corridor.corridor, node, from, closed, at_corridor.oncoming, true, diversion});
      };
      if (network_.nodes[node].exit) {
        block(closed, std::nullopt);
        continue;
      }
      for (const Leg out : junctions_.leaving(node)) {
        const Leg from = out.back();
        if (!is_open(from, plan_[from.road]) || !may_turn(from, closed)) continue;
        if (after_.after(from)) block(from, after_.after(from));
        if (is_newly_dead(from)) dead.push_back(from);
      }
    }
  }

  /// One barrier to an approach, though it may face several closed roads.
  void add(const RoadBlock& block) {
    const auto [known, is_new] = places_.try_emplace({block.node, number_of(block.from)}, blocks_.size());
    if (is_new) blocks_.push_back(block);
    RoadBlock& kept = blocks_[known->second];
    if (block.oncoming && !kept.oncoming) kept = block;
  }

  const Scenario& scenario_;
  const Network& network_;
  const Reversals& plan_;
  const FlowHistory& traffic_;
  Junctions junctions_;
  TurnSearch before_;
  TurnSearch after_;
  std::vector<RoadBlock> blocks_;
  std::map<std::pair<NodeId, std::int64_t>, std::size_t> places_;
  std::set<std::int64_t> traced_;
};

}  // namespace

std::vector<RoadBlock> barriers_for(const Scenario& scenario, const Reversals& plan,
                                    const std::vector<Corridor>& corridors, const FlowHistory& traffic) {
  return corridors.empty() ? std::vector<RoadBlock>()
                           : BarrierFinder(scenario, plan, traffic).find(corridors);
}

}  // namespace contraflow::solver
