#include "model/right_of_way.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "model/junctions.hpp"
#include "model/turn_graph.hpp"

namespace contraflow {
namespace {

using Rule = RightOfWay::Rule;
using Side = RightOfWay::Side;

/// The cosine of 45 degrees: within that, a turn is straight on and two approaches lie along one axis.
constexpr double kAlong = 0.707;

/// A node with more roads is the hub of a travel model, and no street corner.
constexpr std::size_t kMostArms = 8;

/// At a signal whose side roads are left out, they have this much green.
constexpr double kSideRoadGreenS = 10;

class RuleMaker {
 public:
  RuleMaker(const TurnGraph& graph, RightOfWay& made)
      : graph_(graph), network_(graph.network()), made_(made) {}

  void make() {
    for (NodeId node; node < made_.rules.size(); ++node) made_.rules[node] = rule_at(node);
    gather_intersections();
    for (const RightOfWay::Intersection& intersection : made_.intersections) {
      for (const NodeId node : intersection.nodes) {
        rank_approaches(node);
        find_sides(node);
      }
      for (const LegId leg : intersection.approaches) hand_phase_on(leg);
      for (const NodeId node : intersection.nodes) find_conflicts(node);
    }
  }

 private:
  /// The cosine of the angle by which a driver turns.
  double straightness(LegId in, LegId out) const {
    return -std::cos(leftness(network_, leg_of(in), leg_of(out)));
  }

  /// A ramp gives way to the road that it joins, though its lanes may carry more.
  int standing(LegId leg) const {
    const Road& road = graph_.road_of(leg);
    return standing_of(road) / (is_ramp(road) ? 2 : 1);
  }

  /// A road's twins, which hold the traffic of a turn restriction, lie on its line and count as one arm.
  LegId first_twin_of(LegId arm) const {
    const Road& road = graph_.road_of(arm);
    const std::vector<LegId>& arms = graph_.arms_of(graph_.start_of(arm));
    return *std::find_if(arms.begin(), arms.end(), [&](LegId other) {
      return other == arm || (graph_.has_ban(graph_.start_of(arm)) && !road.source_id.empty() &&
                              bearing_of(network_, leg_of(other)) == bearing_of(network_, leg_of(arm)) &&
                              graph_.road_of(other).source_id == road.source_id);
    });
  }

  TurnGraph::Movement on_first_twins(TurnId turn) const {
    const auto [in, out] = graph_.movements[turn];
    return {opposite_of(first_twin_of(opposite_of(in))), first_twin_of(out)};
  }

  std::vector<LegId> approaches_to(NodeId node) const {
    std::vector<LegId> legs;
    for (const LegId arm : graph_.arms_of(node)) {
      if (graph_.is_open(opposite_of(arm))) legs.push_back(opposite_of(arm));
    }
    return legs;
  }

  Rule rule_at(NodeId node) const {
    const Control control = network_.nodes[node].control;
    const std::size_t arms = graph_.arms_of(node).size();
    const std::vector<LegId> ins = approaches_to(node);
    const auto stops = [&](LegId leg) { return graph_.ways[leg].yield == Yield::stop; };
    // Traffic stops at a signal or a sign even if the side roads are left out.
    const bool halts = control == Control::all_way_stop || control == Control::signal ||
                       control == Control::mini_roundabout || std::any_of(ins.begin(), ins.end(), stops);
    if (control == Control::free || arms < (halts ? 2 : 3) || arms > kMostArms ||
        graph_.turns_at(node).size() == 0)
      return Rule::free;
    if (control == Control::signal || control == Control::assumed_signal) return Rule::signal;
    if (control == Control::mini_roundabout) return Rule::mini_roundabout;
    const auto unsigned_leg = [&](LegId leg) { return graph_.ways[leg].yield == Yield::none; };
    if (control == Control::all_way_stop || (ins.size() > 1 && std::all_of(ins.begin(), ins.end(), stops)))
      return Rule::all_way_stop;
    if (std::any_of(ins.begin(), ins.end(), [&](LegId leg) { return graph_.road_of(leg).roundabout; }))
      return Rule::roundabout;
    const bool unmarked = control == Control::unknown && std::all_of(ins.begin(), ins.end(), unsigned_leg);
    return unmarked && is_merge(node) ? Rule::free : Rule::priority;
  }

  /// All that arrives goes on along one road, and nobody has to turn for it.
  bool is_merge(NodeId node) const {
    std::optional<LegId> onward;
    for (const TurnId turn : graph_.turns_at(node)) {
      const auto [in, out] = on_first_twins(turn);
      if (graph_.movements[turn].turns_round()) continue;
      if (onward.value_or(out) != out || straightness(in, out) < kAlong) return false;
      onward = out;
    }
    return true;
  }

