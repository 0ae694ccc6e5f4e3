#pragma once

#include "base/remarks.hpp"
#include "prepare/noding/cut_lines.hpp"

namespace contraflow::io {

/// Closes the private and barred pieces that no street needs for a way out. Returns the links that they make.
std::vector<ShutLink> close_private_ways(CutLines& cut, const Drawing& drawing, const RoadSource& source,
                                         Remarks& remarks);

}  // namespace contraflow::io
