// The rules are those of the OpenStreetMap wiki's pages on stop signs, traffic signals and crossings.
#include "import/tags/osm_tags.hpp"

#include <array>

#include "base/text.hpp"

namespace contraflow::io {
namespace {

/// A signal on a crosswalk is the intersection's own only if it stands this near.
constexpr double kCrosswalkReachM = 30;

/// A mini-roundabout that is mapped beside its intersection misses it by no more than its own width.
constexpr double kMiniRoundaboutReachM = 25;

/// Whether a signal flashes, or shows red only to let a fire engine, a tram, a boat or a pedestrian by.
bool has_no_cycle(const OsmTags& tags) {
  const std::array signs{"blink", "flash", "crossing", "pedestrian", "priority",
                         "meter", "hawk",  "bridge",   "emergency"};
  const std::vector<std::string> kinds = split(tags["traffic_signals"], ';');
  return !kinds.empty() && std::all_of(kinds.begin(), kinds.end(), [&](const std::string& kind) {
    return std::any_of(signs.begin(), signs.end(), [&](const char* sign) { return contains(kind, sign); });
  });
}

}  // namespace

std::optional<Sign> sign_in(const OsmTags& tags) {
  const std::string_view kind = tags["highway"];
  Sign sign;
  if (kind == "stop") {
    // On a junction itself it is for all the roads, unless it says otherwise.
    sign.control = tags["stop"] == "minor" ? Control::stop : Control::all_way_stop;
    sign.for_all = tags["stop"] == "all" || tags["direction"] == "both";
  } else if (kind == "give_way") {
    sign.control = Control::give_way;
  } else if (kind == "mini_roundabout") {
    sign.control = Control::mini_roundabout;
    sign.reach_m = kMiniRoundaboutReachM;
  } else if (kind == "traffic_signals" && !has_no_cycle(tags)) {
    sign.control = Control::signal;
    if (!is_one_of(tags["crossing"], {"", "no"})) sign.reach_m = kCrosswalkReachM;
    if (is_one_of(tags["crossing_ref"], {"pelican", "puffin", "hawk"})) sign.reach_m = 0;
  } else {
    return std::nullopt;
  }
  for (const std::string& key : {std::string("direction"), std::string(kind) + ":direction"}) {
    if (is_one_of(tags[key], {"forward", "backward"})) sign.forward = tags[key] == "forward";
  }
  return sign;
}

}  // namespace contraflow::io