  void gather_intersections() {
    const IdVector<NodeId, NodeId> groups = intersections_of(network_);
    std::map<NodeId, std::size_t> places;
    for (NodeId node; node < groups.size(); ++node) {
      if (made_.rules[node] == Rule::free) continue;
      made_.place_of[node] = places.try_emplace(groups[node], places.size()).first->second;
      made_.intersections.resize(places.size());
      made_.intersections[made_.place_of[node]].nodes.push_back(node);
    }
    for (NodeId node; node < groups.size(); ++node) {
      if (made_.rules[node] != Rule::free) continue;
      if (const auto place = places.find(groups[node]); place != places.end())
        made_.place_of[node] = place->second;
    }
    for (RightOfWay::Intersection& intersection : made_.intersections) {
      const std::vector<NodeId>& nodes = intersection.nodes;
      const bool signal = std::any_of(nodes.begin(), nodes.end(),
                                      [&](NodeId node) { return made_.rules[node] == Rule::signal; });
      for (const NodeId node : nodes) {
        if (signal) made_.rules[node] = Rule::signal;
        for (const LegId leg : approaches_to(node)) {
          made_.approaches[leg].inner = is_inner(leg, groups);
          if (!made_.approaches[leg].inner) intersection.approaches.push_back(leg);
        }
      }
      give_phases(intersection);
    }
  }

  bool is_inner(LegId leg, const IdVector<NodeId, NodeId>& groups) const {
    const NodeId group = groups[graph_.end_of(leg)];
    while (groups[graph_.start_of(leg)] == group) {
      const std::vector<LegId>& arms = graph_.arms_of(graph_.start_of(leg));
      if (arms.size() != 2) return made_.rules[graph_.start_of(leg)] != Rule::free;
      leg = opposite_of(arms[arms[0] == leg ? 1 : 0]);
    }
    return false;
  }

  /// On an ordinary day the green is shared by the standing of the roads.
  void give_phases(RightOfWay::Intersection& intersection) {
    std::vector<LegId>& legs = intersection.approaches;
    std::stable_sort(legs.begin(), legs.end(), [&](LegId a, LegId b) { return standing(a) > standing(b); });
    std::vector<LegId> leaders;
    double all = 0;
    for (const LegId leg : legs) {
      const auto along = [&](LegId leader) {
        return std::abs(straightness(leader, opposite_of(leg))) >= kAlong;
      };
      const auto phase =
          static_cast<std::size_t>(std::find_if(leaders.begin(), leaders.end(), along) - leaders.begin());
      made_.approaches[leg].phase = static_cast<int>(phase);
      if (phase < leaders.size()) continue;
      leaders.push_back(leg);
      all += 1 + standing(leg);
    }
    double lost = leaders.size() > 1 ? kLostPerPhaseS * static_cast<double>(leaders.size()) : 0;
    const auto lacks_side_roads = [&](NodeId node) { return graph_.arms_of(node).size() == 2; };
    if (leaders.size() == 1 &&
        std::all_of(intersection.nodes.begin(), intersection.nodes.end(), lacks_side_roads))
      lost = kSideRoadGreenS + 2 * kLostPerPhaseS;
    for (const LegId leader : leaders)
      intersection.green_s.push_back((kSignalCycleS - lost) * (1 + standing(leader)) / all);
  }

  /// Where divided roads cross, a turn across is made at the second node, in the green of the first.
  void hand_phase_on(LegId leg) {
    for (const TurnId turn : graph_.turns_from(leg)) {
      const LegId out = graph_.movements[turn].out;
      RightOfWay::Approach& next = made_.approaches[out];
      if (!next.inner || next.phase >= 0 || made_.conflicts[turn].side != Side::straight) continue;
      next.phase = made_.approaches[leg].phase;
      hand_phase_on(out);
    }
  }

  void rank_approaches(NodeId node) {
    const std::vector<LegId> ins = approaches_to(node);
    const auto has_sign = [&](LegId leg) { return graph_.ways[leg].yield != Yield::none; };
    const bool signs = std::any_of(ins.begin(), ins.end(), has_sign);
    const std::array<LegId, 2> main = main_road_at(node);
    for (const LegId leg : ins) {
      RightOfWay::Approach& approach = made_.approaches[leg];
      if (made_.rules[node] == Rule::roundabout) approach.minor = !graph_.road_of(leg).roundabout;
      if (made_.rules[node] == Rule::mini_roundabout) approach.minor = true;
      if (made_.rules[node] != Rule::priority) continue;
      const LegId arm = first_twin_of(opposite_of(leg));
      approach.minor = signs ? has_sign(leg) : arm != main[0] && arm != main[1];
      approach.stops = graph_.ways[leg].yield == Yield::stop ||
                       (approach.minor && network_.nodes[node].control == Control::stop);
    }
  }

