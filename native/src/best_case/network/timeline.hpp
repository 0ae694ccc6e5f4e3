#pragma once

#include <vector>

#include "best_case/graph/units.hpp"
#include "model/network.hpp"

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

}  // namespace contraflow::solver
