#include "prepare/places/localities.hpp"

#include <algorithm>

namespace contraflow::io {
namespace {

/// A smaller water is a pond, which a neighbourhood may lie round.
constexpr double kLeastPartingM2 = 100000;

double reach_m_of(const NamedPlace& place) {
  constexpr std::array<double, NamedPlace::kKinds.size() + 1> kByRank{6000, 4000, 2000, 1200,
                                                                      1000, 700,  700,  0};
  return kByRank.at(place.rank());
}

std::vector<Box> reaches_of(const std::vector<NamedPlace>& places) {
  std::vector<Box> boxes;
  boxes.reserve(places.size());
  for (const NamedPlace& place : places) boxes.push_back(box_around(place.position, reach_m_of(place)));
  return boxes;
}

std::vector<Shape> wide_shores(const std::vector<Polygon>& waters) {
  std::vector<Shape> shapes;
  for (const Polygon& water : waters) {
    Shape shape = Shape::polygon(water.rings.front());
    if (shape.area() < kLeastPartingM2) continue;
    // Its shores stand for it, since a sea's outer ring takes in its islands.
    for (const Polyline& ring : water.rings) shapes.push_back(Shape::line(ring));
  }
  return shapes;
}

std::vector<Box> extents_of(const std::vector<Shape>& shapes) {
  std::vector<Box> boxes;
  boxes.reserve(shapes.size());
  for (const Shape& shape : shapes) boxes.push_back(shape.box());
  return boxes;
}

}  // namespace

Localities::Localities(const Backdrop& backdrop)
    : places_(backdrop.places),
      index_(reaches_of(places_)),
      shores_(wide_shores(backdrop.waters)),
      shore_index_(extents_of(shores_)) {}

bool Localities::is_parted(Point a, Point b) const {
  const std::vector<std::size_t> near = shore_index_.meeting(box_of(Polyline{a, b}));
  return distance(a, b) > 0 && std::any_of(near.begin(), near.end(), [&](std::size_t i) {
           return shores_[i].meets(Shape::line({a, b}));
         });
}

const NamedPlace* Localities::at(Point point) const {
  const NamedPlace* best = nullptr;
  std::pair<bool, double> least;
  for (const std::size_t i : index_.meeting({point, point})) {
    const NamedPlace& place = places_[i];
    const double metres = distance(place.position, point);
    if (metres >= reach_m_of(place)) continue;
    const std::pair remoteness(place.is_town(), metres / reach_m_of(place));
    if (best != nullptr && remoteness >= least) continue;
    if (!place.is_town() && is_parted(place.position, point)) continue;
    best = &place;
    least = remoteness;
  }
  return best;
}

}  // namespace contraflow::io
