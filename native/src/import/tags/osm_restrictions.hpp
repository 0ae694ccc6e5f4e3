#pragma once

#include <optional>

#include "import/map/road_line.hpp"
#include "import/tags/osm_tags.hpp"

namespace contraflow::io {

/// What a relation's tags say to a car, as yet without a name or a path. Nothing if it is no turn
/// restriction, or one for other vehicles.
std::optional<Restriction> restriction_in(const OsmTags& tags);

/// The members of such a relation. A way that was not read, as being no road or too far off, is null.
struct RestrictionMembers {
  std::vector<const RoadLine*> from;
  std::vector<const RoadLine*> via;
  std::vector<const RoadLine*> to;
  std::vector<std::optional<Point>> via_nodes;
};

/// The rule once for each of its paths, or once with its fault. None if it is about roads that were not read.
std::vector<Restriction> along_members(Restriction rule, const RestrictionMembers& members);

}  // namespace contraflow::io
