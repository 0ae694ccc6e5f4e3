// The moves that change a draft: repairs that make it pass its tests, and annealing that lowers its effort.
#pragma once

#include "base/random.hpp"
#include "best_case/corridors/draft.hpp"

namespace contraflow::solver {

/// Reverses more roads until a draft passes its tests again, at little effort.
class Repairer {
 public:
  explicit Repairer(Draft& draft);

  /// Leaves this road's stretch as it is until release_all().
  void hold(RoadId road) { held_[draft_.stretches().index_of(road)] = stamp_; }
  void release_all() { ++stamp_; }

  /// Gives up, leaving the changes for the caller to undo, once the effort would pass `most_effort` or
  /// the work `most_work`.
  bool repair(double most_effort, std::size_t most_work, Random& random, const Monitor& monitor);

  /// Reverses the shortest path, if any, that leads from one corridor into another within `most_m`.
  bool join(const std::vector<RoadId>& corridor, bool downstream, double most_m);

  std::size_t work() const { return search_.work() + scans_; }

 private:
  bool widen_cut(const TrialFlow& blocked, Volume width, double most_m, Random& random);
  bool widen_bottleneck(const AreaFlow& late, double missing, double most_m);
  std::vector<Arc> stretch_around(Arc arc) const;
  bool can_reverse(Arc arc) const;
  Volume displaced_by(Arc arc, const StaticFlow& flow) const;
  void reverse(Arc arc);

  Draft& draft_;
  const RoadGraph& graph_;
  const CorridorTuning& tuning_ = graph_.tuning.corridors;
  PathSearch<std::int64_t> search_;
  std::vector<std::uint32_t> held_;
  std::uint32_t stamp_ = 1;
  std::size_t scans_ = 0;
};

/// Lowers the effort of a draft that passes its tests, and keeps it passing.
class CorridorAnnealer {
 public:
  CorridorAnnealer(Draft& draft, Random random) : draft_(draft), repairer_(draft), random_(random) {}

  /// Makes a draft pass, at any effort. If it cannot with that much work, leaves it as it was and returns
  /// false.
  bool make_pass(std::size_t work, const Monitor& monitor);

  /// Spends about that much work (see TrialFlow::work) on random moves, cooling from `heat` (0 to 1) to
  /// nothing.
  void anneal(std::size_t work, double heat, const Monitor& monitor);

  /// Drops every corridor, and trims every end, that the draft can pass without, or stops after that much
  /// work.
  void prune(std::size_t work, bool on_main_roads, const Monitor& monitor);

  std::size_t work_done() const { return draft_.work() + repairer_.work(); }

 private:
  RoadId any_reversed_road();
  std::vector<RoadId> any_corridor();
  std::vector<RoadId> roads_to_drop();
  void try_move(double slack_m, std::size_t work);
  bool try_dropping(const std::vector<RoadId>& roads);

  Draft& draft_;
  const CorridorTuning& tuning_ = draft_.graph().tuning.corridors;
  Repairer repairer_;
  Random random_;
};

}  // namespace contraflow::solver
