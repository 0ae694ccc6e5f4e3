#pragma once

#include <vector>

#include "best_case/schedule/stream.hpp"

namespace contraflow::solver {

/// Shares an amount among rows of cells. A cell takes yield * (price - floor), if that is positive.
class WaterFilling {
 public:
  void clear() { starts_.assign(1, 0); }

  /// Adds a row, whose floors and yields are to be filled in. That may move the rows before it.
  void add_row(std::size_t cells);
  float* floors(std::size_t row) { return &floors_[starts_[row]]; }
  float* yields(std::size_t row) { return &yields_[starts_[row]]; }

  /// A price for each column, as even as can be while the columns up to each take no more than `most` says.
  /// An empty `most` sets no limit. `guess` is about the last price.
  const std::vector<float>& prices_for(float amount, const std::vector<float>& most, float guess);

 private:
  float price_for(float amount, std::size_t begin, std::size_t end, float price) const;
  std::size_t width(std::size_t row) const { return starts_[row + 1] - starts_[row]; }

  std::vector<std::size_t> starts_{0};
  std::vector<float> floors_;
  std::vector<float> yields_;
  std::vector<float> prices_;
  std::vector<std::size_t> ends_;
};

}  // namespace contraflow::solver
