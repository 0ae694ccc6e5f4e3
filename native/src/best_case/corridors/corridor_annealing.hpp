#pragma once

#include "best_case/corridors/repairer.hpp"

namespace contraflow::solver {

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
