#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/monitor.hpp"
#include "base/remarks.hpp"
#include "import/map/zone.hpp"
#include "import/tables/table.hpp"
#include "prepare/people/census_unit.hpp"
#include "prepare/people/zone_streets.hpp"

namespace contraflow::io {

/// The people in the zone, and where the source puts them.
struct Census {
  struct Tract {
    Shape area;  ///< The part that is in the zone.
    double people;
  };
  struct Spot {
    Point position;
    double people;       ///< May be 0: an empty place keeps its neighbours' people off its streets.
    double reach_m = 0;  ///< How far from there they live; 0 if the source does not say.
  };

  std::vector<Tract> tracts;
  std::vector<Spot> spots;
  CensusUnit unit = CensusUnit::people;  ///< What the source counts.

  double total() const;
  void scale(double factor);
};

/// Which people to count, and where.
struct CensusSource {
  std::string path;
  std::string field;               ///< Detected if empty, where there is no doubt. For a raster, the band.
  std::optional<CensusUnit> unit;  ///< Nothing goes by the name of the field.
  std::string boundaries;          ///< The polygons of a table that has none.
  std::string join;
  const Zone* zone;            ///< Null counts everyone.
  const ZoneStreets* streets;  ///< Null without a zone.
  const Projection& projection;
};

/// Counts points and small raster cells by their position, and polygons and large cells by their share of
/// area in the zone; polygons that are largely water, by their share of streets. Totals and copies are left
/// out. The counts are still in the source's unit.
Census read_census(const CensusSource& source, Remarks& remarks, const Monitor& monitor);

}  // namespace contraflow::io
