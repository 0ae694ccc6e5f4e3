// From the lines of a source to a graph of roads and nodes.
#pragma once

#include "base/monitor.hpp"
#include "base/remarks.hpp"
#include "import/map/road_line.hpp"
#include "import/map/road_map.hpp"

namespace contraflow::io {

/// Orders and turns projected lines by their shape alone, so that nothing depends on how they were stored.
void put_in_order(std::vector<RoadLine>& lines);

/// Finds where projected lines meet when their source does not say, and sets their vertex ids.
///
/// An end joins whatever lies within half a metre, and lines meet at a common vertex, unless one passes over
/// the other. Lines that cross without a vertex meet only in a layer that is evidently drawn that way.
/// A travel `model` without ramps draws a whole interchange as one node.
void find_junctions(std::vector<RoadLine>& lines, bool model, const std::string& path, Remarks& remarks,
                    const Monitor& monitor);

/// Whether the ids that the source gives the lines' ends can be trusted: each lies in one place.
bool ends_agree(const std::vector<RoadLine>& lines);

/// For lines that come with the ids of their ends. Many layers give one id wherever two lines cross, so this
/// gives each deck of an overpass its own, by the same rules as find_junctions().
void part_overpasses(std::vector<RoadLine>& lines, bool model, Remarks& remarks);

/// Splits projected lines into roads wherever they share a vertex id, with the source's turn
/// restrictions and crossovers.
RoadMap build_graph(RawNetwork raw, const RoadSource& source, Remarks& remarks, const Monitor& monitor);

/// For data that does not mark its roundabouts: finds the small round rings that are one-way, drawn as one
/// line or of unknown direction, and makes them irreversible. Returns how many it found.
std::size_t find_roundabouts(RoadMap& map);

}  // namespace contraflow::io
