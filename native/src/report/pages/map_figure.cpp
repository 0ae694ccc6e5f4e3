// The map of the whole plan.
#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "report/pages/sections.hpp"
#include "store/styles/legend.hpp"

namespace contraflow::report {
namespace {

constexpr double kWholeWidth = 900;
constexpr std::size_t kMostStreetsNamed = 22;
constexpr std::size_t kMostPostsNumbered = 80;

/// Where only part of a large network is evacuated, the map shows that part.
io::Box box_to_show(const SavedPlan& plan) {
  io::Box box;
  const bool any_used = std::any_of(plan.roads.begin(), plan.roads.end(),
                                    [](const SavedPlan::Road& road) { return road.vehicles > 0; });
  for (const SavedPlan::Road& road : plan.roads) {
    if (any_used && road.vehicles == 0 && road.corridor == 0) continue;
    for (const io::Point point : road.line) box.add(point);
  }
  for (const auto& [id, node] : plan.nodes) {
    if (node.stranded > 0) box.add(node.position);
  }
  return box;
}

std::string draw_districts(const SavedPlan& plan, Canvas& canvas) {
  double last_min = 0;
  for (const SavedPlan::District& district : plan.districts)
    last_min = std::max(last_min, district.min_90.value_or(0));
  const bool by_margin = plan.summary.simulated && plan.summary.simulated->plan.directed.caught;
  const std::vector<io::Band> bands = by_margin ? io::margin_bands() : io::district_bands(last_min);
  std::string keys;
  for (const io::Band& band : bands) {
    bool used = false;
    for (const SavedPlan::District& district : plan.districts) {
      if (!district.min_90 ||
          !band.holds(by_margin ? district.margin_min.value_or(io::kFarAhead) : *district.min_90))
        continue;
      canvas.add(
          fmt::format(R"(<path d="{}" fill="{}" fill-rule="evenodd" stroke="#fff" stroke-width="2.5"/>)",
                      canvas.path_of(district.outline), band.colour));
      used = true;
    }
    if (used)
      keys += key(fmt::format(R"(<rect x="-11" y="-7" width="22" height="14" fill="{}"/>)", band.colour),
                  band.label);
  }
  return keys.empty() ? ""
                      : fmt::format("<div><b>{}</b>{}</div>",
                                    by_margin ? "Ahead of the hazard by" : "90% out in", keys);
}

std::string draw_stranded(const SavedPlan& plan, Canvas& canvas) {
  const auto cross = [](io::Point at) {
    return stroke(fmt::format("M{:.1f} {:.1f}h9m-4.5-4.5v9", at.x - 4.5, at.y), io::kStrandedColour, 2.6);
  };
  std::string keys;
  for (const auto& [id, node] : plan.nodes) {
    if (node.stranded == 0) continue;
    canvas.add(cross(canvas.on_page(node.position)));
    keys = key(cross({}), "Stranded");
  }
  return keys;
}

}  // namespace

std::string map_figure(const SavedPlan& plan, const BaseMap& base, Audience audience) {
  if (plan.roads.empty()) return {};
  const bool for_police = audience == Audience::police;
  Canvas canvas(box_to_show(plan), kWholeWidth, 320, 660);
  const std::string district_keys = for_police ? "" : draw_districts(plan, canvas);
  base.draw_water(canvas);
  base.draw_roads(canvas);
  std::string keys;
  base.draw_plan(canvas, 6);
  keys += plan_keys(plan, canvas.view()) + draw_stranded(plan, canvas);
  if (plan.projection.plane) canvas.add_scale(plan.units);
  if (audience != Audience::residents || plan.districts.empty()) {
    int diversions = 0;
    for (const SavedPlan::Barrier& barrier : plan.barriers.value_or(std::vector<SavedPlan::Barrier>())) {
      if (barrier.corridor != 0) continue;
      canvas.add(dot_at(canvas.on_page(barrier.position), io::kBarrierColour));
      canvas.add_badge(barrier.position, fmt::format("D{}", ++diversions), "barrier", true);
    }
    if (diversions > 0) keys += badge_key("barrier", "D", "Diversion");
    for (const SavedPlan::ControlPoint& post : plan.control_points) {
      canvas.add(dot_at(canvas.on_page(post.position), io::kInk));
      canvas.keep_clear(post.position, 3);
    }
    for (const SavedPlan::Corridor& corridor : plan.corridors) {
      const auto shorter = [](const auto& a, const auto& b) { return io::length_of(a) < io::length_of(b); };
      canvas.add_badge(
          io::middle_of(*std::max_element(corridor.lines.begin(), corridor.lines.end(), shorter)),
          std::to_string(corridor.number), "corridor", true);
    }
    // The posts on a corridor are numbered on its own sheet.
    for (const SavedPlan::ControlPoint& post : plan.control_points) {
      if (for_police && !post.is_at_an_end() && plan.control_points.size() <= kMostPostsNumbered)
        canvas.add_badge(post.position, "P" + grouped(post.rank), "post", true);
    }
    if (!plan.corridors.empty()) keys += badge_key("corridor", "1", "Corridor");
    if (!plan.control_points.empty()) keys += key(dot_at({}, io::kInk), "Post");
  } else {
    for (const SavedPlan::District& district : plan.districts)
      canvas.add_badge(district.centre, std::to_string(district.number), "district");
    keys += badge_key("district", "1", "District");
  }
  base.draw_names(canvas, 12, kMostStreetsNamed);
  return fmt::format("<figure class=\"map\">{}\n<figcaption><div>{}</div>{}</figcaption></figure>\n",
                     canvas.svg("Map of the plan"), keys, district_keys);
}

std::string dot_at(io::Point at, const char* colour) {
  return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="3.2" fill="{}" stroke="#fff"/>)", at.x, at.y,
                     colour);
}

}  // namespace contraflow::report
