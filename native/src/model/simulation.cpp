#include "model/simulation.hpp"

#include <algorithm>
#include <cmath>

namespace contraflow {

bool Score::differ(double vehicles, double others) {
  constexpr double kChance = 0.02;
  return std::abs(vehicles - others) > 0.5 + kChance * std::min(vehicles, others);
}

bool Score::beats(const Score& other) const {
  if (differ(left_behind, other.left_behind)) return left_behind < other.left_behind;
  if (differ(caught, other.caught)) return caught < other.caught;
  return tail_min < other.tail_min;
}

std::optional<double> minutes_to_clear(const std::vector<const Trip*>& trips, double share) {
  double all = 0;
  for (const Trip* trip : trips) all += trip->exit ? trip->vehicles : 0;
  std::optional<double> minutes;
  double out = 0;
  for (const Trip* trip : trips) {
    if (!trip->exit) continue;
    minutes = trip->end_min;
    out += trip->vehicles;
    if (share < 1 && out >= (share - 1e-9) * all) break;
  }
  return minutes;
}

}  // namespace contraflow
