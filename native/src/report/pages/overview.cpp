// The map of the whole plan.
#include <fmt/format.h>

#include <algorithm>

#include "report/pages/parts.hpp"
#include "store/styles/legend.hpp"

namespace contraflow::report {
namespace {

using schema::kControlPoints;
using schema::kDistricts;

constexpr std::size_t kMostPostsNumbered = 80;

std::vector<io::Polyline> lines_of(const std::vector<Feature>& rows) {
  std::vector<io::Polyline> lines;
  for (const Feature& row : rows) lines.insert(lines.end(), row.lines.begin(), row.lines.end());
  return lines;
}

/// Where only part of a large network is evacuated, the map shows that part.
io::Box box_to_show(const PrintedPlan& plan) {
  const FlowHistory& traffic = plan.saved.traffic;
  const auto is_used = [](const RoadVolume& volume) { return volume.ab + volume.ba > 0; };
  const bool any_used = std::any_of(traffic.begin(), traffic.end(), is_used);
  io::Box box;
  for (RoadId id; id < traffic.size(); ++id) {
    if (any_used && !is_used(traffic[id]) && plan.reversals[id] == Direction::unchanged) continue;
    for (const io::Point point : plan.map.shapes[id]) box.add(point);
  }
  for (NodeId id; id < plan.network.nodes.size(); ++id) {
    if (plan.network.nodes[id].stranded > 0) box.add(plan.map.positions[id]);
  }
  return box;
}

/// Returns the keys of the colours that it used.
Keys draw_districts(const PrintedPlan& plan, bool by_margin, Canvas& canvas) {
  double last_min = 0;
  for (const Feature& row : plan.rows(kDistricts))
    last_min = std::max(last_min, row.number(kDistricts.min_90).value_or(0));
  Keys keys;
  for (const io::Band& band : by_margin ? io::margin_bands() : io::district_bands(last_min)) {
    bool used = false;
    for (const Feature& row : plan.rows(kDistricts)) {
      const std::optional<double> minutes = row.number(kDistricts.min_90);
      if (!minutes ||
          !band.holds(by_margin ? row.number(kDistricts.margin_min).value_or(io::kFarAhead) : *minutes))
        continue;
      canvas.add_area(row.polygons, band.colour, {{"stroke", io::kWhite}, {"stroke-width", 2.5}});
      used = true;
    }
    if (used) keys.push_back(area_key(band.colour, "none", band.label));
  }
  return keys;
}

void draw_stranded(const PrintedPlan& plan, Canvas& canvas, Keys& keys) {
  const auto cross = [](io::Point at) {
    return stroke(fmt::format("M{:.1f} {:.1f}h9m-4.5-4.5v9", at.x - 4.5, at.y), io::kStrandedColour, 2.6);
  };
  for (NodeId id; id < plan.network.nodes.size(); ++id) {
    if (plan.network.nodes[id].stranded > 0) canvas.add(cross(canvas.on_page(plan.map.positions[id])));
  }
  if (total_stranded(plan.network) > 0) keys.push_back(key({cross({})}, "Stranded"));
}

void draw_measures(const PrintedPlan& plan, const BaseMap& base, bool number_posts, Canvas& canvas,
                   Keys& keys) {
  int diversions = 0;
  for (const Feature& row : plan.saved.diversions) {
    canvas.add(dot_at(canvas.on_page(*row.point), io::kBarrierColour));
    canvas.add_badge(*row.point, fmt::format("D{}", ++diversions), "barrier", true);
  }
  if (diversions > 0) keys.push_back(badge_key("barrier", "D", "Diversion"));
  const std::vector<Feature>& posts = plan.rows(kControlPoints);
  for (const Feature& post : posts) {
    canvas.add(dot_at(canvas.on_page(*post.point), io::kInk));
    canvas.keep_clear(*post.point, 3);
  }
  base.number_corridors(canvas, keys);
  // The posts of a corridor are numbered on its own sheet.
  for (const Feature& post : posts) {
    if (number_posts && !plan.guards_a_corridor(post) && posts.size() <= kMostPostsNumbered)
      canvas.add_badge(*post.point, fmt::format("P{}", post.serial(kControlPoints.rank)), "post", true);
  }
  if (!posts.empty()) keys.push_back(key({dot_at({}, io::kInk)}, "Post"));
}

}  // namespace

Overlay overlay_of(const PrintedPlan& plan) {
  Overlay overlay;
  overlay.corridors.resize(plan.saved.corridors.size());
  for (const Feature& row : plan.rows(schema::kCorridors))
    overlay.corridors[row.serial(schema::kCorridors.corridor) - 1] = row.lines;
  overlay.responder_routes = lines_of(plan.rows(schema::kResponders));
  overlay.closures = lines_of(plan.rows(schema::kClosures));
  for (RoadId id; id < plan.reversals.size(); ++id) {
    const bool reversed = plan.reversals[id] != Direction::unchanged;
    overlay.weights.push_back((1 + plan.saved.traffic[id].ab + plan.saved.traffic[id].ba) *
                              (reversed ? 10 : 1));
    if (reversed) overlay.bold_streets.insert(plan.network.roads[id].name);
  }
  for (const PrintedDistrict& district : plan.districts) {
    for (const NamedLine& street : district.streets) overlay.bold_streets.insert(street.name);
    if (const std::optional<NodeId> exit = plan.saved.node_in(*district.row, kDistricts.exit_node))
      overlay.exits.push_back(plan.map.positions[*exit]);
  }
  for (NodeId id; id < plan.network.nodes.size() && plan.districts.empty(); ++id) {
    if (plan.network.nodes[id].exit) overlay.exits.push_back(plan.map.positions[id]);
  }
  return overlay;
}

Fields overview_fields(const PrintedPlan& plan, const BaseMap& base, Audience audience) {
  if (plan.network.roads.empty()) return nullptr;
  Canvas canvas = overview_canvas(box_to_show(plan));
  const bool by_margin = plan.summary.simulated && plan.summary.simulated->plan.directed.caught;
  const Keys bands = audience == Audience::police ? Keys() : draw_districts(plan, by_margin, canvas);
  base.draw(canvas, 6);
  Keys keys = base.keys_within(canvas.view());
  draw_stranded(plan, canvas, keys);
  if (audience == Audience::residents) {
    for (const PrintedDistrict& district : plan.districts)
      canvas.add_badge(district.centre, std::to_string(district.number), "district");
    keys.push_back(badge_key("district", "1", "District"));
  } else {
    draw_measures(plan, base, audience == Audience::police, canvas, keys);
  }
  base.draw_names(canvas, 12, kMostStreetsOnOverview);
  Fields figure = map_fields({canvas.svg("Map of the plan")}, keys);
  figure["bands"] = bands;
  figure["by_margin"] = by_margin;
  return figure;
}

}  // namespace contraflow::report
