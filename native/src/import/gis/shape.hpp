#pragma once

#include <geos_c.h>

#include <memory>
#include <vector>

#include "import/gis/geometry.hpp"

class OGRGeometry;

namespace contraflow::io {

/// A GEOS geometry on the map's plane. For the thread that made it.
class Shape {
 public:
  static Shape point(Point point);
  static Shape line(const Polyline& points);
  static Shape polygon(Polyline ring);
  static Shape collection_of(std::vector<Shape> shapes);
  static Shape union_of(std::vector<Shape> shapes);

  /// The same, and far quicker, for polygons that meet only along the edges that they share.
  static Shape union_of_tiles(std::vector<Shape> shapes);

  /// The land that is nearest to each of the points, in no order. Together they cover the box at least.
  static std::vector<Shape> voronoi_cells(const Polyline& points, const Box& box);

  /// The polygons into which the lines cut the plane.
  static std::vector<Shape> faces_of(const std::vector<Polyline>& lines);

  /// The surface of any OGR geometry, with curves straightened and faults such as self-crossings repaired.
  /// Parts that overlap are merged.
  static Shape surface_of(const OGRGeometry& geometry);

  /// All that the lines enclose, once they are joined where they meet.
  static Shape enclosed_by(const std::vector<Polyline>& lines);

  Shape grown(double metres) const;
  Shape simplified(double metres) const;
  Shape boundary() const;
  Shape convex_hull() const;
  Shape intersection(const Shape& other) const;
  Shape without(const Shape& other) const;
  Shape copy() const;

  const GEOSGeometry* handle() const { return geometry_.get(); }
  double area() const;
  Box box() const;
  Point inner_point() const;
  Point centroid() const;

  /// Every vertex of a shape that is made of points and lines.
  Polyline vertices() const;

  /// The lines of a shape that is made of nothing else.
  std::vector<Polyline> lines() const;

  /// Whatever else it holds is left out.
  std::vector<Polygon> polygons() const;

  // These three build an index at the first call.
  bool meets(const Shape& other) const;
  bool covers(const Shape& other) const;
  double distance_to(Point point) const;

 private:
  struct Deleter {
    void operator()(GEOSGeometry* geometry) const;
    void operator()(const GEOSPreparedGeometry* prepared) const;
  };

  explicit Shape(GEOSGeometry* geometry);
  std::vector<Shape> parts() const;
  const GEOSPreparedGeometry* prepared() const;

  std::unique_ptr<GEOSGeometry, Deleter> geometry_;
  mutable std::unique_ptr<const GEOSPreparedGeometry, Deleter> prepared_;
};

/// Finds which of many boxes meet a given one, by GEOS's STRtree. Threads may share it.
class BoxIndex {
 public:
  explicit BoxIndex(const std::vector<Box>& boxes);

  /// Positions in the constructor's list, in rising order.
  std::vector<std::size_t> meeting(const Box& box) const;

 private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
};

}  // namespace contraflow::io
