#pragma once

#include <optional>

#include "import/map/road_line.hpp"
#include "import/tags/osm_tags.hpp"

namespace contraflow::io {

/// What stops cars at an OpenStreetMap node, if anything.
std::optional<Barrier> barrier_in(const OsmTags& tags);

/// The doubt about a node that stops cars only at some times, if it does.
std::optional<Doubt> barrier_at_times(const OsmTags& tags);

}  // namespace contraflow::io
