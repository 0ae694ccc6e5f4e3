#include "import/gis/shape.hpp"

#include <ogr_geometry.h>

#include <algorithm>
#include <stdexcept>

#include "contraflow/errors.hpp"

#include "base/random.hpp"
#include "platform/process.hpp"

namespace contraflow::io {
namespace {

/// Each thread needs its own.
GEOSContextHandle_t geos_context() {
  return platform::per_thread<GEOSContextHandle_HS, GEOS_init_r, GEOS_finish_r>();
}

GEOSCoordSequence* sequence_of(const Polyline& points) {
  static_assert(sizeof(Point) == 2 * sizeof(double));
  return GEOSCoordSeq_copyFromBuffer_r(geos_context(), &points.front().x,
                                       static_cast<unsigned>(points.size()), 0, 0);
}

/// The diagonal has the box as its envelope, and is quicker to make than a polygon.
Shape diagonal_of(const Box& box) { return Shape::line({box.low, box.high}); }

bool truth(char answer) {
  if (answer == 2) throw std::runtime_error("GEOS could not compare two geometries");
  return answer == 1;
}

}  // namespace

void Shape::Deleter::operator()(GEOSGeometry* geometry) const {
  GEOSGeom_destroy_r(geos_context(), geometry);
}
void Shape::Deleter::operator()(const GEOSPreparedGeometry* prepared) const {
  GEOSPreparedGeom_destroy_r(geos_context(), prepared);
}

Shape::Shape(GEOSGeometry* geometry) : geometry_(geometry) {
  if (geometry == nullptr) throw std::runtime_error("GEOS could not build a geometry");
}

Shape Shape::point(Point point) {
  return Shape(GEOSGeom_createPointFromXY_r(geos_context(), point.x, point.y));
}

Shape Shape::line(const Polyline& points) {
  return Shape(GEOSGeom_createLineString_r(geos_context(), sequence_of(points)));
}

Shape Shape::polygon(Polyline ring) {
  ring.push_back(ring.front());
  return Shape(GEOSGeom_createPolygon_r(
      geos_context(), GEOSGeom_createLinearRing_r(geos_context(), sequence_of(ring)), nullptr, 0));
}

Shape Shape::collection_of(std::vector<Shape> shapes) {
  std::vector<GEOSGeometry*> parts;
  parts.reserve(shapes.size());
  for (Shape& shape : shapes) parts.push_back(shape.geometry_.release());
  return Shape(GEOSGeom_createCollection_r(geos_context(), GEOS_GEOMETRYCOLLECTION, parts.data(),
                                           static_cast<unsigned>(parts.size())));
}

Shape Shape::union_of(std::vector<Shape> shapes) {
  return Shape(GEOSUnaryUnion_r(geos_context(), collection_of(std::move(shapes)).handle()));
}

Shape Shape::union_of_tiles(std::vector<Shape> shapes) {
  const Shape all = collection_of(std::move(shapes));
  if (GEOSGeometry* const joined = GEOSCoverageUnion_r(geos_context(), all.handle())) {
    if (Shape shape(joined); GEOSisValid_r(geos_context(), joined) == 1) return shape;
  }
  // Rounding has made some of the edges differ.
  return all.grown(0);
}

std::vector<Shape> Shape::voronoi_cells(const Polyline& points, const Box& box) {
  const auto corners_of = [](const Box& of) {
    return Polyline{of.low, {of.high.x, of.low.y}, of.high, {of.low.x, of.high.y}};
  };
  // With four more points, too far off to take any of the box, even a single point has a cell that covers it.
  const double diagonal = distance(box.low, box.high);
  Polyline sites = corners_of(box.grown(2 * diagonal));
  sites.insert(sites.end(), points.begin(), points.end());
  // The triangulation can fail on points that lie exactly in line or on a grid, so each is nudged.
  Random random(1);
  for (Point& site : sites) {
    site.x += 1e-7 * diagonal * random.unit();
    site.y += 1e-7 * diagonal * random.unit();
  }
  const Shape diagram(GEOSVoronoiDiagram_r(geos_context(), line(sites).handle(), nullptr, 0, 0));
  const Shape frame = polygon(corners_of(box));
  std::vector<Shape> cells;
  for (Shape& cell : diagram.parts()) {
    if (frame.meets(cell)) cells.push_back(std::move(cell));
  }
  return cells;
}

std::vector<Shape> Shape::faces_of(const std::vector<Polyline>& lines) {
  std::vector<Shape> shapes;
  shapes.reserve(lines.size());
  for (const Polyline& points : lines) shapes.push_back(line(points));
  const Shape joined = union_of(std::move(shapes));
  const GEOSGeometry* const edges = joined.handle();
  return Shape(GEOSPolygonize_r(geos_context(), &edges, 1)).parts();
}

Shape Shape::surface_of(const OGRGeometry& geometry) {
  const std::unique_ptr<OGRGeometry> straight(geometry.getLinearGeometry());
  straight->closeRings();
  GEOSGeometry* const exported = straight->exportToGEOS(geos_context());
  if (exported == nullptr) throw InputError("its rings have too few points to be a polygon");
  Shape shape(exported);
  const bool is_collection = GEOSGeomTypeId_r(geos_context(), exported) == GEOS_GEOMETRYCOLLECTION;
  if (!is_collection && GEOSisValid_r(geos_context(), exported) == 1) return shape;
  // The default method would make a hole wherever two parts overlap.
  GEOSMakeValidParams* const method = GEOSMakeValidParams_create_r(geos_context());
  GEOSMakeValidParams_setMethod_r(geos_context(), method, GEOS_MAKE_VALID_STRUCTURE);
  GEOSGeometry* const repaired = GEOSMakeValidWithParams_r(geos_context(), exported, method);
  GEOSMakeValidParams_destroy_r(geos_context(), method);
  // Repair can leave stray lines beside the surface; growing by nothing removes them.
  return Shape(GEOSUnaryUnion_r(geos_context(), Shape(repaired).handle())).grown(0);
}

Shape Shape::enclosed_by(const std::vector<Polyline>& lines) { return union_of(faces_of(lines)).grown(0); }

Shape Shape::without(const Shape& other) const {
  return Shape(GEOSDifference_r(geos_context(), geometry_.get(), other.geometry_.get()));
}

Shape Shape::copy() const { return Shape(GEOSGeom_clone_r(geos_context(), geometry_.get())); }

Shape Shape::grown(double metres) const {
  return Shape(GEOSBuffer_r(geos_context(), geometry_.get(), metres, 2));
}
Shape Shape::simplified(double metres) const {
  return Shape(GEOSTopologyPreserveSimplify_r(geos_context(), geometry_.get(), metres));
}
Shape Shape::boundary() const { return Shape(GEOSBoundary_r(geos_context(), geometry_.get())); }
Shape Shape::convex_hull() const { return Shape(GEOSConvexHull_r(geos_context(), geometry_.get())); }
Shape Shape::intersection(const Shape& other) const {
  return Shape(GEOSIntersection_r(geos_context(), geometry_.get(), other.geometry_.get()));
}

double Shape::area() const {
  double area = 0;
  GEOSArea_r(geos_context(), geometry_.get(), &area);
  return area;
}

Box Shape::box() const {
  Box box;
  GEOSGeom_getExtent_r(geos_context(), geometry_.get(), &box.low.x, &box.low.y, &box.high.x, &box.high.y);
  return box;
}

Point Shape::inner_point() const {
  return Shape(GEOSPointOnSurface_r(geos_context(), geometry_.get())).vertices().at(0);
}

Point Shape::centroid() const {
  const Shape centre(GEOSGetCentroid_r(geos_context(), geometry_.get()));
  Point point;
  GEOSGeomGetX_r(geos_context(), centre.handle(), &point.x);
  GEOSGeomGetY_r(geos_context(), centre.handle(), &point.y);
  return point;
}

std::vector<Shape> Shape::parts() const {
  std::vector<Shape> all;
  for (int i = 0; i < GEOSGetNumGeometries_r(geos_context(), geometry_.get()); ++i) {
    const GEOSGeometry* const part = GEOSGetGeometryN_r(geos_context(), geometry_.get(), i);
    if (GEOSisEmpty_r(geos_context(), part) == 0)
      all.push_back(Shape(GEOSGeom_clone_r(geos_context(), part)));
  }
  return all;
}

std::vector<Polygon> Shape::polygons() const {
  std::vector<Polygon> all;
  for (const Shape& part : parts()) {
    if (GEOSGeomTypeId_r(geos_context(), part.handle()) == GEOS_POLYGON)
      all.push_back({part.boundary().lines()});
  }
  return all;
}

Polyline Shape::vertices() const {
  const Shape points(GEOSGeom_extractUniquePoints_r(geos_context(), geometry_.get()));
  Polyline vertices(GEOSGetNumGeometries_r(geos_context(), points.geometry_.get()));
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const GEOSGeometry* const point =
        GEOSGetGeometryN_r(geos_context(), points.geometry_.get(), static_cast<int>(i));
    GEOSGeomGetX_r(geos_context(), point, &vertices[i].x);
    GEOSGeomGetY_r(geos_context(), point, &vertices[i].y);
  }
  return vertices;
}

