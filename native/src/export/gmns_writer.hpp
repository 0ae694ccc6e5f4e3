#pragma once

#include "import/tables/output_file.hpp"
#include "store/saved_network.hpp"

namespace contraflow::io {

/// The scenario before any reversal, as read_gmns() reads it back, with the plan in further columns.
Files as_gmns(const SavedNetwork& saved);

}  // namespace contraflow::io
