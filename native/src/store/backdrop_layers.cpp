#include "store/backdrop_layers.hpp"

namespace contraflow::io {
namespace {

using schema::kPlaces;
using schema::kShutLinks;

}  // namespace

void write_backdrop(GeoPackage& file, const Backdrop& backdrop, const Box& box, const Transform& to_input) {
  std::optional<LayerWriter> layer;
  const auto row_of = [&](const schema::Layer& wanted) -> LayerWriter& {
    return layer ? *layer : layer.emplace(file, wanted);
  };
  const auto placed = [&](Polyline& line) { return box.meets(box_of(line)) && to_input.try_apply(line); };
  for (const NamedPlace& place : backdrop.places) {
    Polyline point{place.position};
    if (!placed(point)) continue;
    LayerWriter& out = row_of(kPlaces);
    out[kPlaces.name] = place.name;
    out[kPlaces.kind] = place.kind;
    out.add(point.front());
  }
  layer.reset();
  for (Polygon water : backdrop.waters) {
    if (!placed(water.rings.front())) continue;
    for (std::size_t i = 1; i < water.rings.size(); ++i) to_input.apply(water.rings[i]);
    row_of(schema::kWater).add(std::vector{water});
  }
  layer.reset();
  for (Polyline shore : backdrop.shores) {
    if (placed(shore)) row_of(schema::kShores).add(shore);
  }
  layer.reset();
  for (ShutLink link : backdrop.shut_links) {
    if (!placed(link.line)) continue;
    LayerWriter& out = row_of(kShutLinks);
    out[kShutLinks.kind] = link.kind;
    out[kShutLinks.name] = link.name;
    out.add(link.line);
  }
}

Backdrop read_backdrop(const PlanReader& file, const Transform& to_plane) {
  Backdrop backdrop;
  const auto for_each_row = [&](const schema::Layer& layer, const auto& read) {
    if (!file.has(layer)) return;
    for (PlanRows rows = file.rows_of(layer); rows.next();) read(rows);
  };
  for_each_row(kPlaces, [&](const PlanRows& rows) {
    for (const Point point : points_in(rows.geometry()))
      backdrop.places.push_back({to_plane(point), rows.text(kPlaces.name), rows.text(kPlaces.kind)});
  });
  for_each_row(schema::kWater, [&](const PlanRows& rows) {
    for (Polygon& water : polygons_in(rows.geometry()))
      to_plane.apply(backdrop.waters.emplace_back(std::move(water)));
  });
  for_each_row(schema::kShores, [&](const PlanRows& rows) {
    for (Polyline& line : lines_in(rows.geometry()))
      to_plane.apply(backdrop.shores.emplace_back(std::move(line)));
  });
  for_each_row(kShutLinks, [&](const PlanRows& rows) {
    for (Polyline& line : lines_in(rows.geometry())) {
      to_plane.apply(line);
      backdrop.shut_links.push_back(
          {std::move(line), rows.text(kShutLinks.kind), rows.text(kShutLinks.name)});
    }
  });
  return backdrop;
}

}  // namespace contraflow::io
