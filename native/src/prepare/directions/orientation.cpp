#include "prepare/directions/orientation.hpp"

#include "prepare/turns/bans.hpp"
#include "prepare/turns/carriageways.hpp"

namespace contraflow::io {
namespace {

/// An arm's bearing is taken over this distance, which is longer than the kink at the end of a ramp.
constexpr double kBearingM = 30;

}  // namespace

Orientation::Orientation(const RoadMap& of)
    : map(of), kerb(of.scenario.drive_on_left ? -1 : 1), arms_(of.nodes().size()) {
  for (RoadId id; id < map.roads().size(); ++id) {
    const Road& own = road(id);
    senses_.push_back(!is_one_way(own) ? 0 : own.ab.capacity_vph > 0 ? 1 : -1);
    classes_.push_back(&map.profile.find_or_minor(own.road_class));
    if (own.crossover_vph > 0) continue;
    arms_[own.from].push_back({id, true});
    arms_[own.to].push_back({id, false});
  }
}

const UndirectedRow* Orientation::undirected(RoadId id) const {
  const auto found = map.source.undirected.find(map.source_rows[id]);
  const bool two_way = road(id).ab.capacity_vph > 0 && road(id).ba.capacity_vph > 0;
  return two_way && found != map.source.undirected.end() ? &found->second : nullptr;
}

double Orientation::angle(Leg from, Leg to) const {
  const auto bearing = [&](Leg arm) {
    const Polyline shape = shape_of(map, arm);
    const Point far = point_along(shape, kBearingM);
    return std::atan2(far.y - shape.front().y, far.x - shape.front().x);
  };
  return std::remainder(bearing(to) - bearing(from), 2 * kPi) * 180 / kPi;
}

}  // namespace contraflow::io
