#pragma once

#include <vector>

#include "base/monitor.hpp"
#include "best_case/corridors/reversal_graph.hpp"
#include "best_case/corridors/trial_flow.hpp"
#include "best_case/network/travel_times.hpp"
#include "best_case/timing/area_flow.hpp"

namespace contraflow::solver {

struct Scopes {
  Scope all_roads;
  Scope main_roads;
};

/// A plan being worked on, with quick tests of whether it still meets its deadlines: a static flow for each,
/// and the exact flow of every area that has been caught missing one although the static flow fitted. Passing
/// is necessary for meeting the deadlines, and nearly sufficient.
class Draft {
 public:
  /// `times` are those of the bound's network. They and the scopes must outlive the draft.
  Draft(const RoadGraph& graph, const Stretches& stretches, const Scopes& scopes, const TravelTimes& times,
        const Reversals& plan, const std::vector<Deadline>& deadlines, double weight);

  /// Sets the whole of the road's stretch.
  void set(RoadId road, Direction direction);
  void commit();
  void undo();

  /// A static flow that misses its deadline, with the shortfall; else null.
  std::pair<const TrialFlow*, Volume> blocked_flow();

  /// The flow of a watched area that misses its deadline, with the shortfall; else null.
  std::pair<const AreaFlow*, double> late_area();

  bool passes() { return blocked_flow().first == nullptr && late_area().first == nullptr; }

  /// Watches an area of the graph or of its latecomers from now on, if it misses the deadline. Returns
  /// whether it does.
  bool watch_if_late(const RoadGraph& whose, const TravelTimes& times, const Area& area, Deadline deadline);

  /// Adds a static flow of these latecomers to the tests, unless there is one. Returns whether it did.
  /// There must be no changes to undo, as for hurry() and give_up_margins().
  bool follow(const RoadGraph& whose, const TravelTimes& times, Deadline deadline);

  /// Makes the static flows stricter, after a plan that passed them was late by this share.
  void hurry(double lateness);

  /// While it keeps to the main roads, the static flows are quicker to follow, but may fail where they need
  /// not. It never does where some may stay behind, since their homes are in the side streets.
  void keep_to_main_roads(bool keep);
  const Scope& scope() const { return *scope_; }

  /// Moves the first deadline. No area may be watched yet.
  void set_horizon(Ticks horizon);

  /// The tests aim a little before the deadlines; from now on they do not.
  void give_up_margins();

  const std::vector<Deadline>& deadlines() const { return deadlines_; }
  const RoadGraph& graph() const { return *graph_; }
  const TravelTimes& times() const { return *times_; }
  const Stretches& stretches() const { return *stretches_; }
  const ReversalGraph& reversals() const { return reversals_; }
  const Rates& rates() const { return rates_; }
  const StaticFlow& main_flow() const { return flows_.front().flow(); }

  /// The direction that gives the arc the most. For a one-way road's own arc, that is to leave it as it is.
  Direction best_direction_for(Arc arc) const;

  /// Until it is given an empty one, the best direction for a road is the one in this plan. Repairs then only
  /// lead toward it, and so cannot fail if it passes the tests.
  void guide_by(Reversals guide);

  /// The rate that the arc would then have; 0 if its road is not reversible.
  Rate rate_if_reversed(Arc arc) const { return rate_if_reversed_[arc]; }

  std::size_t work() const;

 private:
  struct Watched {
    AreaFlow flow;
    double volume;
    Ticks horizon;
  };

  const CorridorTuning& tuning() const { return graph_->tuning.corridors; }
  void aim_flows();
  void apply(RoadId road, Direction direction);

  const RoadGraph* graph_;
  const Stretches* stretches_;
  const Scopes* scopes_;
  const Scope* scope_;
  const TravelTimes* times_;
  std::vector<Deadline> deadlines_;
  bool margins_ = true;
  ReversalGraph reversals_;
  Rates rates_;
  Rates rate_if_reversed_;
  Reversals guide_;
  std::vector<TrialFlow> flows_;
  std::vector<std::pair<const RoadGraph*, Deadline>> followed_;  ///< The graph and deadline of each flow.
  Ticks hurry_ = 0;
  Ticks closures_narrowed_ = 0;
  std::vector<Watched> watched_;
  std::vector<Arc> stale_;  ///< Arcs whose rate the watched areas have not been told.
  std::vector<std::pair<RoadId, Direction>> changes_;
  PathSearch<Ticks> search_;
};

/// A plan whose static flow meets the deadline with few reversed metres, though in many scraps.
/// `times` are those of the bound's network, which must itself meet the deadline.
Reversals first_draft(const RoadGraph& graph, const TravelTimes& times, Deadline deadline,
                      const Monitor& monitor);

}  // namespace contraflow::solver
