#include "import/map/place_table.hpp"

#include "import/map/zone.hpp"

namespace contraflow::io {

PlaceTable::PlaceTable(const std::string& path, std::initializer_list<int> dimensions, std::string_view what,
                       const Projection& projection)
    : file_(path, projection),
      table_(file_, file_.only_layer(dimensions, what)),
      crs_(table_.crs() ? table_.crs() : projection.assumed),
      plane_(projection.plane),
      transform_(projection.to_plane(crs_, path)) {}

Polyline PlaceTable::points() const {
  Polyline points = points_in(table_.geometry());
  transform_.apply(points);
  return points;
}

std::optional<Shape> PlaceTable::surface() const {
  if (table_.geometry() == nullptr || table_.geometry()->getDimension() != 2) return std::nullopt;
  return surface_in(table_, transform_);
}

}  // namespace contraflow::io
