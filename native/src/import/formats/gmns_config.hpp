#pragma once

#include <filesystem>

#include "base/remarks.hpp"
#include "import/gis/projection.hpp"

namespace contraflow::io {

/// The path of a table in a GMNS folder, whatever the letter case of its name.
std::string gmns_table(const std::filesystem::path& folder, const char* name);

struct GmnsConfig {
  double metres_per_length = 1;
  double metres_per_short_length = 1;
  double kmh_per_speed = 1;
  double reversed_capacity = 1;
  double setup_min = 0;
  bool drive_on_left = false;
  bool from_openstreetmap = false;
  Crs crs;
};

GmnsConfig read_gmns_config(const std::filesystem::path& folder, Remarks& remarks);

}  // namespace contraflow::io
