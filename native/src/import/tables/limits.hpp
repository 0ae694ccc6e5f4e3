#pragma once

namespace contraflow::io {

// Each is several times what the largest US state needs. docs/inputs.md states them.

/// Road lines in and around the zone, or in the file if there is no zone.
constexpr double kMostRoads = 2e7;

/// Features in one layer, wherever they lie.
constexpr double kMostFeatures = 1e8;

/// Raster cells in the box around the zone, or in the file if there is no zone.
constexpr double kMostCells = 5e9;

/// Those of them in which anyone lives.
constexpr double kMostInhabitedCells = 1e8;

}  // namespace contraflow::io
