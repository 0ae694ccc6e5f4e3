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

}  // namespace contraflow::solver
