#pragma once

#include "base/remarks.hpp"
#include "import/map/road_line.hpp"

namespace contraflow::io {

/// The fault of a restriction that would leave traffic no way on.
constexpr const char* kOnlyWayIsShut = "allows only a way that is private, closed to cars or missing";

/// Bans the turns that the restrictions forbid, and says what became of them. Their paths are on the map's
/// plane. `file` is for messages.
void apply_restrictions(RoadMap& map, const std::vector<Restriction>& restrictions, const std::string& file,
                        Remarks& remarks);

// For drawing a restriction's path along the lines of its source, which meet at equal vertices.

inline bool is_same(Point a, Point b) { return a.x == b.x && a.y == b.y; }
bool has_vertex(const Polyline& line, Point vertex);

/// The vertex next to this one, toward the line's end or its start. Nothing if the line stops there.
std::optional<Point> vertex_beside(const Polyline& line, Point vertex, bool toward_end);

/// The vertices from one to the other, either way along the line. Empty if it lacks either.
Polyline run_between(const Polyline& line, Point from, Point to);

}  // namespace contraflow::io