std::vector<Polyline> Shape::lines() const {
  std::vector<Polyline> lines(GEOSGetNumGeometries_r(geos_context(), geometry_.get()));
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const GEOSGeometry* const line = GEOSGetGeometryN_r(geos_context(), geometry_.get(), static_cast<int>(i));
    lines[i].resize(GEOSGeomGetNumPoints_r(geos_context(), line));
    if (lines[i].empty()) continue;
    GEOSCoordSeq_copyToBuffer_r(geos_context(), GEOSGeom_getCoordSeq_r(geos_context(), line),
                                &lines[i].front().x, 0, 0);
  }
  return lines;
}

const GEOSPreparedGeometry* Shape::prepared() const {
  if (!prepared_) prepared_.reset(GEOSPrepare_r(geos_context(), geometry_.get()));
  return prepared_.get();
}

bool Shape::meets(const Shape& other) const {
  return truth(GEOSPreparedIntersects_r(geos_context(), prepared(), other.geometry_.get()));
}

bool Shape::covers(const Shape& other) const {
  return truth(GEOSPreparedCovers_r(geos_context(), prepared(), other.geometry_.get()));
}

double Shape::distance_to(Point point) const {
  double metres = 0;
  GEOSPreparedDistance_r(geos_context(), prepared(), Shape::point(point).geometry_.get(), &metres);
  return metres;
}

