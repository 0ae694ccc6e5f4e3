#pragma once

#include <vector>

#include "import/gis/geometry.hpp"

namespace contraflow::io {

/// An R-tree that is built in one go, by Sort-Tile-Recursive packing. It finds which of many boxes meet a
/// given one.
class BoxIndex {
 public:
  struct Entry {
    Box box;
    std::size_t index;  ///< In the lowest level, of a given box. In any other, of a node of the level below.
  };

  /// The entries of its nodes, one node after another. All nodes but the last are full.
  using Level = std::vector<Entry>;

  explicit BoxIndex(const std::vector<Box>& boxes, std::size_t node_size = 16);

  /// Positions in the constructor's list, in rising order.
  std::vector<std::size_t> meeting(const Box& box) const;

  /// From the leaves up. The last has one node, the root.
  const std::vector<Level>& levels() const { return levels_; }

 private:
  std::size_t node_size_;
  std::vector<Level> levels_;
};

}  // namespace contraflow::io
