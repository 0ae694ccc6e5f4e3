// How well the values of a column suit a role, whatever the column is called.
#pragma once

#include "import/map/road_map.hpp"
#include "import/map/road_schemas.hpp"
#include "import/tags/road_codes.hpp"

namespace contraflow::io {

/// How often each code_in() the column occurs. Nothing for a column with more than `most` different ones.
CodeCounts count_values(const SourceTable& table, int column, std::size_t most = SIZE_MAX);

struct ClassFit {
  double share = 0;  ///< Of the roads whose class is understood. One that is put in words counts for less.
  std::size_t classes = 0;  ///< How many different ones.
};

/// `given` are the user's codes.
ClassFit class_fit(const CodeCounts& counts, const RoadProfile& profile, const Codes& given);

/// The share of the filled cells that are direction codes, since most such columns are blank for two-way.
/// A half if none is filled.
double direction_fit(const CodeCounts& counts);

/// The share of the roads that have a usable figure, for lanes, speed or a capacity.
double amount_fit(const CodeCounts& counts, Role role);

}  // namespace contraflow::io
