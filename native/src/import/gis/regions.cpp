#include "import/gis/regions.hpp"

#include <ogr_geometry.h>

#include <array>
#include <memory>

#include "base/text.hpp"

namespace contraflow::io {
namespace {

/// About 3 km.
constexpr double kBorderErrorDegrees = 0.03;

/// In the order of Region.
constexpr std::array kOutlines{
#include "import/gis/keeps_left.wkt.inc"
    ,
#include "import/gis/united_states.wkt.inc"
    ,
#include "import/gis/united_kingdom.wkt.inc"
};

std::unique_ptr<OGRGeometry> outline_of(Region region) {
  OGRGeometry* outline = nullptr;
  OGRGeometryFactory::createFromWkt(
      replaced(kOutlines.at(static_cast<std::size_t>(region)), "\n", " ").c_str(), nullptr, &outline);
  return std::unique_ptr<OGRGeometry>(outline);
}

}  // namespace

bool lies_in(Region region, Point degrees) {
  const OGRPoint point(degrees.x, degrees.y);
  return outline_of(region)->Intersects(&point) != 0;
}

bool is_at_border_of(Region region, Point degrees) {
  const OGRPoint point(degrees.x, degrees.y);
  const std::unique_ptr<OGRGeometry> border(outline_of(region)->Boundary());
  return border->Distance(&point) < kBorderErrorDegrees;
}

}  // namespace contraflow::io
