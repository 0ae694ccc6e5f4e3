#pragma once

#include <string>
#include <vector>

#include "import/gis/geometry.hpp"
#include "store/sqlite_file.hpp"

namespace contraflow::io {

/// Writes a spatial index as SQLite's R*Tree module keeps it: a virtual table, and three that hold its nodes.
/// The boxes are those of the rows from id 1 on; an empty one is left out. The name must need no quoting.
void write_rtree(sqlite::File& file, const std::string& name, const std::vector<Box>& boxes);

}  // namespace contraflow::io
