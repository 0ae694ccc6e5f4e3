#include "report/pages/base_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "model/turns.hpp"
#include "store/styles/legend.hpp"

namespace contraflow::report {
namespace {

constexpr const char* kBarred = R"( stroke-dasharray="2 2.5" stroke-linecap="butt")";
constexpr const char* kDashedEdge = R"( stroke-dasharray="6 5")";

/// A road whose lanes carry this much is a main road.
constexpr double kMainLaneVph = 750;
constexpr double kLaneM = 4;

/// From this many units of the page for a metre, roads have their widths.
constexpr double kStreetScale = 0.5;

/// With more roads than this on a map, its lesser streets are a blur, and would swell the page.
constexpr double kMostStreets = 8000;

constexpr std::size_t kMostPlaces = 30;

std::string exit_sign(io::Point at) {
  return fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="8" height="8" fill="{}" stroke="#fff"/>)",
                     at.x - 4, at.y - 4, io::kExitColour);
}

}  // namespace

BaseMap::BaseMap(const SavedPlan& plan) : plan_(plan) {
  for (RoadId id; id < plan.roads.size(); ++id) {
    const Road* const road = id < plan.network.roads.size() ? &plan.network.roads[id] : nullptr;
    const bool main = road == nullptr || lane_vph(*road) >= kMainLaneVph;
    const double lanes =
        road != nullptr ? std::clamp(std::round(road->ab.lanes + road->ba.lanes), 1.5, 6.0) : 2;
    lines_[{main, lanes}].push_back(plan.roads[id].line);
  }
  // A long line loses more of its points at a small scale, and the page is far smaller for it.
  for (auto& [kind, lines] : lines_) lines = io::chained(lines);
  std::map<std::string, Street> by_name;
  for (const SavedPlan::Road& road : plan.roads) {
    boxes_.push_back(io::box_of(road.line));
    if (road.name.empty()) continue;
    Street& street = by_name[road.name];
    street.lines.push_back(road.line);
    street.weight += road.length_m * (1 + road.vehicles) * (road.corridor > 0 ? 10 : 1);
    street.drawn_bold = street.drawn_bold || road.corridor > 0;
  }
  for (const SavedPlan::District& district : plan.districts) {
    for (const SavedPlan::Street& street : district.streets) by_name[street.name].drawn_bold = true;
  }
  for (auto& [name, street] : by_name) {
    street.name = name;
    // Roads that are drawn toward each other chain up only if all point one way.
    for (io::Polyline& line : street.lines) {
      const io::Box box = io::box_of(line);
      const bool wide = box.high.x - box.low.x >= box.high.y - box.low.y;
      if (wide ? line.front().x > line.back().x : line.front().y > line.back().y)
        std::reverse(line.begin(), line.end());
    }
    street.lines = io::chained(street.lines);
    std::stable_sort(street.lines.begin(), street.lines.end(),
                     [](const auto& a, const auto& b) { return io::length_of(a) > io::length_of(b); });
    street.boxes = io::boxes_of(street.lines);
    streets_.push_back(std::move(street));
  }
  std::stable_sort(streets_.begin(), streets_.end(),
                   [](const Street& a, const Street& b) { return a.weight > b.weight; });
}

void BaseMap::draw_water(Canvas& canvas) const {
  if (const std::string path = canvas.path_of(plan_.backdrop.waters); !path.empty())
    canvas.add(fmt::format(R"(<path d="{}" fill="{}" fill-rule="evenodd"/>)", path, io::kWaterColour));
  std::string shores;
  for (const io::Polyline& line : plan_.backdrop.shores) shores += canvas.path_of(line);
  canvas.add(stroke(shores, io::kShoreColour, 1));
}

void BaseMap::draw_roads(Canvas& canvas) const {
  const bool street_scale = plan_.projection.plane && canvas.scale() >= kStreetScale;
  const auto shown =
      std::count_if(boxes_.begin(), boxes_.end(), [&](const io::Box& box) { return canvas.shows(box); });
  std::map<double, std::string> by_width;
  for (const auto& [kind, lines] : lines_) {
    const auto [main, lanes] = kind;
    if (!main && static_cast<double>(shown) > kMostStreets) continue;
    std::string& path = by_width[street_scale ? lanes * kLaneM * canvas.scale() : main ? 1.1 : 0.5];
    for (const io::Polyline& line : lines) path += canvas.path_of(line);
  }
  for (const auto& [width, path] : by_width)
    canvas.add(stroke(path, street_scale ? "#c9cdd2" : width > 1 ? "#66707a" : "#9aa5b1", width));
  std::string edge;
  for (const io::Polyline& line : plan_.zone_edge) edge += canvas.path_of(line);
  canvas.add(stroke(edge, io::kZoneColour, 1.1, kDashedEdge));
}