struct BoxIndex::Tree {
  static void destroy(GEOSSTRtree* tree) { GEOSSTRtree_destroy_r(geos_context(), tree); }

  static constexpr std::size_t kNodeCapacity = 10;
  std::unique_ptr<GEOSSTRtree, void (*)(GEOSSTRtree*)> handle{
      GEOSSTRtree_create_r(geos_context(), kNodeCapacity), destroy};
  std::vector<std::size_t> positions;  ///< The tree's items point at these.
};

BoxIndex::BoxIndex(const std::vector<Box>& boxes) {
  const auto tree = std::make_shared<Tree>();
  tree->positions.resize(boxes.size());
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    tree->positions[i] = i;
    if (!boxes[i].empty())
      GEOSSTRtree_insert_r(geos_context(), tree->handle.get(), diagonal_of(boxes[i]).handle(),
                           &tree->positions[i]);
  }
  tree_ = tree;
  meeting(Box{{0, 0}, {0, 0}});  // GEOS builds the tree at the first query, which threads must not race to.
}

std::vector<std::size_t> BoxIndex::meeting(const Box& box) const {
  std::vector<std::size_t> found;
  if (box.empty()) return found;
  const auto add = [](void* item, void* list) {
    static_cast<std::vector<std::size_t>*>(list)->push_back(*static_cast<const std::size_t*>(item));
  };
  GEOSSTRtree_query_r(geos_context(), tree_->handle.get(), diagonal_of(box).handle(), add, &found);
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace contraflow::io
