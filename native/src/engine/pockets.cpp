// A node *guards* those whose every way out passes it: it is their post-dominator, found by the iteration of
// Cooper, Harvey and Kennedy. If it has only one road on to a node that it does not guard, they are a pocket.
#include "engine/findings.hpp"

#include <algorithm>
#include <utility>

#include "model/turn_graph.hpp"

namespace contraflow::solver {
namespace {

constexpr std::uint32_t kUnreached = UINT32_MAX;

/// Nodes go by their number in a breadth-first search from the exits, so a guard comes before its nodes.
/// Number 0 stands for safety.
struct Guards {
  explicit Guards(const TurnGraph& graph)
      : number(graph.network().nodes.size(), kUnreached), nodes(1), guard(1) {
    const auto reach = [&](NodeId node, std::uint32_t from) {
      number[node] = nodes.size();
      nodes.push_back(node);
      guard.push_back(from);
    };
    for (NodeId id; id < number.size(); ++id) {
      if (graph.network().nodes[id].exit) reach(id, 0);
    }
    for (std::uint32_t i = 1; i < nodes.size(); ++i) {
      for (const LegId arm : graph.arms_of(nodes[i])) {
        if (graph.is_open(opposite_of(arm)) && number[graph.end_of(arm)] == kUnreached)
          reach(graph.end_of(arm), i);
      }
    }
    for (bool changed = true; std::exchange(changed, false);) {
      for (std::uint32_t i = 1; i < nodes.size(); ++i) {
        const std::uint32_t before = guard[i];
        for (const LegId arm : graph.arms_of(nodes[i])) {
          if (graph.is_open(arm) && number[graph.end_of(arm)] != kUnreached)
            guard[i] = common(guard[i], number[graph.end_of(arm)]);
        }
        changed = changed || guard[i] != before;
      }
    }
  }

  std::uint32_t common(std::uint32_t a, std::uint32_t b) const {
    while (a != b && a != 0) a > b ? a = guard[a] : b = guard[b];
    return a;
  }

  IdVector<NodeId, std::uint32_t> number;
  std::vector<NodeId> nodes;
  std::vector<std::uint32_t> guard;
};

std::optional<Leg> only_way_on(const TurnGraph& graph, const Guards& guards, std::uint32_t own) {
  std::optional<Leg> only;
  if (graph.network().nodes[guards.nodes[own]].exit) return only;
  for (const LegId arm : graph.arms_of(guards.nodes[own])) {
    const std::uint32_t next = guards.number[graph.end_of(arm)];
    if (!graph.is_open(arm) || next == kUnreached || guards.common(own, next) == own) continue;
    if (only) return std::nullopt;
    only = leg_of(arm);
  }
  return only;
}

}  // namespace

std::vector<Pocket> pockets_of(const Scenario& scenario) {
  const TurnGraph graph(scenario, no_reversals(scenario.network));
  const Guards guards(graph);
  std::vector<double> behind(guards.nodes.size());
  for (std::uint32_t i = behind.size(); i-- > 1;) {
    const Node& node = scenario.network.nodes[guards.nodes[i]];
    behind[guards.guard[i]] += behind[i] += node.evacuees + node.stranded;
  }
  std::vector<Pocket> pockets;
  std::vector<std::vector<std::size_t>> within(behind.size());
  for (std::uint32_t i = 1; i < behind.size(); ++i) {
    std::vector<std::size_t>& own = within[i] = within[guards.guard[i]];
    const double outer = own.empty() ? 0 : pockets[own.back()].vehicles;
    const bool hidden = !own.empty() && (2 * outer <= behind[0] || 2 * behind[i] > outer);
    if (const std::optional<Leg> leg =
            behind[i] < kLeastPocketVehicles || hidden ? std::nullopt : only_way_on(graph, guards, i)) {
      own.push_back(pockets.size());
      pockets.push_back({*leg, {}, behind[i]});
    }
    for (const std::size_t pocket : own) pockets[pocket].nodes.push_back(guards.nodes[i]);
  }
  std::stable_sort(pockets.begin(), pockets.end(),
                   [](const Pocket& a, const Pocket& b) { return a.vehicles > b.vehicles; });
  return pockets;
}

}  // namespace contraflow::solver
