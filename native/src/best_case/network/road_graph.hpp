// A scenario as the graph on which the flows are solved.
#pragma once

#include <array>
#include <cassert>
#include <memory>
#include <vector>
#include "best_case/graph/topology.hpp"
#include "best_case/graph/tuning.hpp"
#include "best_case/graph/units.hpp"
#include "model/junctions.hpp"
#include "model/network.hpp"
#include "model/plan.hpp"
#include "model/schedule.hpp"

namespace contraflow::solver {

/// The share of its rate at which an arc can be entered, as time goes by.
class Timeline {
 public:
  /// `drive` is the arc's travel time: it closes that much early, so that nobody is on it when it does.
  Timeline(const std::vector<Closure>& closures, Ticks drive);

  /// The time at the full rate that the span is worth.
  Ticks open_between(Ticks from, Ticks to) const;

  double least_between(Ticks from, Ticks to) const;
  bool shuts_for_good() const { return steps_.back().share == 0; }
  Ticks last_change() const { return steps_.back().from; }

 private:
  struct Step {
    Ticks from;
    double share;
  };

  Ticks end_of(std::size_t step) const { return step + 1 < steps_.size() ? steps_[step + 1].from : kNever; }

  std::vector<Step> steps_;
};

// How a network's nodes and roads become vertices and edges.
//
// Mostly a node is one vertex, and a road one edge whose two arcs are its two directions. A junction with a
// ban has a vertex for each group of roads in, and each group of roads out, that the bans treat alike, and
// edges for the turns between them. One vertex for each road end would not do: flow could slip round a ban by
// turning into a road and straight out again. A road that ends at such a junction is an edge for each
// direction.

/// What an arc stands for.
enum class Lanes : std::uint8_t {
  none,     ///< Nothing: it is only the residual partner of another arc.
  turn,     ///< A way across a junction, which takes no time and is never full.
  all,      ///< One direction of a road.
  own,      ///< With a set-up time: the lanes of that direction that are there from the start.
  borrowed  ///< With a set-up time: those that a reversal gives it, which open later.
};

struct Layout {
  struct Use {
    Lanes lanes = Lanes::none;
    Leg leg{};
  };

  explicit Layout(const Scenario& scenario);

  /// Vertex i belongs to node i, and holds its vehicles or is its exit. The further vertices come after
  /// those.
  PerVertex<NodeId> nodes;
  std::vector<Topology::Edge> edges;
  std::vector<std::array<Use, 2>> uses;  ///< For each edge, of its arc from `from` to `to`, and of the other.
};

/// A capacity for every arc: all that differs between one plan and another.
using Rates = PerArc<Rate>;

/// A scenario in the solvers' units. Layout says how it is made. An exit's own vehicles are no
/// supply. A sink is an exit without a limit: it ends every trip, and arcs that leave it have no capacity. A
/// shelter is an exit with one, and traffic may drive past it. The scenario must outlive the graph.
class RoadGraph : public Topology {
 public:
  explicit RoadGraph(const Scenario& scenario, const Tuning& figures = {});

  const Scenario& scenario() const { return *scenario_; }
  const Network& network() const { return scenario_->network; }

  static Vertex vertex_of(NodeId node) { return Vertex(std::uint32_t{node}); }
  NodeId node_of(Vertex v) const { return roads_->nodes[v]; }
  const Node& node_at(Vertex v) const { return network().nodes[node_of(v)]; }
  const Junctions& junctions() const { return roads_->junctions; }

  std::size_t road_count() const { return network().roads.size(); }

  /// Only such an arc has a leg. An arc's residual partner may be the other direction of its road, but need
  /// not.
  bool is_road(Arc arc) const { return roads_->uses[arc].lanes > Lanes::turn; }

  /// Whether it stays within a junction, as a turn and its partner do.
  bool is_within_junction(Arc arc) const { return !is_road(arc) && !is_road(partner[arc]); }

  Leg leg_of(Arc arc) const {
    assert(is_road(arc));
    return roads_->uses[arc].leg;
  }
  RoadId road_of(Arc arc) const { return leg_of(arc).road; }

  /// The arcs of both directions, whose rates a reversal of the road changes.
  const std::vector<Arc>& arcs_of(RoadId id) const { return roads_->arcs[id]; }

  /// The direction that gives all of its road to this arc.
  Direction along(Arc arc) const { return leg_of(arc).forward ? Direction::ab : Direction::ba; }

  bool is_sink(Vertex v) const { return room[v] == kUnlimited; }

