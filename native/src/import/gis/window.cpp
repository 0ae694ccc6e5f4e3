#include "import/gis/window.hpp"

#include <fmt/format.h>

#include <array>

#include "contraflow/errors.hpp"

namespace contraflow::io {
namespace {

constexpr int kPointsPerSide = 32;

/// Covers the bulge of a side between two of those points.
constexpr double kSlack = 0.02;

Polyline outline_of(const Box& box) {
  const std::array corners{box.low, Point{box.high.x, box.low.y}, box.high, Point{box.low.x, box.high.y}};
  Polyline outline;
  for (std::size_t side = 0; side < corners.size(); ++side) {
    for (double i = 0; outline.size() < (side + 1) * kPointsPerSide; ++i)
      outline.push_back(between(corners[side], corners[(side + 1) % corners.size()], i / kPointsPerSide));
  }
  return outline;
}

}  // namespace

Extent::Extent(const std::optional<Window>& window, const Crs& crs) {
  if (!window || !window->plane || !crs) return;
  Polyline outline = outline_of(window->box);
  if (!Transform(window->plane, crs, "The zone").try_apply(outline)) return;
  if (crs->IsGeographic() != 0) {
    turn_ = 2 * kPi / crs->GetAngularUnits();
    for (Point& point : outline) point.x -= turn_ * std::round((point.x - outline.front().x) / turn_);
  }
  const Box box = box_of(outline);
  // Only a window about a pole is so wide, and its outline does not bound its latitudes.
  if (turn_ > 0 && box.high.x - box.low.x > turn_ / 2) return;
  box_ = box.grown(kSlack * distance(box.low, box.high));
}

bool Extent::meets(const Box& box) const {
  const auto meets_turned = [&](double by) {
    return box_->meets({{box.low.x + by, box.low.y}, {box.high.x + by, box.high.y}});
  };
  return !box_ || meets_turned(0) || (turn_ > 0 && (meets_turned(turn_) || meets_turned(-turn_)));
}

void fail_without_roads_in_zone(const std::string& path, Point road, const Crs& crs) {
  std::string hint = "Check the coordinates of both.";
  if (crs) {
    road = Transform(crs, longitude_latitude(), path)(road);
    hint = std::abs(road.y) > 90
               ? "Its coordinates are not the degrees that it declares. Assign the right system in a GIS."
               : fmt::format("The roads lie around longitude {:.2f}, latitude {:.2f}; move the zone there.",
                             road.x, road.y);
  }
  throw InputError(fmt::format("{}: it has no roads in the zone. {}", path, hint));
}

}  // namespace contraflow::io
