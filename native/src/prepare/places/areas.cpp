#include "prepare/places/areas.hpp"

#include <algorithm>
#include <map>

namespace contraflow::io {
namespace {

/// Smaller water is a pond, and does not divide a neighbourhood.
constexpr double kLeastPartingM2 = 100000;

double reach_m_of(const NamedPlace& place) {
  constexpr std::array<double, NamedPlace::kKinds.size() + 1> kByRank{6000, 4000, 2000, 1200,
                                                                      1000, 700,  700,  0};
  return kByRank.at(place.rank());
}

std::vector<Shape> wide_shores(const std::vector<Polygon>& waters) {
  std::vector<Shape> shapes;
  for (const Polygon& water : waters) {
    Shape shape = Shape::polygon(water.rings.front());
    if (shape.area() < kLeastPartingM2) continue;
    // Its shores stand for it, since a sea's outer ring takes in its islands.
    for (const Polyline& ring : water.rings) shapes.push_back(Shape::line(ring));
  }
  return shapes;
}

/// The homes are sorted into a grid of this many cells across.
constexpr double kCellsAcross = 120;

/// Land counts as inhabited this many cells from a home, or this many times the usual distance between homes.
constexpr double kReachInCells = 4;
constexpr double kReachInSpacings = 0.8;

/// The land along a street, as a share of the usual length of its roads where there are no metres.
constexpr double kFrontageM = 45;
constexpr double kFrontageShare = 0.15;

using GridCell = std::pair<int, int>;

struct Site {
  Point position;
  std::size_t group;
};

/// Keeps one home of each cell that has no other group's homes within two cells. The rest cannot move an
/// outline.
std::vector<Site> thinned(const std::map<GridCell, std::vector<Site>>& grid) {
  std::vector<Site> kept;
  for (const auto& [cell, sites] : grid) {
    const std::size_t group = sites.front().group;
    bool alone = true;
    for (int x = cell.first - 2; x <= cell.first + 2; ++x) {
      for (auto near = grid.lower_bound({x, cell.second - 2}); near != grid.upper_bound({x, cell.second + 2});
           ++near)
        alone = alone && std::all_of(near->second.begin(), near->second.end(),
                                     [&](const Site& site) { return site.group == group; });
    }
    kept.insert(kept.end(), sites.begin(), alone ? sites.begin() + 1 : sites.end());
  }
  return kept;
}

Shape inhabited_land(const RoadMap& map, const std::map<GridCell, std::vector<Site>>& grid, double reach) {
  std::map<GridCell, Point> coarse;
  for (const auto& [cell, sites] : grid)
    coarse.try_emplace({cell.first / 2, cell.second / 2}, sites.front().position);
  std::vector<Shape> discs;
  discs.reserve(coarse.size());
  for (const auto& [cell, point] : coarse) discs.push_back(Shape::point(point).grown(1.5 * reach));
  Shape land = Shape::union_of(std::move(discs)).grown(-0.5 * reach);
  if (map.zone_outline.empty()) return land;
  // Homes on the zone's edge must lie within it.
  return land.intersection(Shape::enclosed_by(map.zone_outline).grown(reach / 100)).grown(0);
}

}  // namespace

Localities::Localities(const Backdrop& backdrop)
    : places_(backdrop.places),
      index_(boxes_of(places_,
                      [](const NamedPlace& place) { return box_around(place.position, reach_m_of(place)); })),
      shores_(wide_shores(backdrop.waters)),
      shore_index_(boxes_of(shores_, [](const Shape& shore) { return shore.box(); })) {}

bool Localities::is_parted(Point a, Point b) const {
  const std::vector<std::size_t> near = shore_index_.meeting(box_of(Polyline{a, b}));
  return distance(a, b) > 0 && std::any_of(near.begin(), near.end(), [&](std::size_t i) {
           return shores_[i].meets(Shape::line({a, b}));
         });
}

const NamedPlace* Localities::at(Point point) const {
  const NamedPlace* best = nullptr;
  std::pair<bool, double> least;
  for (const std::size_t i : index_.meeting({point, point})) {
    const NamedPlace& place = places_[i];
    const double metres = distance(place.position, point);
    if (metres >= reach_m_of(place)) continue;
    const std::pair remoteness(place.is_town(), metres / reach_m_of(place));
    if (best != nullptr && remoteness >= least) continue;
    if (!place.is_town() && is_parted(place.position, point)) continue;
    best = &place;
    least = remoteness;
  }
  return best;
}

std::vector<std::vector<Polygon>> share_out_land(const RoadMap& map,
                                                 const std::vector<std::vector<NodeId>>& groups) {
  Box box;
  double homes = 0;
  for (const std::vector<NodeId>& group : groups) {
    for (const NodeId node : group) box.add(map.positions[node]);
    homes += static_cast<double>(group.size());
  }
  if (homes == 0) return std::vector<std::vector<Polygon>>(groups.size());
  double width = distance(box.low, box.high);
  if (width == 0) width = std::max(1e-3, distance(box_of(map.positions).low, box_of(map.positions).high) / 4);
  const double cell = width / kCellsAcross;
  std::map<GridCell, std::vector<Site>> grid;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    for (const NodeId node : groups[i]) {
      const Point at = map.positions[node];
      grid[{static_cast<int>((at.x - box.low.x) / cell), static_cast<int>((at.y - box.low.y) / cell)}]
          .push_back({at, i});
    }
  }
  const double reach = std::max(kReachInCells * cell, kReachInSpacings * width / std::sqrt(2 * homes));
  const Shape land = inhabited_land(map, grid, reach);
  const std::vector<Site> sites = thinned(grid);
  Polyline points;
  points.reserve(sites.size());
  for (const Site& site : sites) points.push_back(site.position);
  const BoxIndex index(boxes_of(points, [](Point point) { return box_around(point, 0); }));
  std::vector<std::vector<Shape>> cells(groups.size());
  for (Shape& own : Shape::voronoi_cells(points, box.grown(2 * reach))) {
    // Any point of a cell is nearest to its site.
    const Point inner = own.centroid();
    const std::vector<std::size_t> near = index.meeting(own.box());
    const auto nearer = [&](std::size_t a, std::size_t b) {
      return distance(points[a], inner) < distance(points[b], inner);
    };
    if (!near.empty())
      cells[sites[*std::min_element(near.begin(), near.end(), nearer)].group].push_back(std::move(own));
  }
  std::vector<std::vector<Polygon>> outlines;
  outlines.reserve(groups.size());
  for (std::vector<Shape>& own : cells)
    outlines.push_back(Shape::union_of_tiles(std::move(own)).intersection(land).polygons());
  return outlines;
}

std::vector<Polygon> land_along(const RoadMap& map, const std::vector<RoadId>& roads, Point otherwise) {
  const double frontage =
      map.projection.plane
          ? kFrontageM
          : std::max(1e-6, kFrontageShare * length_of(map.shapes[roads.empty() ? RoadId() : roads[0]]));
  std::vector<Shape> parts;
  parts.push_back(Shape::point(otherwise));
  for (const RoadId id : roads) parts.push_back(Shape::line(map.shapes[id]));
  return Shape::collection_of(std::move(parts)).grown(frontage).polygons();
}

}  // namespace contraflow::io
