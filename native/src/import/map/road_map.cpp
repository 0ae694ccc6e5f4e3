#include "import/map/road_map.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

namespace contraflow::io {

bool RoadMap::is_motorway(RoadId id) const {
  return profile.find_or_minor(roads()[id].road_class).name.rfind("motorway", 0) == 0;
}

void RoadMap::keep_lanes(double usual) {
  for (RoadId id; id < roads().size(); ++id) {
    const auto own = source.keep_lanes.find(source_rows[id]);
    roads()[id].keep_lanes = own != source.keep_lanes.end() ? own->second : usual;
  }
}

void RoadMap::reserve(std::size_t node_count, std::size_t road_count) {
  nodes().reserve(node_count);
  positions.reserve(node_count);
  roads().reserve(road_count);
  shapes.reserve(road_count);
  source_rows.reserve(road_count);
  lasting_factors.reserve(road_count);
}

NodeId RoadMap::add_node(Point position, Node node) {
  positions.push_back(position);
  nodes().push_back(std::move(node));
  return NodeId(positions.size() - 1);
}

RoadId RoadMap::add_road(Road road, Polyline shape, std::uint32_t source_row) {
  source_rows.push_back(source_row);
  lasting_factors.push_back(1);
  shapes.push_back(std::move(shape));
  roads().push_back(std::move(road));
  return RoadId(shapes.size() - 1);
}

NodeId RoadMap::split_road(RoadId id, double metres_along) {
  const double length = length_of(shapes[id]);
  const double share = length > 0 ? metres_along / length : 0;
  auto [before, after] = cut_at(shapes[id], metres_along);
  const NodeId middle = add_node(after.front());
  contraflow::split_road(scenario.network, id, middle, share);
  shapes[id] = std::move(before);
  shapes.push_back(std::move(after));
  source_rows.push_back(source_rows[id]);
  lasting_factors.push_back(lasting_factors[id]);
  return middle;
}

void RoadMap::keep_roads(const std::vector<bool>& keep) {
  std::vector<bool> used(nodes().size());
  for (RoadId id; id < keep.size(); ++id) {
    if (keep[id]) used[roads()[id].from] = used[roads()[id].to] = true;
  }
  Nodes old_nodes = std::exchange(nodes(), {});
  Roads old_roads = std::exchange(roads(), {});
  const std::vector<Point> old_positions = std::exchange(positions, {});
  std::vector<Polyline> old_shapes = std::exchange(shapes, {});
  const std::vector<std::uint32_t> old_rows = std::exchange(source_rows, {});
  const std::vector<double> old_factors = std::exchange(lasting_factors, {});
  reserve(old_nodes.size(), old_roads.size());
  std::vector<NodeId> renamed(old_nodes.size());
  for (NodeId id; id < old_nodes.size(); ++id) {
    if (used[id] || old_nodes[id].evacuees > 0)
      renamed[id] = add_node(old_positions[id], std::move(old_nodes[id]));
  }
  std::vector<RoadId> renumbered(keep.size());
  for (RoadId id; id < keep.size(); ++id) {
    if (!keep[id]) continue;
    old_roads[id].from = renamed[old_roads[id].from];
    old_roads[id].to = renamed[old_roads[id].to];
    renumbered[id] = add_road(std::move(old_roads[id]), std::move(old_shapes[id]), old_rows[id]);
    lasting_factors.back() = old_factors[id];
  }
  for (BannedTurn& ban : std::exchange(scenario.network.banned_turns, {})) {
    if (!keep[ban.from.road] || !keep[ban.to.road]) continue;
    ban.from.road = renumbered[ban.from.road];
    ban.to.road = renumbered[ban.to.road];
    scenario.network.banned_turns.push_back(std::move(ban));
  }
}

void RoadMap::project(const Crs& crs, const Crs& assumed, const std::string& subject) {
  projection = Projection(crs ? crs : assumed, positions, subject);
  projection.assumed = assumed;
  const Transform transform = projection.to_plane(crs, subject);
  transform.apply(positions);
  for (Polyline& shape : shapes) transform.apply(shape);
}

void RoadMap::finish() {
  std::unordered_set<std::string> taken;
  if (std::any_of(nodes().begin(), nodes().end(), [](const Node& node) { return node.source_id.empty(); })) {
    for (const Node& node : nodes()) taken.insert(node.source_id);
  }
  std::size_t next = 0;
  for (Node& node : nodes()) {
    if (!node.source_id.empty()) continue;
    do node.source_id = std::to_string(++next);
    while (taken.count(node.source_id) > 0);
  }
  set_bearings();
  for (Road& road : roads()) {
    road.length_m = to_millimetres(road.length_m);
    for (Way* way : {&road.ab, &road.ba}) way->time_s = std::round(way->time_s * 1000) / 1000;
  }
}

void RoadMap::set_bearings() {
  const auto leaving = [](auto first, auto end) {
    const auto apart = std::find_if(first, end, [&](Point point) { return distance(point, *first) > 0; });
    return apart == end ? 0 : std::atan2(apart->y - first->y, apart->x - first->x);
  };
  for (RoadId id; id < shapes.size(); ++id) {
    const Polyline& line = shapes[id];
    roads()[id].bearings = {leaving(line.begin(), line.end()), leaving(line.rbegin(), line.rend())};
  }
}

Message label_of(const Road& road) {
  return named("road " + road.source_id + (road.name.empty() ? "" : " (" + road.name + ")"), road.name);
}

}  // namespace contraflow::io
