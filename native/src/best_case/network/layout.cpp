#include "best_case/network/road_graph.hpp"

#include <algorithm>
#include <map>

#include "model/turn_graph.hpp"

namespace contraflow::solver {
namespace {

class LayoutBuilder {
 public:
  LayoutBuilder(const Scenario& scenario, Layout& layout)
      : scenario_(scenario), network_(scenario.network), layout_(layout) {}

  void build() {
    for (NodeId id; id < network_.nodes.size(); ++id) layout_.nodes.push_back(id);
    for (const Road& road : network_.roads) {
      const Vertex a(std::uint32_t{road.from});
      const Vertex b(std::uint32_t{road.to});
      ends_.push_back({{{a, b}, {b, a}}});
    }
    if (!network_.banned_turns.empty()) {
      const TurnGraph graph = TurnGraph::at_best(scenario_);
      for (NodeId node; node < network_.nodes.size(); ++node) {
        if (graph.has_ban(node)) expand(graph, node);
      }
    }
    for (RoadId id; id < network_.roads.size(); ++id) add_road(id);
    for (const Topology::Edge edge : turns_) add_edge(edge, {Lanes::turn});
  }

 private:
  /// Roads into a junction that may take the same roads out.
  struct Entry {
    std::vector<Leg> legs;
    Vertex vertex = kNoVertex;
  };

  Topology::Edge& ends_of(Leg leg) { return ends_[leg.road][leg.forward ? 0 : 1]; }

  bool has_own_lanes(Leg leg) const {
    const Road& road = network_.roads[leg.road];
    return (leg.forward ? road.ab : road.ba).capacity_vph > 0;
  }

  bool can_borrow(Leg leg) const { return allows(network_.roads[leg.road], direction_of(leg)); }

  /// Under any plan: the bound must keep every turn that one could use.
  bool can_be_open(Leg leg) const {
    return network_.roads[leg.road].from != network_.roads[leg.road].to &&
           (has_own_lanes(leg) || can_borrow(leg));
  }

  Vertex add_vertex(NodeId node) {
    layout_.nodes.push_back(node);
    return Vertex(layout_.nodes.size() - 1);
  }

  void expand(const TurnGraph& graph, NodeId node) {
    std::vector<Leg> ins;
    for (const LegId arm : graph.arms_of(node)) {
      if (graph.is_open(opposite_of(arm))) ins.push_back(leg_of(arm).back());
    }
    // The roads out, grouped by which of the roads in may take them.
    std::map<std::vector<bool>, std::vector<Leg>> outs;
    for (const LegId out : graph.arms_of(node)) {
      if (!graph.is_open(out)) continue;
      std::vector<bool> allowed;
      allowed.reserve(ins.size());
      for (const Leg in : ins) allowed.push_back(graph.turn_between(id_of(in), out).has_value());
      outs[allowed].push_back(leg_of(out));
    }
    std::map<std::vector<bool>, Entry> entries;
    for (std::size_t i = 0; i < ins.size(); ++i) {
      std::vector<bool> takes;
      takes.reserve(outs.size());
      for (const auto& group : outs) takes.push_back(group.first[i]);
      entries[takes].legs.push_back(ins[i]);
    }
    // Those who start here may take any road. A shelter's own vertex leads nowhere.
    const Node& place = network_.nodes[node];
    const Vertex own(std::uint32_t{node});
    const std::vector<bool> any(outs.size(), true);
    if (!place.exit && (place.evacuees > 0 || entries.count(any) > 0)) entries[any].vertex = own;
    connect(node, outs, entries);
    for (const auto& [takes, entry] : entries) {
      for (const Leg in : entry.legs) ends_of(in).to = entry.vertex;
      if (place.exit) turns_.push_back({entry.vertex, own});
    }
  }

  /// A turn that is the only one into its roads, or out of them, needs no edge: its two vertices are one.
  void connect(NodeId node, const std::map<std::vector<bool>, std::vector<Leg>>& outs,
               std::map<std::vector<bool>, Entry>& entries) {
    const bool shelter = network_.nodes[node].exit;
    std::size_t group = 0;
    for (const auto& [allowed, legs] : outs) {
      std::vector<std::pair<Entry*, bool>> feeders;
      for (auto& [takes, entry] : entries) {
        if (takes[group])
          feeders.emplace_back(&entry, !shelter && std::count(takes.begin(), takes.end(), true) == 1);
      }
      if (feeders.size() == 1 && feeders[0].first->vertex == kNoVertex)
        feeders[0].first->vertex = add_vertex(node);
      const Vertex start = feeders.size() == 1 ? feeders[0].first->vertex : add_vertex(node);
      for (const auto& [entry, has_no_other] : feeders) {
        if (entry->vertex == kNoVertex) entry->vertex = has_no_other ? start : add_vertex(node);
        if (entry->vertex != start) turns_.push_back({entry->vertex, start});
      }
      for (const Leg out : legs) ends_of(out).from = start;
      ++group;
    }
    for (auto& [takes, entry] : entries) {
      if (entry.vertex == kNoVertex) entry.vertex = add_vertex(node);
    }
  }

  void add_edge(Topology::Edge edge, Layout::Use there, Layout::Use back = {}) {
    layout_.edges.push_back(edge);
    layout_.uses.push_back({there, back});
  }

  void add_road(RoadId id) {
    const Leg ab{id, true};
    const auto lanes_of = [&](Leg leg) {
      if (scenario_.setup_min == 0 || !can_borrow(leg)) return Lanes::all;
      return has_own_lanes(leg) ? Lanes::own : Lanes::borrowed;
    };
    const bool one_edge =
        ends_of(ab).from == ends_of(ab.back()).to && ends_of(ab).to == ends_of(ab.back()).from;
    if (one_edge) add_edge(ends_of(ab), {lanes_of(ab), ab}, {lanes_of(ab.back()), ab.back()});
    for (const Leg leg : {ab, ab.back()}) {
      if (!one_edge && can_be_open(leg)) add_edge(ends_of(leg), {lanes_of(leg), leg});
      if (lanes_of(leg) == Lanes::own) add_edge(ends_of(leg), {Lanes::borrowed, leg});
    }
  }

  const Scenario& scenario_;
  const Network& network_;
  Layout& layout_;
  IdVector<RoadId, std::array<Topology::Edge, 2>> ends_;  ///< Of each road's two legs.
  std::vector<Topology::Edge> turns_;
};

}  // namespace

Layout::Layout(const Scenario& scenario) { LayoutBuilder(scenario, *this).build(); }

}  // namespace contraflow::solver
