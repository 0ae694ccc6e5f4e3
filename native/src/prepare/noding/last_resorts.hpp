#pragma once

#include <cstdint>
#include <vector>

namespace contraflow::io {

/// A road between two junctions, as far as it matters to who can get where.
struct Stretch {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  double length_m = 0;
  bool ab = false;  ///< Open that way.
  bool ba = false;
  bool last_resort = false;
  bool inhabited = false;
};

/// Closes the private and service roads, but for those that public streets need: the shortest chain from each
/// cut-off piece to the rest, and the shortest way out of each pocket that has only a way in.
void close_needless_last_resorts(std::vector<Stretch>& stretches, std::size_t junctions);

}  // namespace contraflow::io
