#include "import/formats/osm_file.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "import/gis/shape.hpp"

namespace contraflow::io {
namespace {

/// A smaller water is a pond, which no map of ours would show.
constexpr double kLeastWaterM2 = 2000;
constexpr double kShoreToleranceM = 3;

/// The sea lies to the right of a coastline. It is looked for this far to each side.
constexpr double kBesideCoastM = 1;

bool is_water(const OsmTags& tags) { return tags["natural"] == "water" || tags["waterway"] == "riverbank"; }
bool is_river(const OsmTags& tags) {
  return is_one_of(tags["waterway"], {"river", "canal"}) && tags["tunnel"].empty();
}

/// The coastline cuts the frame into faces. A face is sea if it lies to the right of the coastline. One that
/// also lies to its left is left out, since the coastline must have a gap.
std::vector<Shape> seas_within(const Box& frame, std::vector<Polyline> coast) {
  std::vector<std::pair<Point, bool>> samples;
  for (const Polyline& line : coast) {
    for (std::size_t i = 1; i < line.size(); i += 1 + line.size() / 8) {
      const Point middle = between(line[i - 1], line[i], 0.5);
      const double scale = kBesideCoastM / std::max(kBesideCoastM, distance(line[i - 1], line[i]));
      const Point right{scale * (line[i].y - line[i - 1].y), scale * (line[i - 1].x - line[i].x)};
      samples.insert(samples.end(), {{{middle.x + right.x, middle.y + right.y}, true},
                                     {{middle.x - right.x, middle.y - right.y}, false}});
    }
  }
  coast.push_back(
      {frame.low, {frame.high.x, frame.low.y}, frame.high, {frame.low.x, frame.high.y}, frame.low});
  std::vector<Shape> seas;
  for (Shape& face : Shape::faces_of(coast)) {
    const Box box = face.box();
    int votes = 0;
    for (const auto& [point, at_sea] : samples)
      votes += !box.holds(point) || !face.meets(Shape::point(point)) ? 0 : at_sea ? 1 : -10;
    if (votes > 0) seas.push_back(std::move(face));
  }
  return seas;
}

}  // namespace

void OsmBackdrop::read_node(const OsmObject& node) {
  if (node.tags["place"].empty() || node.tags["name"].empty() || !node.location.valid()) return;
  NamedPlace place{{node.location.lon(), node.location.lat()},
                   std::string(node.tags["name"]),
                   std::string(node.tags["place"])};
  if (place.rank() < NamedPlace::kKinds.size()) places_.push_back(std::move(place));
}

// The ways of a relation come before it, and mostly have no tags of their own.
bool OsmBackdrop::wants(const OsmObject& way) {
  if (way.nodes.size() < 2) return false;
  return way.tag_count == 0 ||
         (way.tag_count <= 2 && way.nodes.front().ref() != way.nodes.back().ref() &&
          way.tags["highway"].empty()) ||
         is_water(way.tags) || is_river(way.tags) || way.tags["natural"] == "coastline";
}

void OsmBackdrop::read_way(const OsmObject& way) {
  std::vector<std::int64_t>& nodes = ways_[way.id];
  nodes.clear();
  for (const osmium::NodeRef& node : way.nodes) nodes.push_back(node.ref());
  if (way.tags["natural"] == "coastline") coast_.push_back(way.id);
  if (is_river(way.tags)) rivers_.push_back(way.id);
  if (is_water(way.tags)) lakes_.emplace_back()[0].push_back(way.id);
}

void OsmBackdrop::read_relation(const OsmObject& relation) {
  if (relation.deleted || !is_water(relation.tags)) return;
  auto& lake = lakes_.emplace_back();
  for (const OsmMember& member : relation.members) {
    if (member.kind == OsmKind::way) lake.at(member.role == "inner" ? 1 : 0).push_back(member.id);
  }
}

std::vector<std::int64_t> OsmBackdrop::nodes() const {
  std::vector<std::int64_t> all;
  const auto add = [&](const std::vector<std::int64_t>& ways) {
    for (const std::int64_t id : ways) {
      if (const auto way = ways_.find(id); way != ways_.end())
        all.insert(all.end(), way->second.begin(), way->second.end());
    }
  };
  add(coast_);
  add(rivers_);
  for (const auto& lake : lakes_) std::for_each(lake.begin(), lake.end(), add);
  return all;
}

Backdrop OsmBackdrop::finish(const std::function<std::optional<Point>(std::int64_t)>& place_of,
                             const Transform& to_plane, const Box& frame) && {
  // A way that lacks some nodes is split at the gaps.
  const auto lines_of = [&](std::vector<std::int64_t> ways) {
    std::sort(ways.begin(), ways.end());
    std::vector<Polyline> lines;
    for (const std::int64_t id : ways) {
      lines.emplace_back();
      for (const std::int64_t node : ways_[id]) {
        if (const std::optional<Point> place = place_of(node)) {
          lines.back().push_back(*place);
        } else if (!lines.back().empty()) {
          lines.emplace_back();
        }
      }
    }
    std::vector<Polyline> placed;
    for (Polyline& line : lines) {
      if (length_of(line) > 0 && to_plane.try_apply(line)) placed.push_back(std::move(line));
    }
    return placed;
  };
  Backdrop backdrop;
  const auto add_water = [&](const Shape& water) {
    if (water.area() < kLeastWaterM2) return;
    for (Polygon& polygon : water.simplified(kShoreToleranceM).polygons())
      backdrop.waters.push_back(std::move(polygon));
  };
  backdrop.shores = lines_of(rivers_);
  const std::vector<Polyline> coast = lines_of(coast_);
  backdrop.shores.insert(backdrop.shores.end(), coast.begin(), coast.end());
  if (!coast.empty() && frame.low.x < frame.high.x && frame.low.y < frame.high.y) {
    for (const Shape& sea : seas_within(frame, coast)) add_water(sea);
  }
  std::sort(lakes_.begin(), lakes_.end());
  for (const auto& [outer, inner] : lakes_) {
    const std::vector<Polyline> edge = lines_of(outer);
    if (edge.empty()) continue;
    const Shape lake = Shape::enclosed_by(edge);
    if (lake.area() == 0) backdrop.shores.insert(backdrop.shores.end(), edge.begin(), edge.end());
    const std::vector<Polyline> islands = lines_of(inner);
    add_water(islands.empty() || lake.area() == 0 ? lake.copy() : lake.without(Shape::enclosed_by(islands)));
  }
  for (NamedPlace& place : places_) {
    if (Polyline point{place.position}; to_plane.try_apply(point))
      backdrop.places.push_back({point[0], place.name, place.kind});
  }
  std::sort(backdrop.places.begin(), backdrop.places.end(), [](const NamedPlace& a, const NamedPlace& b) {
    return std::tuple(a.rank(), a.name, a.position.x) < std::tuple(b.rank(), b.name, b.position.x);
  });
  return backdrop;
}

}  // namespace contraflow::io
