#include "prepare/turns/driving_side.hpp"

#include <map>

#include "base/disjoint_sets.hpp"
#include "base/message.hpp"
#include "prepare/turns/ban_list.hpp"
#include "prepare/turns/carriageways.hpp"

namespace contraflow::io {

void infer_driving_side(RoadMap& map, Remarks& remarks) {
  std::vector<Leg> arcs;
  DisjointSets rings(map.nodes().size());
  for (RoadId id; id < map.roads().size(); ++id) {
    const Road& road = map.roads()[id];
    if (!road.roundabout || !is_one_way(road)) continue;
    arcs.push_back({id, road.ab.capacity_vph > 0});
    rings.join(road.from, road.to);
  }
  // The area that a ring sweeps, seen from one of its own nodes, is positive if it turns anticlockwise.
  std::map<std::uint32_t, double> areas;
  for (const Leg arc : arcs) {
    const std::uint32_t ring = rings.root(map.roads()[arc.road].from);
    const Point origin = map.positions[ring];
    const Polyline shape = shape_of(map, arc);
    for (std::size_t i = 1; i < shape.size(); ++i) {
      areas[ring] += (shape[i - 1].x - origin.x) * (shape[i].y - origin.y) -
                     (shape[i].x - origin.x) * (shape[i - 1].y - origin.y);
    }
  }
  std::size_t left = 0;
  std::size_t right = 0;
  for (const auto& [ring, area] : areas) {
    if (area != 0) ++(area < 0 ? left : right);
  }
  map.scenario.drive_on_left = left > right;
  remarks.note("driving_side",
               left == right ? phrase("Traffic is taken to keep right, since the roundabouts, if any, do not "
                                      "show the side. If it keeps left, give <drive-on left>.")
                             : phrase("Traffic keeps {}, as the roundabouts show ({} of {}).",
                                      left > right ? "left" : "right", grouped(std::max(left, right)),
                                      grouped(left + right)));
}

}  // namespace contraflow::io
