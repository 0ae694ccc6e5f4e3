#pragma once

#include <optional>

#include "import/gis/projection.hpp"

namespace contraflow::io {

/// The part of the Earth that a run needs. What lies beyond is passed over, so that a large file costs no
/// more memory than a small one.
struct Window {
  Crs plane;
  Box box;  ///< On that plane.
};

/// A window in the coordinates of a file. It errs on the side of taking too much.
class Extent {
 public:
  /// Without a window, or where the file's system cannot show it, it takes everything.
  Extent(const std::optional<Window>& window, const Crs& crs);

  bool meets(const Box& box) const;

  /// Nothing if it takes everything. In degrees, it may reach past the antimeridian.
  const std::optional<Box>& box() const { return box_; }

  /// A whole turn of the Earth in the file's x; 0 if that is no angle.
  double turn() const { return turn_; }

 private:
  std::optional<Box> box_;
  double turn_ = 0;
};

/// Throws the InputError for a zone that misses the roads. `road` is a point of them in the system `crs`.
[[noreturn]] void fail_without_roads_in_zone(const std::string& path, Point road, const Crs& crs);

}  // namespace contraflow::io
