// Each short cut is checked against the plain way.
#include <catch2/catch.hpp>
#include <random>

#include "import/gis/gdal_session.hpp"
#include "import/gis/shape.hpp"
#include "import/map/zone.hpp"

using namespace contraflow;
using namespace contraflow::io;

namespace {

/// On a coarse grid, so that many repeat, touch or lie in line.
Polyline grid_points(std::size_t count, unsigned across, std::mt19937& random) {
  Polyline points(count);
  for (Point& point : points)
    point = {1.0 * static_cast<int>(random() % across), 1.0 * static_cast<int>(random() % across)};
  return points;
}

}  // namespace

TEST_CASE("An index of boxes finds what a scan does") {
  const std::size_t count = GENERATE(0, 1, 16, 17, 256, 257, 5000);
  std::mt19937 random(count);
  std::vector<Box> boxes;
  for (const Point point : grid_points(count, 100, random))
    boxes.push_back(boxes.size() % 300 == 299 ? Box() : box_around(point, static_cast<int>(random() % 4)));
  const BoxIndex index(boxes);
  for (const Point point : grid_points(200, 100, random)) {
    const Box box = box_around(point, static_cast<int>(random() % 30));
    std::vector<std::size_t> scanned;
    for (std::size_t i = 0; i < count; ++i) {
      if (boxes[i].meets(box)) scanned.push_back(i);
    }
    REQUIRE(index.meeting(box) == scanned);
  }
}

TEST_CASE("A zone's grid agrees with its outline") {
  const GdalSession session;
  const Projection projection(longitude_latitude(), {{10, 50}}, "");
  const Zone zone = Zone::around({10, 50, 2}, {}, projection);
  std::mt19937 random(1);
  std::uniform_real_distribution<double> anywhere(-2100, 2100);
  for (int round = 0; round < 20'000; ++round) {
    const Point point{anywhere(random), anywhere(random)};
    const Polyline line{point, between(point, {anywhere(random), anywhere(random)}, 0.03)};
    REQUIRE(zone.holds(point) == zone.area.meets(Shape::point(point)));
    REQUIRE((zone.may_cross(box_of(line)) || !zone.edge.meets(Shape::line(line))));
  }
}

TEST_CASE("Threads project points exactly as one does") {
  const GdalSession session;
  const Transform transform(longitude_latitude(), parse_crs("EPSG:3395"), "Points");
  std::mt19937 random(1);
  Polyline alone = grid_points(35'001, 80, random);
  Polyline shared = alone;
  Polyline off_the_earth = alone;
  off_the_earth.back().y = 100;
  transform.apply(alone);
  transform.apply(shared, Workers(3));
  REQUIRE(std::equal(alone.begin(), alone.end(), shared.begin(),
                     [](Point a, Point b) { return distance(a, b) == 0; }));
  REQUIRE_THROWS_WITH(transform.apply(off_the_earth, Workers(3)),
                      Catch::StartsWith("Points: its coordinates"));
}
