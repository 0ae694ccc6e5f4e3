#pragma once

#include <ogr_spatialref.h>

#include <memory>
#include <optional>
#include <string>

#include "base/workers.hpp"
#include "contraflow/remark.hpp"
#include "import/gis/geometry.hpp"

class OGRGeometry;

namespace contraflow::io {

/// A coordinate reference system, always with x (or longitude) first. Empty where the data has none.
using Crs = std::optional<OGRSpatialReference>;

Crs longitude_latitude();

/// GeoPackage's "undefined" systems, and local grids that cannot be placed on the Earth, count as none.
Crs crs_of(const OGRSpatialReference* reference);

/// From "EPSG:3735", "3735", WKT or a PROJ string. Never opens a file or a URL.
Crs parse_crs(const std::string& text);

/// Converts points from one system to another. With no system at either end, it leaves them alone.
class Transform {
 public:
  /// `subject` names the file in error messages.
  Transform(const Crs& from, const Crs& to, Message subject);

  void apply(Polyline& points) const;
  void apply(Polygon& polygon) const {
    for (Polyline& ring : polygon.rings) apply(ring);
  }

  /// For very many points.
  void apply(Polyline& points, const Workers& workers) const;

  /// As apply(), but returns false instead of throwing, and the points are then of no use.
  bool try_apply(Polyline& points) const;

  Point operator()(Point point) const;
  void apply(OGRGeometry& geometry) const;

 private:
  [[noreturn]] void fail() const;

  std::shared_ptr<OGRCoordinateTransformation> transformation_;
  Message subject_;
};

/// The plane on which all geometry is worked out: a stereographic projection about the middle of the roads.
/// Its metres are true ground metres to 0.2% for 500 km around, whatever the input's system and units.
struct Projection {
  Projection() = default;

  /// `sample` holds some points of the roads, in the input's system.
  Projection(const Crs& input_crs, Polyline sample, const Message& subject);

  /// `from` is the system of a file; if it has none, `assumed` is used. Throws InputError if only one of the
  /// roads and that file has a system.
  Transform to_plane(const Crs& from, const Message& subject) const;
  Transform to_input() const { return {plane, input, "The road network"}; }

  Crs input;
  Crs plane;
  Crs assumed;
  std::string geometry_columns;  ///< The user's names for those of a CSV file or a workbook.
};

/// Throws the InputError that asks for the system of a file that names none.
[[noreturn]] void fail_without_crs(const Message& subject);

/// A circle of true ground distance, on the projection's plane. It has a point every half degree,
/// anticlockwise from that bearing.
Polyline circle_around(Point longitude_latitude, double radius_m, const Projection& projection,
                       double bearing = 90);

/// The area that a run needs. Features outside it are skipped, so that a large file takes no more memory than
/// a small one.
struct Window {
  Crs plane;
  Box box;  ///< On that plane.
};

/// A Window in the coordinates of a file. It may be somewhat larger than the window, and is never smaller.
class Extent {
 public:
  /// Without a window, or where the file's system cannot show it, it takes everything.
  Extent(const std::optional<Window>& window, const Crs& crs);

  bool meets(const Box& box) const;

  /// Nothing if it takes everything. In degrees, it may reach past the antimeridian.
  const std::optional<Box>& box() const { return box_; }

  /// 360 degrees in the units of the file's x, or 0 if the file is projected.
  double full_circle() const { return full_circle_; }

 private:
  std::optional<Box> box_;
  double full_circle_ = 0;
};

/// Throws the InputError for a zone that misses the roads. `road` is a point of them in the system `crs`.
[[noreturn]] void fail_without_roads_in_zone(const std::string& path, Point road, const Crs& crs);

}  // namespace contraflow::io
