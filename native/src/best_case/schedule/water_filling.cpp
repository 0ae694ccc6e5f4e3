// Under nested limits, the one that an even price breaks the most is met exactly in the optimum. So the
// columns split there into two problems of the same kind.
#include "best_case/schedule/water_filling.hpp"

namespace contraflow::solver {

void WaterFilling::add_row(std::size_t cells) {
  starts_.push_back(starts_.back() + cells);
  if (floors_.size() < starts_.back()) floors_.resize(starts_.back());
  yields_.resize(floors_.size());
}

// Newton's method on a convex, rising function: after the first step it closes in from above.
float WaterFilling::price_for(float amount, std::size_t begin, std::size_t end, float price) const {
  if (amount <= 0) return std::numeric_limits<float>::lowest() / 1e20F;
  for (int round = 0; round < 40; ++round) {
    float placed = 0;
    float rise = 0;
    std::size_t any = 0;
    for (std::size_t row = 0; row + 1 < starts_.size(); ++row) {
      for (std::size_t i = starts_[row] + begin; i < starts_[row] + std::min(end, width(row)); ++i) {
        const float yield = price > floors_[i] ? yields_[i] : 0;
        placed += yield * (price - floors_[i]);
        rise += yield;
      }
      if (begin < width(row)) any = starts_[row] + begin;
    }
    if (std::abs(placed - amount) <= 1e-4F * amount) break;
    price = rise > 0 ? price + (amount - placed) / rise : floors_[any] + amount / yields_[any];
  }
  return price;
}

const std::vector<float>& WaterFilling::prices_for(float amount, const std::vector<float>& most,
                                                   float guess) {
  std::size_t columns = 0;
  for (std::size_t row = 0; row + 1 < starts_.size(); ++row) columns = std::max(columns, width(row));
  prices_.clear();
  ends_.assign(1, columns);
  for (float before = 0; !ends_.empty();) {
    const std::size_t begin = prices_.size();
    const std::size_t end = ends_.back();
    const float until = end == columns ? amount : std::min(amount, most[end - 1]);
    const float price = price_for(until - before, begin, end, guess);
    std::size_t split = end;
    float worst = 0.002F * amount;
    float sum = before;
    for (std::size_t column = begin; column + 1 < end && !most.empty(); ++column) {
      for (std::size_t row = 0; row + 1 < starts_.size(); ++row) {
        const std::size_t i = starts_[row] + column;
        if (column < width(row)) sum += std::max(0.0F, (price - floors_[i]) * yields_[i]);
      }
      if (sum - most[column] < worst) continue;
      worst = sum - most[column];
      split = column + 1;
    }
    if (split < end) {
      ends_.push_back(split);
      continue;
    }
    prices_.resize(end, price);
    before = until;
    ends_.pop_back();
  }
  return prices_;
}

}  // namespace contraflow::solver
