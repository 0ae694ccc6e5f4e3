#pragma once

#include <vector>

#include "model/simulation.hpp"

namespace contraflow::simulation {

/// Adds the ends of trips up to a score.
class Scorer {
 public:
  Scorer(double vehicles, std::size_t packets, double goal);

  void add(const Trip& trip, double now_s);

  /// The best that the run can still come to, if all who are not yet out arrived at once.
  Score best_possible(double now_s) const;

  Score close() &&;

 private:
  /// The vehicles of the tail among those who arrive after `before` and up to `after`, of `all`.
  double in_tail(double before, double after, double all) const;

  double tail_from_;
  double tail_to_;
  Score score_;
  std::vector<std::pair<double, double>> arrivals_;  ///< Minutes and vehicles.
  double out_ = 0;
  double tail_so_far_s_ = 0;  ///< Summed over its vehicles.
};

}  // namespace contraflow::simulation
