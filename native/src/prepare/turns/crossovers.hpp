#pragma once

#include "base/remarks.hpp"
#include "import/map/road_line.hpp"
#include "import/map/zone.hpp"

namespace contraflow::io {

/// A closed road across a median, with the profile's figures and no nodes yet.
Road crossover_of(double length_m, const RoadProfile& profile);

/// Whether a line is short enough, and in the open, to be a gap in a median.
bool could_cross_median(const RoadLine& line);

/// Makes a crossover of each of the lines that the map lacks, and that joins two opposite carriageways.
void add_mapped_crossovers(RoadMap& map, const std::vector<RoadLine>& lines, const std::string& file,
                           Remarks& remarks);

/// Well-spread places where a crossover could be built on a motorway or trunk road, within the zone if there
/// is one.
std::vector<CrossoverSite> find_crossover_sites(const RoadMap& map, const Zone* zone);

}  // namespace contraflow::io
