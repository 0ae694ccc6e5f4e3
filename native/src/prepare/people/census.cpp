#include "prepare/people/census.hpp"

#include "import/tables/sheets.hpp"
#include "prepare/people/census_readers.hpp"

namespace contraflow::io {

double Census::total() const {
  double total = 0;
  for (const Tract& tract : tracts) total += tract.people;
  for (const Spot& spot : spots) total += spot.people;
  return total;
}

Census read_census(const CensusSource& source, Remarks& remarks, const Monitor& monitor) {
  if (!source.boundaries.empty()) return read_joined_census(source, remarks, monitor);
  if (!is_table_file(source.path) && is_raster(source.path))
    return read_raster_census(source, remarks, monitor);
  return read_census_of_places(source, remarks, monitor);
}

}  // namespace contraflow::io
