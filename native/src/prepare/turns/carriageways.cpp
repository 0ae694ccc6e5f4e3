#include "prepare/turns/carriageways.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace contraflow::io {
namespace {

/// One-way streets that are farther apart have a block between them, not a median.
constexpr double kWidestMedianM = 60;

/// Carriageways run opposite ways to within 45 degrees, even where they part round an island.
constexpr double kMostAgreement = -0.7;

/// A road's direction at a place is taken from this far before it to as far after.
constexpr double kTangentM = 10;

}  // namespace

Carriageways::Carriageways(const RoadMap& map) : map_(map), index_(boxes_of(map.shapes)) {
  for (RoadId id; id < map.roads().size(); ++id) {
    const Road& road = map.roads()[id];
    const RoadClass& usual = map.profile.find_or_minor(road.road_class);
    const bool main_one_way = is_one_way(road) && (usual.major || road.reversible);
    Kind& kind = kinds_.emplace_back(Kind::ordinary);
    if (road.roundabout || road.crossover_vph > 0) continue;
    if (usual.name == "motorway") {
      kind = Kind::motorway;
    } else if (contains(usual.name, "_link")) {
      if (main_one_way || usual.name == "motorway_link") kind = Kind::ramp;
    } else if (main_one_way &&
               (usual.name == "trunk" || opposite(spot_on(id, length_of(map.shapes[id]) / 2)))) {
      kind = Kind::divided;
    }
  }
}

bool Carriageways::is_carriageway(RoadId id) const {
  return kinds_[id] == Kind::divided || (kinds_[id] == Kind::motorway && is_one_way(map_.roads()[id]));
}

RoadSpot Carriageways::spot_on(RoadId id, double along) const {
  return {id, along, point_along(map_.shapes[id], along)};
}

double Carriageways::agreement(const RoadSpot& a, const RoadSpot& b) const {
  const auto heading = [&](const RoadSpot& spot) {
    const Polyline& shape = map_.shapes[spot.road];
    const Point from = point_along(shape, std::max(0.0, spot.along - kTangentM));
    const Point to = point_along(shape, spot.along + kTangentM);
    return std::atan2(to.y - from.y, to.x - from.x) + (map_.roads()[spot.road].ab.capacity_vph > 0 ? 0 : kPi);
  };
  return std::cos(heading(a) - heading(b));
}

std::vector<RoadSpot> Carriageways::near(Point point, double reach_m) const {
  std::vector<RoadSpot> spots;
  for (const std::size_t id : index_.meeting(box_around(point, reach_m))) {
    const Foot foot = foot_on(map_.shapes[id], point);
    if (foot.offset <= reach_m) spots.push_back(spot_on(RoadId(id), foot.along));
  }
  std::stable_sort(spots.begin(), spots.end(), [&](const RoadSpot& a, const RoadSpot& b) {
    return distance(a.point, point) < distance(b.point, point);
  });
  return spots;
}

std::optional<RoadSpot> Carriageways::opposite(const RoadSpot& spot) const {
  const Road& own = map_.roads()[spot.road];
  std::optional<RoadSpot> nearest;
  for (const std::size_t id : index_.meeting(box_around(spot.point, kWidestMedianM))) {
    const Road& road = map_.roads()[RoadId(id)];
    if (RoadId(id) == spot.road || !is_one_way(road) || road.roundabout) continue;
    const bool alike = road.road_class == own.road_class ||
                       (!own.name.empty() && road.name == own.name && !contains(road.road_class, "_link"));
    const Foot foot = alike ? foot_on(map_.shapes[id], spot.point) : Foot();
    if (foot.offset > kWidestMedianM) continue;
    const RoadSpot other = spot_on(RoadId(id), foot.along);
    if (nearest && distance(other.point, spot.point) >= distance(nearest->point, spot.point)) continue;
    if (agreement(spot, other) < kMostAgreement) nearest = other;
  }
  return nearest;
}

}  // namespace contraflow::io
