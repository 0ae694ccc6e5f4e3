#include "report/pages/base_map.hpp"

#include <algorithm>
#include <set>

#include "model/turn_graph.hpp"
#include "store/styles/legend.hpp"

namespace contraflow::report {
namespace {

constexpr const char* kSometimesReversedColour = "#f3b27a";

Xml::Attributes barred() { return {{"stroke-dasharray", "2 2.5"}, {"stroke-linecap", "butt"}}; }
Xml::Attributes dashed_edge() { return {{"stroke-dasharray", "6 5"}}; }

/// A road whose lanes carry this much is a main road.
constexpr double kMainLaneVph = 750;
constexpr double kLaneM = 4;

/// From this many units of the page for a metre, roads have their widths.
constexpr double kStreetScale = 0.5;

/// With more roads than this on a map, its lesser streets are a blur, and would swell the page.
constexpr double kMostStreets = 8000;

constexpr std::size_t kMostPlaces = 30;

Xml exit_sign(io::Point at) {
  return Xml("rect", {{"x", tenths(at.x - 4)},
                      {"y", tenths(at.y - 4)},
                      {"width", 8},
                      {"height", 8},
                      {"fill", io::kExitColour},
                      {"stroke", io::kWhite}});
}

}  // namespace

BaseMap::BaseMap(const io::RoadMap& map, Overlay overlay, Units units)
    : map_(map), overlay_(std::move(overlay)), units_(units), boxes_(io::boxes_of(map.shapes)) {
  std::map<std::string, Street> by_name;
  for (RoadId id; id < map.roads().size(); ++id) {
    const Road& road = map.roads()[id];
    const double lanes = std::clamp(std::round(road.ab.lanes + road.ba.lanes), 1.5, 6.0);
    lines_[{lane_vph(road) >= kMainLaneVph, lanes}].push_back(map.shapes[id]);
    if (road.name.empty()) continue;
    Street& street = by_name[road.name];
    street.lines.push_back(map.shapes[id]);
    street.weight += road.length_m * (overlay_.weights.empty() ? 1 : overlay_.weights[id]);
  }
  // A long line loses more of its points at a small scale, which makes the page far smaller.
  for (auto& [kind, lines] : lines_) lines = io::chained(lines);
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

void BaseMap::draw(Canvas& canvas, double width) const {
  canvas.add_area(map_.backdrop.waters, io::kWaterColour);
  canvas.add_stroke(canvas.path_of(map_.backdrop.shores), io::kShoreColour, 1);
  draw_roads(canvas);
  canvas.add_stroke(canvas.path_of(map_.zone_outline), io::kZoneColour, 1.1, dashed_edge());
  draw_overlay(canvas, width);
  if (map_.projection.plane) canvas.add_scale(units_);
}

/// At their true widths where the scale allows, and without the lesser streets where those would be a blur.
void BaseMap::draw_roads(Canvas& canvas) const {
  const bool street_scale = map_.projection.plane && canvas.scale() >= kStreetScale;
  const auto shown =
      std::count_if(boxes_.begin(), boxes_.end(), [&](const io::Box& box) { return canvas.shows(box); });
  std::map<double, std::string> by_width;
  for (const auto& [kind, lines] : lines_) {
    const auto [main, lanes] = kind;
    if (!main && static_cast<double>(shown) > kMostStreets) continue;
    by_width[street_scale ? lanes * kLaneM * canvas.scale() : main ? 1.1 : 0.5] += canvas.path_of(lines);
  }
  for (const auto& [width, path] : by_width)
    canvas.add_stroke(path, street_scale ? "#c9cdd2" : width > 1 ? "#66707a" : "#9aa5b1", width);
}

void BaseMap::draw_overlay(Canvas& canvas, double width) const {
  canvas.add_stroke(canvas.path_of(overlay_.sometimes_reversed), kSometimesReversedColour, 0.6 * width);
  canvas.add_stroke(canvas.path_of(overlay_.responder_routes), io::kExitColour, 2);
  // On top, or a corridor that keeps a lane for responders would seem to run their way.
  std::string reversed;
  for (const std::vector<io::Polyline>& corridor : overlay_.corridors) reversed += canvas.path_of(corridor);
  canvas.add_stroke(reversed, io::kWhite, width + 2);
  canvas.add_stroke(reversed, io::kReversedColour, width);
  for (const std::vector<io::Polyline>& corridor : overlay_.corridors) {
    for (const io::Polyline& line : corridor) {
      canvas.add_arrows(line, 18, io::kWhite);
      canvas.keep_clear(line, width / 2);
    }
  }
  for (const io::Polyline& line : overlay_.closures) canvas.keep_clear(line, width / 2);
  canvas.add_stroke(canvas.path_of(overlay_.closures), io::kStrandedColour, width + 2, barred());
  for (const io::Point exit : overlay_.exits) {
    if (!canvas.shows({exit, exit})) continue;
    canvas.add(exit_sign(canvas.on_page(exit)));
    canvas.keep_clear(exit, 4);
  }
}

void BaseMap::number_corridors(Canvas& canvas, Keys& keys) const {
  const auto shorter = [](const auto& a, const auto& b) { return io::length_of(a) < io::length_of(b); };
  int number = 0;
  for (const std::vector<io::Polyline>& lines : overlay_.corridors) {
    ++number;
    if (lines.empty()) continue;
    canvas.add_badge(io::middle_of(*std::max_element(lines.begin(), lines.end(), shorter)),
                     std::to_string(number), "corridor", true);
  }
  if (number > 0) keys.push_back(badge_key("corridor", "1", "Corridor"));
}

void BaseMap::draw_names(Canvas& canvas, double size, std::size_t most_streets,
                         const std::vector<NamedLine>& route) const {
  std::set<std::string> done;
  for (const NamedLine& street : route) {
    if (done.count(street.name) == 0 &&
        canvas.add_label_along(street.line, street.name, "street taken", size, true))
      done.insert(street.name);
  }
  for (const NamedLine& street : route) {
    for (const double share : {0.5, 0.25, 0.75, 0.05}) {
      const io::Point on_it = io::point_along(street.line, share * io::length_of(street.line));
      if (done.count(street.name) == 0 && canvas.add_callout(on_it, street.name, "street taken", size))
        done.insert(street.name);
    }
  }
  const auto name_street = [&](const Street& street) {
    for (std::size_t i = 0; i < street.lines.size(); ++i) {
      if (canvas.shows(street.boxes[i]) &&
          canvas.add_label_along(street.lines[i], street.name, "street", size,
                                 overlay_.bold_streets.count(street.name) > 0))
        return true;
    }
    return false;
  };
  const auto name_places = [&](bool towns) {
    std::size_t count = 0;
    for (const io::NamedPlace& place : map_.backdrop.places) {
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

Keys BaseMap::keys_within(const io::Box& view) const {
  const auto shown = [&](const std::vector<io::Polyline>& lines) {
    return std::any_of(lines.begin(), lines.end(),
                       [&](const auto& line) { return view.meets(io::box_of(line)); });
  };
  Keys keys;
  if (std::any_of(overlay_.corridors.begin(), overlay_.corridors.end(), shown)) {
    keys.push_back(
        key({stroke("M-13 0H13", io::kReversedColour, 7), stroke("M-2-2.4 1 0-2 2.4", io::kWhite, 1.3)},
            "Reversed, in the new direction"));
  }
  if (shown(overlay_.sometimes_reversed))
    keys.push_back(line_key(kSometimesReversedColour, 4, "Reversed in fewer scenarios"));
  if (shown(overlay_.responder_routes)) keys.push_back(line_key(io::kExitColour, 2, "Responders’ way in"));
  if (shown(overlay_.closures))
    keys.push_back(line_key(io::kStrandedColour, 8, "Closed or narrowed", barred()));
  if (!overlay_.exits.empty()) keys.push_back(key({exit_sign({})}, "Exit"));
  if (shown(map_.zone_outline))
    keys.push_back(line_key(io::kZoneColour, 1.1, "Edge of the zone", dashed_edge()));
  return keys;
}

Fields key(std::vector<Xml> picture, const std::string& label) {
  return {{"svg", xml_fragment(Xml("svg", {{"viewBox", "-14 -9 28 18"}}, std::move(picture)))},
          {"label", label}};
}

Fields line_key(const char* colour, double width, const std::string& label, const Xml::Attributes& more) {
  return key({stroke("M-13 0H13", colour, width, more)}, label);
}

Fields area_key(const char* colour, const char* outline, const std::string& label) {
  return key({Xml("path", {{"d", "M-11-7h22v14h-22z"}, {"fill", colour}, {"stroke", outline}})}, label);
}

Fields badge_key(const char* style, const char* text, const char* label) {
  return key({badge_at({}, 22, text, style)}, label);
}

Fields map_fields(const std::vector<std::string>& pictures, const Keys& keys) {
  return {{"pictures", pictures}, {"abreast", false}, {"keys", keys}, {"bands", Keys()}};
}

}  // namespace contraflow::report