void BaseMap::draw_plan(Canvas& canvas, double width) const {
  const auto path_of = [&](const std::vector<io::Polyline>& lines) {
    std::string path;
    for (const io::Polyline& line : lines) path += canvas.path_of(line);
    return path;
  };
  canvas.add(stroke(path_of(plan_.sometimes_reversed), "#f3b27a", 0.6 * width));
  canvas.add(stroke(path_of(plan_.responder_routes), io::kExitColour, 2));
  // On top, or a corridor that keeps a lane for responders would seem to run their way.
  std::string reversed;
  for (const SavedPlan::Corridor& corridor : plan_.corridors) reversed += path_of(corridor.lines);
  canvas.add(stroke(reversed, io::kWhite, width + 2) + stroke(reversed, io::kReversedColour, width));
  for (const SavedPlan::Corridor& corridor : plan_.corridors) {
    for (const io::Polyline& line : corridor.lines) {
      canvas.add_arrows(line, 18, io::kWhite);
      canvas.keep_clear(line, width / 2);
    }
  }
  for (const io::Polyline& line : plan_.closures) canvas.keep_clear(line, width / 2);
  canvas.add(stroke(path_of(plan_.closures), io::kStrandedColour, width + 2, kBarred));
  for (const SavedPlan::District& district : plan_.districts) {
    const auto exit = plan_.nodes.find(district.exit_node);
    if (exit == plan_.nodes.end() || !canvas.shows({exit->second.position, exit->second.position})) continue;
    canvas.add(exit_sign(canvas.on_page(exit->second.position)));
    canvas.keep_clear(exit->second.position, 4);
  }
  for (const auto& [id, node] : plan_.nodes) {
    if (node.exit && plan_.districts.empty() && canvas.shows({node.position, node.position}))
      canvas.add(exit_sign(canvas.on_page(node.position)));
  }
}

void BaseMap::draw_names(Canvas& canvas, double size, std::size_t most_streets,
                         const std::vector<SavedPlan::Street>& route) const {
  std::set<std::string> done;
  for (const SavedPlan::Street& street : route) {
    if (done.count(street.name) == 0 &&
        canvas.add_label_along(street.line, street.name, "street taken", size, true))
      done.insert(street.name);
  }
  for (const SavedPlan::Street& street : route) {
    for (const double share : {0.5, 0.25, 0.75, 0.05}) {
      const io::Point on_it = io::point_along(street.line, share * io::length_of(street.line));
      if (done.count(street.name) == 0 && canvas.add_callout(on_it, street.name, "street taken", size))
        done.insert(street.name);
    }
  }
  const auto name_street = [&](const Street& street) {
    for (std::size_t i = 0; i < street.lines.size(); ++i) {
      if (canvas.shows(street.boxes[i]) &&
          canvas.add_label_along(street.lines[i], street.name, "street", size, street.drawn_bold))
        return true;
    }
    return false;
  };
  const auto name_places = [&](bool towns) {
    std::size_t count = 0;
    for (const io::NamedPlace& place : plan_.backdrop.places) {
      if (place.is_town() == towns && canvas.shows({place.position, place.position}) && count++ < kMostPlaces)
        canvas.add_label(place.position, place.name, towns ? "town" : "place", towns ? 1.35 * size : size,
                         towns);
    }
  };
  name_places(true);
  std::size_t named = 0;
  for (auto street = streets_.begin(); street != streets_.end() && named < most_streets; ++street)
    named += done.count(street->name) == 0 && name_street(*street) ? 1 : 0;
  name_places(false);
}

std::string key(const std::string& picture, const std::string& label) {
  return fmt::format(R"(<span><svg viewBox="-14 -9 28 18">{}</svg>{}</span>)", picture, label);
}

std::string line_key(const char* colour, double width, const std::string& label, std::string_view more) {
  return key(stroke("M-13 0H13", colour, width, more), label);
}

std::string badge_key(const char* style, const char* text, const char* label) {
  return key(
      fmt::format(
          R"(<g class="badge {}"><rect x="-11" y="-8" width="22" height="16" rx="8"/><text y="3.5">{}</text></g>)",
          style, text),
      label);
}

std::string plan_keys(const SavedPlan& plan, const io::Box& view) {
  const auto shown = [&](const std::vector<io::Polyline>& lines) {
    return std::any_of(lines.begin(), lines.end(),
                       [&](const auto& line) { return view.meets(io::box_of(line)); });
  };
  std::string keys;
  if (std::any_of(plan.corridors.begin(), plan.corridors.end(),
                  [&](const auto& each) { return shown(each.lines); }))
    keys += key(stroke("M-13 0H13", io::kReversedColour, 7) + stroke("M-2-2.4 1 0-2 2.4", io::kWhite, 1.3),
                "Reversed, in the new direction");
  if (!plan.sometimes_reversed.empty()) keys += line_key("#f3b27a", 4, "Reversed in fewer scenarios");
  if (shown(plan.responder_routes)) keys += line_key(io::kExitColour, 2, "Responders’ way in");
  if (shown(plan.closures)) keys += line_key(io::kStrandedColour, 8, "Closed or narrowed", kBarred);
  if (!plan.nodes.empty()) keys += key(exit_sign({}), "Exit");
  if (shown(plan.zone_edge)) keys += line_key(io::kZoneColour, 1.1, "Edge of the zone", kDashedEdge);
  return keys;
}

}  // namespace contraflow::report
