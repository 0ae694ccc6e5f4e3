#pragma once

#include <vector>
#include "best_case/network/road_graph.hpp"
#include "best_case/timing/static_flow.hpp"

namespace contraflow::solver {

/// The arcs on which a search may change the flow. Most of a network is side streets, and most changes to a
/// plan only move traffic between its main roads.
class Scope {
 public:
  struct Step {
    Arc arc;
    Vertex head;
  };

  struct Steps {
    const Step* first;
    const Step* last;

    const Step* begin() const { return first; }
    const Step* end() const { return last; }
  };

  static Scope all_roads(const RoadGraph& graph);

  /// Traffic may leave the side streets, but not turn into them. A main road is one that may be reversed, or
  /// carries more than most.
  static Scope main_roads(const RoadGraph& graph);

  Steps from(Vertex v) const { return {steps_.data() + first_[v], steps_.data() + first_[v + 1]}; }

 private:
  Scope(const RoadGraph& graph, const PerArc<std::uint8_t>& is_main);

  PerVertex<std::uint32_t> first_;
  std::vector<Step> steps_;
};

/// All vehicles but `allowance` must be out by `horizon`.
struct Deadline {
  Ticks horizon = 0;
  Volume allowance = 0;
  Ticks leeway = 0;  ///< How much earlier than the horizon is still known, or hoped, to be possible.
};

/// A static flow for one deadline that follows small changes of the rates, and can take them back.
/// Its work is proportional to the area that a change disturbs, not to the network.
class TrialFlow {
 public:
  TrialFlow(const RoadGraph& graph, const TravelTimes& times, const Rates& rates, Deadline deadline);

  /// Solves for a new horizon, and commits. See also StaticFlow::narrow_closures().
  void set_horizon(const Rates& rates, Ticks horizon, Ticks closures_narrowed = 0);
  void set_rate(Arc arc, Rate rate);

  /// Moves excess to where there is room. Returns 0 if that meets the deadline, else a volume that cannot be
  /// out in time, unless by the arcs beyond the scope.
  Volume settle(const Scope& scope);

  /// After a settle() that fell short: the arcs of the cut that is to blame, and its inner side.
  const std::vector<Arc>& cut() const { return cut_; }
  bool on_source_side(Vertex v) const { return seen_[v] == stamp_; }

  /// Makes the present state the one that undo_flow() returns to.
  void commit();

  /// Restores the committed flow. The caller then sets the rates back.
  void undo_flow();

  const StaticFlow& flow() const { return flow_; }

  /// Vertices scanned so far: a measure of time that is the same on every machine.
  std::size_t work() const { return work_; }

 private:
  void push(Arc arc, Volume amount);
  void note_excess(Vertex v);
  Volume gather_excess();
  void drain();
  void start_search();
  Volume search_on(const Scope& scope, Volume width, Volume wanted);
  Volume shortfall_of_reached();
  Volume augment_to(Vertex end);

  const RoadGraph* graph_;
  StaticFlow flow_;
  Volume allowance_;
  std::vector<std::pair<Arc, Volume>> pushes_;
  std::vector<Vertex> loaded_;  ///< Every vertex with excess, and perhaps some without.
  std::vector<Vertex> committed_loaded_;
  PerVertex<std::uint32_t> seen_;
  std::uint32_t stamp_ = 0;
  PerVertex<Arc> via_;
  Area reached_;
  std::size_t scanned_ = 0;  ///< Of those.
  std::vector<Arc> cut_;     ///< The arcs that were too narrow for the search.
  std::vector<Arc> narrow_;  ///< The same, before it became narrower itself.
  bool drained_ = false;     ///< Since the last commit or undo.
  std::size_t work_ = 0;
};

}  // namespace contraflow::solver
