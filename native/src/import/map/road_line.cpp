#include "import/map/road_line.hpp"

#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "import/tables/input_file.hpp"

namespace contraflow::io {

void check_line_count(double count, const std::string& path) {
  if (count <= kMostRoads) return;
  throw InputError(
      say("{}: it has more than the limit of {} roads. Plan for a smaller zone, or cut out a smaller area.",
          path, grouped(kMostRoads)));
}

void project(RawNetwork& raw, const Crs& crs, const RoadSource& source) {
  if (raw.lines.empty()) {
    throw InputError(say("{}: it holds no roads for cars. Check that it is the right file.", source.path));
  }
  Projection& projection = raw.projection;
  if (source.window) {
    projection.input = crs;
    projection.plane = source.window->plane;
  } else {
    Polyline sample;
    for (const RoadLine& line : raw.lines)
      sample.insert(sample.end(), {line.points.front(), line.points.back()});
    projection = Projection(crs, sample, source.path);
  }
  projection.assumed = source.assumed_crs;
  const Transform transform = projection.to_plane(crs, source.path);
  Polyline all;
  for (const auto* lines : {&raw.lines, &raw.barred}) {
    for (const RoadLine& line : *lines) all.insert(all.end(), line.points.begin(), line.points.end());
  }
  transform.apply(all, Workers(source.threads));
  auto next = all.begin();
  for (auto* lines : {&raw.lines, &raw.barred}) {
    for (RoadLine& line : *lines) {
      for (Point& point : line.points) point = *next++;
    }
  }
  for (Restriction& restriction : raw.restrictions) transform.apply(restriction.path);
}

}  // namespace contraflow::io
