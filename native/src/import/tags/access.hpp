#pragma once

#include <optional>

#include "import/tags/osm_tags.hpp"

namespace contraflow::io {

/// What a road is to an ordinary car. A restricted one is for its owners, customers, farmers and the like.
enum class Access { barred, restricted, open };

/// From a value such as "no", or a list such as "agricultural;forestry". Nothing if no word of it is known.
std::optional<Access> parse_access(std::string_view text);

/// Whether a condition such as "weight>7.5" is met only by vehicles that are larger than a car.
bool spares_cars(const std::string& condition);

/// Whether the opening hours are those of the whole week.
bool is_always(std::string_view hours);

/// What OpenStreetMap's access tags come to for a car that drives one way.
struct CarAccess {
  std::optional<Access> access;  ///< Nothing if no tag says.
  std::string unknown;           ///< A value that was passed over because it is not understood.
  std::string at_times;          ///< A conditional tag that is stricter than `access`, as key=value.
};

/// `direction` is ":forward", ":backward", or empty for a node. The narrowest kind of vehicle decides, and
/// within one kind a tag for the direction comes before one for both.
CarAccess car_access(const OsmTags& tags, std::string_view direction);

/// How many of a way's lanes are kept for buses, taxis or car pools. `direction` is as above, and empty for
/// the tags that name none. `lanes` and `oneway` come apart, since a layer may have them in columns of any
/// name.
double reserved_lanes(const OsmTags& tags, std::string_view direction, std::string_view lanes,
                      std::string_view oneway);

}  // namespace contraflow::io