  /// The two arms of highest standing; among equals, those of one name, and then the straightest.
  std::array<LegId, 2> main_road_at(NodeId node) const {
    const std::vector<LegId>& arms = graph_.arms_of(node);
    const auto rank = [&](LegId a, LegId b) {
      const std::string& name = graph_.road_of(a).name;
      return std::tuple(standing(a) + standing(b), !name.empty() && name == graph_.road_of(b).name,
                        straightness(opposite_of(a), b));
    };
    std::array<LegId, 2> best{arms[0], arms[1]};
    auto highest = rank(arms[0], arms[1]);
    for (std::size_t i = 2; i < arms.size(); ++i) {
      for (std::size_t k = 0; k < i; ++k) {
        const auto own = rank(arms[k], arms[i]);
        if (own <= highest || first_twin_of(arms[i]) != arms[i]) continue;
        highest = own;
        best = {arms[k], arms[i]};
      }
    }
    return best;
  }

  bool meet(TurnGraph::Movement a, TurnGraph::Movement b) const {
    if (a.in == b.in || a.turns_round() || b.turns_round()) return false;
    if (a.out == b.out) return graph_.ways[a.in].lanes + graph_.ways[b.in].lanes > graph_.ways[a.out].lanes;
    return cross(network_, {leg_of(a.in), leg_of(a.out)}, {leg_of(b.in), leg_of(b.out)},
                 graph_.scenario().drive_on_left);
  }

  bool gives_way(Rule rule, TurnId turn, TurnId other) const {
    const RightOfWay::Approach& own = made_.approaches[graph_.movements[turn].in];
    const RightOfWay::Approach& theirs = made_.approaches[graph_.movements[other].in];
    const bool turns_more = made_.conflicts[turn].side > made_.conflicts[other].side;
    if (rule == Rule::signal) return own.phase >= 0 && own.phase == theirs.phase && turns_more;
    if (own.minor != theirs.minor) return own.minor;
    return rule == Rule::priority && turns_more;
  }

  /// At a mini-roundabout: whether those who take a turn circle past that entry.
  bool passes(TurnGraph::Movement turn, LegId entry) const {
    if (turn.in == entry || turn.out == opposite_of(entry)) return false;
    const auto angle_to = [&](LegId arm) { return leftness(network_, leg_of(turn.in), leg_of(arm)); };
    return turn.turns_round() ||
           (angle_to(opposite_of(entry)) < angle_to(turn.out)) != graph_.scenario().drive_on_left;
  }

  void find_sides(NodeId node) {
    for (const TurnId turn : graph_.turns_at(node)) {
      const auto [in, out] = graph_.movements[turn];
      const bool left = std::sin(leftness(network_, leg_of(in), leg_of(out))) < 0;
      made_.conflicts[turn].side = straightness(in, out) >= kAlong           ? Side::straight
                                   : left == graph_.scenario().drive_on_left ? Side::near
                                                                             : Side::across;
    }
  }

  void find_conflicts(NodeId node) {
    const IdRange<TurnId> turns = graph_.turns_at(node);
    const Rule rule = made_.rules[node];
    for (const TurnId a : turns) {
      for (TurnId b = turns.first; b < a; ++b) {
        const bool met = meet(on_first_twins(a), on_first_twins(b));
        for (const auto& [turn, other] : {std::pair{a, b}, {b, a}}) {
          const std::uint64_t bit = std::uint64_t{1} << (other - turns.first);
          if (met) made_.conflicts[turn].meets |= bit;
          if (rule == Rule::mini_roundabout ? passes(graph_.movements[other], graph_.movements[turn].in)
                                            : met && gives_way(rule, turn, other))
            made_.conflicts[turn].gives_way_to |= bit;
        }
      }
    }
  }

  const TurnGraph& graph_;
  const Network& network_;
  RightOfWay& made_;
};

}  // namespace

RightOfWay::RightOfWay(const TurnGraph& graph)
    : rules(graph.network().nodes.size()),
      approaches(graph.ways.size()),
      conflicts(graph.movements.size()),
      place_of(rules.size(), kNoPlace) {
  RuleMaker(graph, *this).make();
}

}  // namespace contraflow
