#pragma once

#include "base/remarks.hpp"
#include "import/gis/geometry.hpp"

namespace contraflow::io {

/// The values of the `kind` column, with the unit of `amount` where it has one.
namespace problem {
constexpr const char* kAssumedLanes = "assumed_lanes";  ///< Vehicles per hour.
constexpr const char* kStranded = "stranded";           ///< Vehicles.
constexpr const char* kFarFromRoad = "far_from_road";   ///< People.
constexpr const char* kNoCount = "no_count";
constexpr const char* kDataEdge = "data_edge";
constexpr const char* kUnusableExit = "unusable_exit";
constexpr const char* kDeadEnd = "dead_end";  ///< Vehicles.
constexpr const char* kOpenEnd = "open_end";
constexpr const char* kExitInZone = "exit_in_zone";
constexpr const char* kDisconnected = "disconnected";  ///< Metres of road.
constexpr const char* kGap = "gap";                    ///< Metres.
constexpr const char* kCrossing = "crossing";
constexpr const char* kNoDirection = "motorway_direction";
constexpr const char* kBarrier = "barrier";
constexpr const char* kUnreadable = "unreadable";
constexpr const char* kReversedTunnel = "reversed_tunnel";  ///< Metres.
constexpr const char* kLiftedBan = "lifted_ban";
constexpr const char* kSuggestedCrossover =
    "suggested_crossover";  ///< Minutes that all of them together save.
}  // namespace problem

/// Puts a problem on the map, and returns it for the rest to be filled in.
Problem& mark(Remarks& remarks, const char* kind, Point position, Message message, Message warning = {});

/// Forgets the problems that cannot matter within the box.
void keep_problems_within(Remarks& remarks, const Box& box);

/// Adds one warning for all the problems that have the same.
void warn_of_problems(Remarks& remarks);

}  // namespace contraflow::io
