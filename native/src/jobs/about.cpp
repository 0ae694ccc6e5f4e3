// What the library says of itself.
#include "contraflow/contraflow.hpp"
#include "import/gis/gdal_session.hpp"
#include "import/map/road_profile.hpp"

namespace contraflow {

std::string version() { return "contraflow " CONTRAFLOW_VERSION " (" + io::library_versions() + ")"; }

std::string road_profile() { return io::built_in_profile(); }

}  // namespace contraflow
