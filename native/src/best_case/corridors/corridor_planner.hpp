#pragma once

#include <functional>
#include "base/random.hpp"
#include "base/workers.hpp"
#include "best_case/corridors/draft.hpp"
#include "best_case/network/travel_times.hpp"
#include "best_case/schedule/time_model.hpp"

namespace contraflow::solver {

/// The problem of choosing corridors for one scenario: what every search on it shares.
struct CorridorProblem {
  /// `goal` times what is to be made quick, and `whole` the last vehicle; they may be the same.
  CorridorProblem(const TimeModel& goal_model, const TimeModel& whole_model);

  /// As `times`, for the graph or any of its latecomers.
  const TravelTimes& times_of(const RoadGraph& some) const {
    return &some == &graph ? times : late_times[&some - graph.latecomers.data()];
  }

  /// The goal's deadline; and if that lets some stay behind, another that keeps them as quick as they were.
  std::vector<Deadline> deadlines(Ticks horizon, double reachable, const Monitor& monitor) const;

  Draft draft_of(const Reversals& plan, const std::vector<Deadline>& all, double weight) const;

  /// The work that a thorough search of this network may take (see TrialFlow::work).
  double full_work() const;

  const TimeModel& goal;
  const TimeModel& whole;
  const RoadGraph& graph;
  Stretches stretches;
  Scopes scopes;
  TravelTimes times;  ///< On the bound's network, so no plan has shorter ones.
  std::vector<TravelTimes> late_times;
  mutable Once<std::vector<TimedPlan>> levels;  ///< See levels_of_effort().
};

/// Where a search ended.
struct SearchResult {
  Reversals plan;
  /// Its confirmed times meet the deadlines. If not, it is as near as the search came.
  bool in_time = false;
  bool exhausted = false;  ///< It ran out of work, so the deadlines may well be within reach.
};

/// Looks for the plan of least effort that meets the deadlines, beginning at `start`. With no `work` for
/// that, it takes the first that seems to meet them, and does not confirm it.
SearchResult least_effort_plan(const CorridorProblem& problem, const Reversals& start,
                               const std::vector<Deadline>& deadlines, double work, Random random,
                               const Monitor& monitor);

/// The plan with more reversals, which bring it as near to the deadline as they can. It hardly minds effort,
/// but sees what static cuts miss, and takes little longer than one flow over time. That flow alone says
/// whether it is in time.
SearchResult mended_over_time(const CorridorProblem& problem, Reversals plan, Deadline deadline,
                              const Monitor& monitor);

/// Plans this near to the quickest found count as equally quick. A hair under 1%, for the sake of rounded
/// figures.
constexpr double kNearlyAsQuick = 0.0099;

/// The `auto` method: of the plans that are nearly as quick as any found, one of little effort.
/// It strands nobody, and is never slower than the unchanged network.
Reversals plan_corridors(const CorridorProblem& problem, std::uint64_t seed, const Workers& workers,
                         const Monitor& monitor = {});

/// Plans for times evenly spaced between the unchanged network's and the bound, each with its estimated time.
/// Each grows out of the last. The problem remembers them, so it must always be asked with one seed.
const std::vector<TimedPlan>& levels_of_effort(const CorridorProblem& problem, std::uint64_t seed,
                                               const Monitor& monitor);

/// Whether the police can staff these reversals.
using Budget = std::function<bool(const Reversals&)>;

/// The quickest plan within the budget, from a stock that does not depend on the budget: so a larger budget
/// never gives a slower plan. `unlimited` is the plan for no budget, and none in the stock is quicker. Some
/// of the budget may stay unused.
Reversals plan_within(const CorridorProblem& problem, const Reversals& unlimited, const Budget& budget,
                      std::uint64_t seed, const Workers& workers, const Monitor& monitor = {});

}  // namespace contraflow::solver
