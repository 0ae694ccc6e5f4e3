#pragma once

#include "base/remarks.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// Bans the turns that no map troubles to forbid: hairpins and turning round on motorways, ramps and divided
/// roads, whichever way they are driven, and turning round just past a stated ban.
void infer_bans(RoadMap& map, Remarks& remarks);

}  // namespace contraflow::io
