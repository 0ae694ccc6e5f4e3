#include "import/gis/box_index.hpp"

#include <algorithm>
#include <cmath>

namespace contraflow::io {
namespace {

using Entries = BoxIndex::Level::iterator;

/// Orders a range only so far that each run of `run` entries has those that sorting would give it.
template <double Point::*Axis>
void sort_into_runs(Entries first, Entries last, std::ptrdiff_t run) {
  for (std::vector<std::pair<Entries, Entries>> open{{first, last}}; !open.empty();) {
    const auto [from, to] = open.back();
    open.pop_back();
    if (to - from <= run) continue;
    const auto middle = from + (to - from + run - 1) / run / 2 * run;
    std::nth_element(from, middle, to, [](const BoxIndex::Entry& a, const BoxIndex::Entry& b) {
      return a.box.low.*Axis < b.box.low.*Axis;
    });
    open.emplace_back(from, middle);
    open.emplace_back(middle, to);
  }
}

/// Orders a level into nodes, and returns the level above it.
BoxIndex::Level pack_level(BoxIndex::Level& level, std::size_t node_size) {
  const auto count = static_cast<std::ptrdiff_t>(level.size());
  const auto run = static_cast<std::ptrdiff_t>(node_size);
  const std::ptrdiff_t slice =
      run * std::lround(std::sqrt(static_cast<double>(count) / static_cast<double>(run)));
  sort_into_runs<&Point::x>(level.begin(), level.end(), slice);
  for (std::ptrdiff_t first = 0; first < count; first += slice)
    sort_into_runs<&Point::y>(level.begin() + first, level.begin() + std::min(count, first + slice), run);
  BoxIndex::Level above;
  for (std::size_t i = 0; i < level.size(); ++i) {
    if (i % node_size == 0) above.push_back({{}, i / node_size});
    above.back().box.add(level[i].box.low);
    above.back().box.add(level[i].box.high);
  }
  return above;
}

}  // namespace

BoxIndex::BoxIndex(const std::vector<Box>& boxes, std::size_t node_size) : node_size_(node_size), levels_(1) {
  levels_.front().reserve(boxes.size());
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    // An empty box meets nothing.
    if (boxes[i].meets(boxes[i])) levels_.front().push_back({boxes[i], i});
  }
  while (levels_.back().size() > node_size) levels_.push_back(pack_level(levels_.back(), node_size));
}

std::vector<std::size_t> BoxIndex::meeting(const Box& box) const {
  constexpr std::size_t kUsuallyEnough = 32;
  std::vector<std::size_t> found;
  found.reserve(kUsuallyEnough);
  found.push_back(0);
  // The nodes of each level give way to what they hold.
  for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
    const std::size_t nodes = found.size();
    for (std::size_t node = 0; node < nodes; ++node) {
      const std::size_t first = found[node] * node_size_;
      for (std::size_t i = first; i < std::min(first + node_size_, level->size()); ++i) {
        if ((*level)[i].box.meets(box)) found.push_back((*level)[i].index);
      }
    }
    found.erase(found.begin(), found.begin() + static_cast<std::ptrdiff_t>(nodes));
  }
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace contraflow::io
