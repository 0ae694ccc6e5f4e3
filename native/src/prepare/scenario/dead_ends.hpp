#pragma once

#include <vector>

#include "base/remarks.hpp"
#include "prepare/scenario/surroundings.hpp"

namespace contraflow::io {

/// For the gates of the pieces that lead nowhere else, once the other exits are in place. A piece takes the
/// vehicles that fit on its roads, apart from those that lead from one gate to another, which stay clear. If
/// that is enough to matter, its gates become exits that hold so many; if it is enough for everyone, exits
/// like any other.
void exit_into_dead_ends(RoadMap& map, const Surroundings& around, const std::vector<NodeId>& gates,
                         Remarks& remarks);

}  // namespace contraflow::io
