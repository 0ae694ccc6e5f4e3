#include "import/gis/projection.hpp"

#include <fmt/format.h>
#include <ogr_geometry.h>

#include <algorithm>
#include <array>

#include "base/message.hpp"
#include "contraflow/errors.hpp"

namespace contraflow::io {
namespace {

constexpr double kRadiansPerDegree = kPi / 180;

/// A thread takes at least so many points, since it needs a transformation of its own.
constexpr std::size_t kLeastPointsInPart = 10'000;
constexpr std::size_t kMostParts = 8;

/// False if any point fails. Null leaves them alone.
bool transform_points(OGRCoordinateTransformation* transformation, Point* points, std::size_t count) {
  constexpr std::size_t kBatch = 256;
  std::array<double, kBatch> x;
  std::array<double, kBatch> y;
  for (std::size_t first = 0; first < count; first += kBatch) {
    const std::size_t size = std::min(kBatch, count - first);
    for (std::size_t i = 0; i < size; ++i) {
      x[i] = points[first + i].x;
      y[i] = points[first + i].y;
    }
    if (transformation != nullptr) transformation->Transform(static_cast<int>(size), x.data(), y.data());
    for (std::size_t i = 0; i < size; ++i) {
      if (!std::isfinite(x[i]) || !std::isfinite(y[i])) return false;
      points[first + i] = {x[i], y[i]};
    }
  }
  return true;
}

Crs centred_on(const char* method, Point centre) {
  return parse_crs(
      fmt::format("+proj={} +lon_0={:.9f} +lat_0={:.9f} +datum=WGS84 +units=m", method, centre.x, centre.y));
}

constexpr int kPointsPerSide = 32;

/// The sides of a box curve in another system. This share of its diagonal covers the curve between two
/// points.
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

Crs longitude_latitude() {
  OGRSpatialReference reference;
  reference.SetWellKnownGeogCS("WGS84");
  return crs_of(&reference);
}

Crs crs_of(const OGRSpatialReference* reference) {
  if (reference == nullptr || !(reference->IsGeographic() || reference->IsProjected())) return std::nullopt;
  if (reference->GetName() != nullptr && STARTS_WITH_CI(reference->GetName(), "Undefined"))
    return std::nullopt;
  Crs crs = *reference;
  crs->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return crs;
}

Crs parse_crs(const std::string& text) {
  const bool bare_code = text.find_first_not_of("0123456789") == std::string::npos;
  OGRSpatialReference reference;
  const OGRErr error = reference.SetFromUserInput((bare_code ? "EPSG:" + text : text).c_str(),
                                                  OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get());
  return error == OGRERR_NONE ? crs_of(&reference) : std::nullopt;
}

Transform::Transform(const Crs& from, const Crs& to, Message subject) : subject_(std::move(subject)) {
  if (!from || !to) return;
  transformation_.reset(OGRCreateCoordinateTransformation(&*from, &*to),
                        OGRCoordinateTransformation::DestroyCT);
  if (!transformation_) fail();
}

void Transform::fail() const {
  throw InputError(
      say("{}: its coordinates do not fit its coordinate reference system. Assign the right system in a GIS.",
          subject_));
}

void Transform::apply(Polyline& points) const {
  if (!try_apply(points)) fail();
}

void Transform::apply(Polyline& points, const Workers& workers) const {
  const std::size_t parts = std::min(kMostParts, points.size() / kLeastPointsInPart);
  if (!transformation_ || parts < 2) return apply(points);
  std::vector<std::shared_ptr<OGRCoordinateTransformation>> own;
  while (own.size() < parts) {
    if (!own.emplace_back(transformation_->Clone(), OGRCoordinateTransformation::DestroyCT))
      return apply(points);
  }
  workers.for_each(parts, [&](std::size_t part) {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    const std::size_t first = points.size() * part / parts;
    if (!transform_points(own[part].get(), &points[first], points.size() * (part + 1) / parts - first))
      fail();
  });
}

bool Transform::try_apply(Polyline& points) const {
  return transform_points(transformation_.get(), points.data(), points.size());
}

Point Transform::operator()(Point point) const {
  Polyline points{point};
  apply(points);
  return points.front();
}

void Transform::apply(OGRGeometry& geometry) const {
  if (transformation_ && geometry.transform(transformation_.get()) != OGRERR_NONE) fail();
}

Projection::Projection(const Crs& input_crs, Polyline sample, const Message& subject) : input(input_crs) {
  if (!input) return;
  Transform(input, longitude_latitude(), subject).apply(sample);
  // Longitudes are averaged as directions, which also works across the antimeridian.
  Point direction;
  double latitude = 0;
  for (const Point point : sample) {
    direction = {direction.x + std::cos(point.x * kRadiansPerDegree),
                 direction.y + std::sin(point.x * kRadiansPerDegree)};
    latitude += std::clamp(point.y, -90.0, 90.0) / static_cast<double>(sample.size());
  }
  const double longitude = std::atan2(direction.y, direction.x) / kRadiansPerDegree;
  // Rounded, so that the same roads get the same plane however they are cut up or ordered.
  plane = centred_on("sterea", {std::round(longitude * 10) / 10, std::round(latitude * 10) / 10});
}

void fail_without_crs(const Message& subject) {
  throw InputError(
      say("{}: it has no coordinate reference system (a shapefile keeps that in its .prj). Name it with "
          "<crs>, such as <crs EPSG:4326> for longitude and latitude.",
          subject));
}

Transform Projection::to_plane(const Crs& from, const Message& subject) const {
  if (plane && !from && !assumed) fail_without_crs(subject);
  if (!plane && from) {
    throw InputError(
        say("{} cannot be placed on the roads, because they have no coordinate reference system. Name theirs "
            "with <crs>.",
            subject));
  }
  return {from ? from : assumed, plane, subject};
}

Polyline circle_around(Point longitude_latitude, double radius_m, const Projection& projection,
                       double bearing) {
  Polyline circle;
  for (int half_degrees = 0; half_degrees < 720; ++half_degrees) {
    const double angle = (half_degrees + 2 * (90 - bearing)) * kRadiansPerDegree / 2;
    circle.push_back({radius_m * std::cos(angle), radius_m * std::sin(angle)});
  }
  projection.to_plane(centred_on("aeqd", longitude_latitude), option_named("around")).apply(circle);
  return circle;
}

Extent::Extent(const std::optional<Window>& window, const Crs& crs) {
  if (!window || !window->plane || !crs) return;
  Polyline outline = outline_of(window->box);
  if (!Transform(window->plane, crs, "The zone").try_apply(outline)) return;
  if (crs->IsGeographic() != 0) {
    full_circle_ = 2 * kPi / crs->GetAngularUnits();
    for (Point& point : outline)
      point.x -= full_circle_ * std::round((point.x - outline.front().x) / full_circle_);
  }
  const Box box = box_of(outline);
  // A window this wide contains a pole, so its outline does not bound its latitudes. Then all is read.
  if (full_circle_ > 0 && box.high.x - box.low.x > full_circle_ / 2) return;
  box_ = box.grown(kSlack * distance(box.low, box.high));
}

bool Extent::meets(const Box& box) const {
  const auto meets_shifted = [&](double by) {
    return box_->meets({{box.low.x + by, box.low.y}, {box.high.x + by, box.high.y}});
  };
  return !box_ || meets_shifted(0) ||
         (full_circle_ > 0 && (meets_shifted(full_circle_) || meets_shifted(-full_circle_)));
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
  throw InputError(say("{}: it has no roads in the zone. {}", path, hint));
}

}  // namespace contraflow::io
