#include "prepare/people/zone_streets.hpp"

#include <algorithm>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/map/problems.hpp"

namespace contraflow::io {
namespace {

constexpr double kSampleSize = 1000;
constexpr double kStepM = 25;

/// A street this near to a polygon counts as in it, since census boundaries are drawn along streets.
constexpr double kMarginM = 15;

/// A census may leave out parks and industry, but they seldom have this share of the streets.
constexpr double kMostUncovered = 0.15;

/// A point covers this far, or to twice the distance of its third neighbour if that is more.
constexpr double kLeastCoverM = 500;
constexpr std::size_t kNeighbour = 3;

/// How far a point covers when there are too few to have a spacing.
constexpr double kLoneCoverM = 5000;

/// A street is tested against this many of the nearest points.
constexpr std::size_t kPointsAsked = 8;

// People per kilometre of road. A few streets of towers can hold more than a whole district does, and a few
// may be empty.
constexpr double kFewStreetsKm = 20;
constexpr double kMostPerKm = 4000;
constexpr double kMostPerKmOfFew = 20000;
constexpr double kLeastPerKm = 0.3;
constexpr double kLeastPerKmInTown = 10;
constexpr double kTownKmPerSquareKm = 5;

/// A road runs in a gap if the zone lies this near on both sides.
constexpr double kWidestGapM = 30;
constexpr double kGapsToWarn = 0.2;
constexpr double kGapsToRefuse = 2.0 / 3;

/// The nearest points, each with its distance, the nearest first.
std::vector<std::pair<double, std::size_t>> nearest(const Polyline& points, const BoxIndex& index,
                                                    Point place, std::size_t count) {
  std::vector<std::pair<double, std::size_t>> found;
  count = std::min(count, points.size());
  for (double radius = kLeastCoverM / 4; found.size() < count; radius *= 2) {
    found.clear();
    for (const std::size_t i : index.meeting(box_around(place, radius))) {
      if (const double away = distance(points[i], place); away <= radius) found.emplace_back(away, i);
    }
  }
  std::sort(found.begin(), found.end());
  found.resize(count);
  return found;
}

bool runs_in_a_gap(const Polyline& line, const Zone& zone) {
  const double half = length_of(line) / 2;
  const Point before = point_along(line, std::max(0.0, half - 1));
  const Point after = point_along(line, half + 1);
  const Point middle = between(before, after, 0.5);
  if (distance(before, after) == 0 || !zone.box.holds(middle)) return false;
  const double scale = kWidestGapM / distance(before, after);
  const auto meets_zone = [&](double side) {
    return zone.area.meets(Shape::line(
        {middle, {middle.x - side * (after.y - before.y), middle.y + side * (after.x - before.x)}}));
  };
  return meets_zone(scale) && meets_zone(-scale);
}

}  // namespace

ZoneStreets::ZoneStreets(const RoadMap& map, const Zone& zone, const std::vector<bool>& inside)
    : map_(map), zone_(zone) {
  double weight = 0;
  for (RoadId id; id < inside.size(); ++id) {
    if (!inside[id]) continue;
    km_ += length_of(map.shapes[id]) / 1000;
    weight += map.roads()[id].homes * length_of(map.shapes[id]);
  }
  const double step = weight / kSampleSize;
  double ahead = step / 2;
  for (RoadId id; id < inside.size() && step > 0; ++id) {
    const double homes = inside[id] ? map.roads()[id].homes : 0;
    const double own = homes * length_of(map.shapes[id]);
    while (ahead < own) {
      sample_.push_back(point_along(map.shapes[id], ahead / homes));
      ahead += step;
    }
    ahead -= own;
  }
}

std::vector<std::size_t> ZoneStreets::roads_meeting(const Box& box) const {
  if (!index_) index_.emplace(boxes_of(map_.shapes));
  return index_->meeting(box);
}

std::optional<double> ZoneStreets::share_in_zone(const Shape& polygon) const {
  const Shape around = polygon.grown(kMarginM);
  double all = 0;
  double in_zone = 0;
  for (const std::size_t road : roads_meeting(around.box())) {
    const double length = length_of(map_.shapes[road]);
    const int count = static_cast<int>(std::ceil(length / kStepM));
    const double homes = map_.roads()[RoadId(road)].homes;
    for (int i = 0; i < count && homes > 0; ++i) {
      const Point place = point_along(map_.shapes[road], (i + 0.5) * length / count);
      if (!around.meets(Shape::point(place))) continue;
      all += homes * length / count;
      if (zone_.holds(place)) in_zone += homes * length / count;
    }
  }
  return all > 0 ? std::optional(in_zone / all) : std::nullopt;
}

bool ZoneStreets::any_road_meets(const Shape& polygon) const {
  const std::vector<std::size_t> near = roads_meeting(polygon.box());
  return std::any_of(near.begin(), near.end(),
                     [&](std::size_t road) { return polygon.meets(Shape::line(map_.shapes[road])); });
}

void ZoneStreets::check_cover(const std::function<bool(Point)>& is_covered, const std::string& path,
                              Remarks& remarks) const {
  Polyline bare;
  for (const Point place : sample_) {
    if (!is_covered(place)) bare.push_back(place);
  }
  const double share = static_cast<double>(bare.size()) / kSampleSize;
  if (share < kMostUncovered) return;
  mark(remarks, problem::kNoCount, bare[bare.size() / 2],
       "The census does not cover the streets around here.");
  remarks.warn("census_stops",
               say("{}: {:.0f}% of the zone's streets lie where this census has nothing, so whoever lives "
                   "there is not counted{}. Check that it covers the whole zone.",
                   file_named(path), 100 * share, as_pointer("; see the problems layer")));
}

void ZoneStreets::check_cover(const Polyline& points, const std::string& path, Remarks& remarks) const {
  // Rows at one position, such as the age groups of a district, say nothing of the spacing.
  Polyline places = points;
  std::sort(places.begin(), places.end(),
            [](Point a, Point b) { return std::pair(a.x, a.y) < std::pair(b.x, b.y); });
  places.erase(
      std::unique(places.begin(), places.end(), [](Point a, Point b) { return distance(a, b) == 0; }),
      places.end());
  const BoxIndex index(boxes_of(places, [](Point place) { return box_around(place, 0); }));
  const auto covers = [&](const std::pair<double, std::size_t>& found) {
    if (found.first <= kLeastCoverM) return true;
    if (places.size() <= kNeighbour) return found.first <= kLoneCoverM;
    return found.first <= 2 * nearest(places, index, places[found.second], kNeighbour + 1).back().first;
  };
  check_cover(
      [&](Point place) {
        const auto asked = nearest(places, index, place, kPointsAsked);
        return std::any_of(asked.begin(), asked.end(), covers);
      },
      path, remarks);
}

void ZoneStreets::check_count(double people, const std::string& subject, Remarks& remarks) const {
  const bool few = km_ < kFewStreetsKm;
  const bool town = km_ > kTownKmPerSquareKm * zone_.area.area() / 1e6;
  const bool too_many = people > km_ * (few ? kMostPerKmOfFew : kMostPerKm);
  if (!too_many && (few || people >= km_ * (town ? kLeastPerKmInTown : kLeastPerKm))) return;
  const char* const check =
      too_many ? "they are counted once and not as a density, and that the roads include the local streets"
               : "the count is of everyone, and not in thousands, a share or a sample";
  remarks.warn(
      "implausible_count",
      say("{}: {} people are implausibly {} for the zone's {} of road. Check that {}.", file_named(subject),
          grouped(people), too_many ? "many" : "few", in_km(1000 * km_), check));
}

void check_zone_gaps(const RoadMap& map, const Zone& zone, const std::vector<bool>& inside,
                     const std::string& path, Remarks& remarks) {
  double within = 0;
  double in_gaps = 0;
  bool any_beside = false;
  const Box near = zone.box.grown(kWidestGapM);
  for (RoadId id; id < inside.size(); ++id) {
    const Polyline& line = map.shapes[id];
    if (inside[id]) {
      within += length_of(line);
    } else if (near.meets(box_of(line))) {
      if (runs_in_a_gap(line, zone)) in_gaps += length_of(line);
      any_beside = any_beside || zone.area.distance_to(middle_of(line)) <= kWidestGapM;
    }
  }
  const Message remedy =
      say("Close the gaps in a GIS: buffer its polygons by {}, and dissolve them.", in_metres(kWidestGapM));
  if (within == 0 && any_beside)
    throw InputError(
        say("{}: it stops short of the streets, so no road is in the zone. {}", file_named(path), remedy));
  if (in_gaps <= kGapsToWarn * (within + in_gaps)) return;
  const Message message =
      say("{}: {:.0f}% of its streets run in gaps between its polygons, as between parcels, and would count "
          "as safe. {}",
          file_named(path), 100 * in_gaps / (within + in_gaps), remedy);
  if (in_gaps > kGapsToRefuse * (within + in_gaps)) throw InputError(message);
  remarks.warn("zone_gaps", message);
}

}  // namespace contraflow::io