  /// A bend only joins two roads: all that comes in on one leaves on the other, at any time.
  bool is_bend(Vertex v) const {
    const IdRange<Arc> out = arcs_from(v);
    return supply[v] == 0 && !exit[v] && out.size() == 2 && timeline(out.first) == nullptr &&
           timeline(Arc(out.first + 1)) == nullptr;
  }

  /// The arc that follows one that leads into a bend.
  Arc onward_from(Arc arc) const {
    assert(is_bend(head[arc]));
    const Arc first = arcs_from(head[arc]).first;
    return Arc(first + (first == partner[arc] ? 1 : 0));
  }

  Rate rate_under(Arc arc, Direction direction) const;
  Rates rates_under(const Reversals& plan) const;

  /// The bound's network: see ways_at_best().
  Rates rates_at_best() const;

  /// These rates, less the arcs that shut for good.
  Rates rates_in_the_end(Rates rates) const;

  /// The volume that may stay behind if only this share (0 to 1) of the evacuees must be out.
  Volume allowance_for(double share) const;

  /// Null for an arc without closures.
  const Timeline* timeline(Arc arc) const {
    return timelines_.empty() || timeline_of_[arc] == 0 ? nullptr : &timelines_[timeline_of_[arc] - 1];
  }

  /// The time at its full rate that an arc is worth to vehicles that enter it within a span.
  Ticks open_between(Arc arc, Ticks from, Ticks to) const {
    return timeline(arc) == nullptr ? to - from : timeline(arc)->open_between(from, to);
  }

  /// The part of a source's volume that is ready to leave at that time.
  Volume ready_by(Vertex source, Ticks when) const;

  bool has_closures() const { return !timelines_.empty(); }
  bool shuts_for_good(Arc arc) const { return timeline(arc) != nullptr && timeline(arc)->shuts_for_good(); }
  bool has_late_starters() const { return !latecomers.empty(); }

  /// Where none of these applies, the worst area gives the exact time.
  bool is_plain() const { return !has_closures() && !has_late_starters() && shelters.empty(); }

  /// The graph of these sources alone.
  RoadGraph only(const std::vector<Vertex>& chosen) const;

  Tuning tuning;
  PerArc<Ticks> time;
  PerVertex<Volume> supply;
  PerVertex<Volume> room;  ///< The volume that may end its trip there.
  PerVertex<std::uint8_t> exit;
  std::vector<Vertex> sources;
  std::vector<Vertex> exits;
  std::vector<Vertex> shelters;
  Volume total_supply = 0;
  Ticks last_ready_at_exits = 0;  ///< Those who live on an exit are out as soon as they are ready.
  Ticks last_change = 0;          ///< No closure starts or ends after this.

  /// For some times, the graph of those who are not ready before it, as if they all were then. That time is
  /// its `epoch`, less each source's `lead`. Any time that such a graph needs, this one needs too.
  std::vector<RoadGraph> latecomers;
  Ticks epoch = 0;
  PerVertex<Ticks> lead;  ///< It is empty where no source has a lead.
  Ticks lead_of(Vertex v) const { return lead.empty() ? 0 : lead[v]; }

 private:
  /// How the graph stands to the model, which its copies share.
  struct RoadIndex {
    explicit RoadIndex(const Network& network) : junctions(network) {}

    Junctions junctions;
    PerVertex<NodeId> nodes;
    PerArc<Layout::Use> uses;
    IdVector<RoadId, std::vector<Arc>> arcs;
    Rates turn_rates;  ///< The rates with every road shut.
  };

  RoadGraph(const Scenario& scenario, const Tuning& figures, const std::shared_ptr<RoadIndex>& roads,
            Layout layout);

  Rates rates_of_turns() const;
  Rate rate_of(Arc arc, const Ways& ways) const;
  void add_closures(Arc arc);
  void add_latecomers();
  RoadGraph not_ready_before(Ticks when, PerVertex<Ticks> leads) const;
  void keep_sources_with_supply();

  const Scenario* scenario_;
  std::shared_ptr<const RoadIndex> roads_;
  std::vector<Timeline> timelines_;
  PerArc<std::uint32_t> timeline_of_;  ///< These count from 1; 0 means no closures.
};

/// A set of vertices without sinks: the inner side of a cut.
using Area = std::vector<Vertex>;

/// Its supply, less the room in its shelters.
Volume volume_leaving(const RoadGraph& graph, const Area& area);

/// Flags the vertices of the area.
PerVertex<std::uint8_t> members_of(const RoadGraph& graph, const Area& area);

/// The pieces of an area that no road joins to each other. Pieces without vehicles are left out.
std::vector<Area> pieces_of(const RoadGraph& graph, const Area& area);

}  // namespace contraflow::solver
