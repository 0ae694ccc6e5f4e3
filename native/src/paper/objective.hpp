#pragma once

#include <algorithm>
#include <vector>

#include "base/monitor.hpp"
#include "best_case/graph/units.hpp"
#include "model/plan.hpp"
#include "model/schedule.hpp"

namespace contraflow::solver {

/// All that the paper's heuristics need to know: how long a plan takes. Times are in minutes, and kForever
/// where someone cannot get out. It may be asked from several threads at once.
class Objective {
 public:
  virtual ~Objective() = default;

  virtual const Network& network() const = 0;

  /// Quick, and never above measure(): the objective inside a search.
  virtual double estimate(const Reversals& plan) const = 0;

  /// The figure to report.
  virtual double measure(const Reversals& plan, const Monitor& monitor) const = 0;

  /// Where the vehicles drive in a quickest evacuation.
  virtual FlowHistory history(const Reversals& plan, const Monitor& monitor) const = 0;
};

/// A plan and its measured time.
struct TimedPlan {
  Reversals plan;
  double minutes = kForever;
};

/// Of plans that hold their estimated time, the one with the least measured time; of equals, the first.
/// An estimate is a lower bound, so few need measuring.
template <typename Timed>
Timed quickest_of(const Objective& objective, std::vector<Timed> plans, const Monitor& monitor) {
  std::vector<bool> measured(plans.size());
  for (;;) {
    const auto best = std::min_element(plans.begin(), plans.end(),
                                       [](const Timed& a, const Timed& b) { return a.minutes < b.minutes; });
    if (measured[best - plans.begin()]) return std::move(*best);
    measured[best - plans.begin()] = true;
    const double minutes = objective.measure(best->plan, monitor);
    for (Timed& same : plans) {
      if (same.plan == best->plan) same.minutes = minutes;
    }
  }
}

}  // namespace contraflow::solver
