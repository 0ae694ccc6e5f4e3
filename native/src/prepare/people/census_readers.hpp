#pragma once

#include "import/gis/raster.hpp"
#include "prepare/people/census.hpp"

namespace contraflow::io {

// What the readers of the several kinds of census share.

bool names_a_row_number(const std::string& column);

/// The US Census Bureau's tables put a prefix such as 1500000US or 860Z200US before the id that its
/// boundaries have. The id must be in lower case.
std::string without_bureau_prefix(const std::string& id);

void mark_without_count(Remarks& remarks, Point position, const std::string& place, const std::string& path);

/// The part of a polygon that is in the zone, if any is.
std::optional<Shape> part_inside(Shape area, const Zone* zone);

/// Polygons or points that carry their own counts.
Census read_census_of_places(const CensusSource& source, Remarks& remarks, const Monitor& monitor);

/// Gives each polygon of `source.boundaries` the count that the table has for its id. Ids are text.
Census read_joined_census(const CensusSource& source, Remarks& remarks, const Monitor& monitor);

/// Each cell holds a number of people, not a density. Reads only the cells around the zone.
Census read_raster_census(const CensusSource& source, Remarks& remarks, const Monitor& monitor);

}  // namespace contraflow::io
