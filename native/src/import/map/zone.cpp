#include "import/map/zone.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "base/message.hpp"
#include "contraflow/errors.hpp"
#include "import/gis/layer_table.hpp"
#include "import/tables/input_file.hpp"
#include "model/network.hpp"

namespace contraflow::io {
namespace {

constexpr std::size_t kZoneCellsAcross = 64;

/// A line that was drawn by hand is closed if its ends are nearer than this share of its length.
constexpr double kLargestGap = 0.02;

/// A line may lie this far outside what the lines enclose, as where two overshoot at a corner.
constexpr double kOvershootM = 100;

/// Neighbouring polygons seldom meet exactly. A gap between them that is narrower than this is closed.
constexpr double kHairlineM = 1;

constexpr std::size_t kValuesShown = 6;

/// Three of the sixteen points of the compass: the one downwind, and its neighbours.
constexpr double kSectorDegrees = 67.5;

LayerTable features_of(const VectorFile& file, const std::string& where) {
  const bool outlines = !file.has_layer({2}) && file.has_layer({1});
  LayerTable table(file, outlines || file.is_table() ? file.only_layer({1, 2}, "polygons")
                                                     : file.only_layer({2}, "polygons"));
  if (where.empty()) return table;
  if (const std::optional<std::string> fault = table.keep_where(where)) {
    throw InputError(
        say("{}: the condition \"{}\" cannot be used ({}). Write <zone-where> as in level = 2 AND name = "
            "'North', with text in single quotes. The columns are: {}.",
            file.path, where, *fault, fmt::join(table.columns, ", ")));
  }
  return table;
}

/// Keeps one value more than listed() shows, so that it can tell that there are others.
void add_value(std::set<std::string>& values, const std::string& value) {
  if (!value.empty() && values.size() <= kValuesShown) values.insert(value);
}

std::string listed(const std::set<std::string>& values) {
  std::vector<std::string> shown(values.begin(), values.end());
  if (shown.size() > kValuesShown) shown.back() = "and others";
  return as_utf8(fmt::format("{}", fmt::join(shown, ", ")));
}

[[noreturn]] void fail_without_features(const VectorFile& file, const std::string& where) {
  if (where.empty()) throw InputError(file.path + ": it holds no polygon. Draw the zone as one.");
  LayerTable table = features_of(file, "");
  const auto is_named = [&](std::size_t column) {
    return contains(folded(where), folded(table.columns[column]));
  };
  std::vector<std::set<std::string>> values(table.columns.size());
  while (table.next()) {
    for (int i = 0; i < static_cast<int>(values.size()); ++i) {
      if (is_named(i)) add_value(values[i], table.text(i));
    }
  }
  std::string hint;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (is_named(i))
      hint += fmt::format(" Its column {} holds {}.", table.columns[i],
                          values[i].empty() ? "nothing" : listed(values[i]));
  }
  throw InputError(
      say("{}: no polygon meets the condition \"{}\".{} Correct <zone-where>.", file.path, where, hint));
}

/// Watches for columns that seem to say who is to leave, or when, and that nothing reads.
class UnusedColumns {
 public:
  UnusedColumns(const Table& table, bool chosen) : table_(table) {
    const bool has_share = table.column({"share"}) >= 0;
    const bool has_start = table.column({"start_min"}) >= 0;
    if (!has_share)
      share_ = table.column({"percent", "pct", "compliance", "participation", "share_pct", "evac_rate"});
    if (!has_start)
      start_ = table.column({"start", "start_time", "start_minute", "start_mins", "delay", "delay_min"});
    if (chosen || has_share || has_start) return;
    for (int i = 0; i < static_cast<int>(table.columns.size()); ++i) {
      const std::string name = keyword(table.columns[i]);
      if (contains(name, "evac") || contains(name, "surge") || contains(name, "hurricane") ||
          is_one_of(name, {"zone", "ezone", "fld_zone", "flood_zone", "category", "cat", "level", "status",
                           "phase", "stage", "tier", "priority", "risk"}))
        categories_.emplace_back(i, std::set<std::string>());
    }
  }

  void read_row() {
    for (auto& [column, values] : categories_) add_value(values, table_.raw_text(column));
  }

  void report(Remarks& remarks) const {
    for (const auto& [column, remedy] : {std::pair{share_, "the percentage that leaves, name it share"},
                                         {start_, "the minute of the order, name it start_min"}}) {
      if (column < 0) continue;
      remarks.warn("unused_column", say("{}: the column {} was not used. If it is {}.",
                                        file_named(table_.path), table_.columns[column], remedy));
    }
    for (const auto& [column, values] : categories_) {
      if (values.size() < 2) continue;
      remarks.warn("unused_column",
                   say("{}: the column {} ({}) was not used, so all its polygons are evacuated.",
                       file_named(table_.path), table_.columns[column], listed(values)) +
                       advice(" To take some only, give <zone-where>."));
      return;
    }
  }

 private:
  const Table& table_;
  int share_ = -1;
  int start_ = -1;
  std::vector<std::pair<int, std::set<std::string>>> categories_;
};

int name_column_of(const Table& table, const std::string& field) {
  if (field.empty()) {
    return table.column({"zone_name", "zonename", "district_name", "name", "evac_zone", "evaczone", "ezone",
                         "zone", "zone_id", "zoneid", "district", "subarea", "label", "title", "nom",
                         "nombre"});
  }
  if (const int column = table.column({folded(field)}); column >= 0) return column;
  throw InputError(say("{}: it has no column {}. Give <districts-field> one of: {}.", table.path, field,
                       fmt::join(table.columns, ", ")));
}

/// The surface within the current feature's closed lines. Its other lines are added to `open`.
Shape outline_in(const LayerTable& table, const Transform& transform, std::vector<Polyline>& open) {
  OGRMultiPolygon rings;
  for (Polyline& line : lines_in(table.geometry())) {
    if (line.size() < 4 || distance(line.front(), line.back()) > kLargestGap * length_of(line)) {
      transform.apply(open.emplace_back(std::move(line)));
      continue;
    }
    OGRLinearRing ring;
    for (const Point point : line) ring.addPoint(point.x, point.y);
    ring.closeRings();
    OGRPolygon polygon;
    polygon.addRing(&ring);
    rings.addGeometry(&polygon);
  }
  return surface_on_plane(rings, table, transform);
}

}  // namespace

Projection projection_about(const std::string& path, const std::string& where, const Crs& assumed,
                            const std::string& geometry_columns) {
  const VectorFile file(path, GeometryHints{geometry_columns, assumed, true});
  LayerTable table = features_of(file, where);
  const Crs crs = table.crs() ? table.crs() : assumed;
  if (!crs) fail_without_crs(path);
  Polyline sample;
  while (table.next()) {
    if (table.geometry() == nullptr) continue;
    const Box bounds = bounds_of(*table.geometry());
    sample.insert(sample.end(), {bounds.low, bounds.high});
  }
  if (sample.empty()) fail_without_features(file, where);
  return {crs, sample, path};
}

Zone Zone::from_file(const std::string& path, const std::string& where, const Projection& projection,
                     Remarks& remarks, const std::string& name_field) {
  const VectorFile file(path, projection);
  LayerTable table = features_of(file, where);
  const Transform transform = projection.to_plane(table.crs(), path);
  const int share = table.column({"share"});
  const int start = table.column({"start_min"});
  const int name = name_column_of(table, name_field);
  std::vector<Shape> shapes;
  std::vector<Feature> features;
  std::vector<Part> parts;
  UnusedColumns unused(table, !where.empty());
  std::vector<Polyline> open;
  std::string first_open;
  Tally left_out;
  while (table.next()) {
    const int dimension = table.geometry() != nullptr ? table.geometry()->getDimension() : 0;
    if (dimension == 0) {
      left_out.add(table.place());
      continue;
    }
    unused.read_row();
    const Shape& shape = shapes.emplace_back(dimension == 2 ? surface_in(table, transform)
                                                            : outline_in(table, transform, open));
    if (first_open.empty() && !open.empty()) first_open = table.place();
    if (shape.area() <= 0) continue;
    features.push_back({table.raw_text(name), table.place(), shape.copy()});
    if (share < 0 && start < 0) continue;
    parts.push_back({shape.grown(0),
                     shape.box(),
                     {table.number_within(share, 0, 100).value_or(100) / 100,
                      table.number_within(start, 0, kMaxMinute).value_or(0)}});
  }
  if (!open.empty()) {
    Shape enclosed = Shape::enclosed_by(open);
    const Shape around = enclosed.grown(kOvershootM);
    const auto stray = std::count_if(open.begin(), open.end(),
                                     [&](const Polyline& line) { return !around.covers(Shape::line(line)); });
    if (stray > 0 &&
        std::none_of(shapes.begin(), shapes.end(), [](const Shape& shape) { return shape.area() > 0; })) {
      throw InputError(say("{}: it is a line that encloses no area. Close it, or draw the zone as a polygon.",
                           first_open));
    }
    if (stray > 0) left_out.add(first_open);
    shapes.push_back(std::move(enclosed));
  }
  const double closing_m = shapes.size() > 1 ? kHairlineM / 2 : 0;
  Shape all = Shape::union_of(std::move(shapes)).grown(closing_m).grown(-closing_m);
  if (all.area() <= 0) fail_without_features(file, where);
  if (left_out) {
    remarks.warn("no_geometry", say("{}: some features enclose no area{} and are no part of the zone.",
                                    file_named(path), such_as(left_out.first)));
  }
  unused.report(remarks);
  Zone zone(std::move(all));
  if (!parts.empty()) zone.largest_share = 0;
  for (const Part& part : parts) {
    zone.has_shares = zone.has_shares || part.order.share < 1;
    zone.largest_share = std::max(zone.largest_share, part.order.share);
  }
  zone.has_starts = start >= 0;
  zone.parts_ = std::move(parts);
  zone.features = std::move(features);
  return zone;
}

Zone::Order Zone::order_at(Point point) const {
  std::optional<Order> order;
  for (const Part& part : parts_) {
    if (!part.box.holds(point) || !part.area.meets(Shape::point(point))) continue;
    const Order other = order.value_or(part.order);
    order = Order{std::max(other.share, part.order.share), std::min(other.start_min, part.order.start_min)};
  }
  if (order) return *order;
  const auto nearest = std::min_element(parts_.begin(), parts_.end(), [&](const Part& a, const Part& b) {
    return a.area.distance_to(point) < b.area.distance_to(point);
  });
  return nearest != parts_.end() ? nearest->order : Order();
}

template <typename Visit>
void Zone::for_each_cell(const Box& within, Visit visit) const {
  if (!box.meets(within)) return;
  const auto step = [&](Point point, double Point::*axis) {
    const double share = (point.*axis - box.low.*axis) / (box.high.*axis - box.low.*axis);
    return share > 0 ? static_cast<std::size_t>(std::min(share * kZoneCellsAcross, kZoneCellsAcross - 1.0))
                     : 0;
  };
  const std::size_t left = step(within.low, &Point::x);
  const std::size_t right = step(within.high, &Point::x);
  const std::size_t top = step(within.high, &Point::y);
  for (std::size_t y = step(within.low, &Point::y); y <= top; ++y) {
    for (std::size_t x = left; x <= right; ++x) visit(cells_[y * kZoneCellsAcross + x]);
  }
}

Zone::Zone(Shape shape)
    : area(std::move(shape)),
      edge(area.boundary()),
      box(area.box()),
      cells_(kZoneCellsAcross * kZoneCellsAcross) {
  for (const Polyline& ring : edge.lines()) {
    for (std::size_t i = 1; i < ring.size(); ++i) {
      Box segment{ring[i - 1], ring[i - 1]};
      segment.add(ring[i]);
      for_each_cell(segment, [](Side& side) { side = Side::both; });
    }
  }
}

bool Zone::holds(Point point) const {
  bool held = false;
  for_each_cell({point, point}, [&](Side& side) {
    held = side == Side::inside || (side != Side::outside && area.meets(Shape::point(point)));
    if (side == Side::untested) side = held ? Side::inside : Side::outside;
  });
  return held;
}

bool Zone::may_cross(const Box& other) const {
  bool near = false;
  for_each_cell(other, [&](Side side) { near = near || side == Side::both; });
  return near;
}

Zone Zone::around(const Circle& circle, const std::optional<Sector>& sector, const Projection& projection) {
  const Point centre{circle.longitude, circle.latitude};
  Shape disc = Shape::polygon(circle_around(centre, 1000 * circle.radius_km, projection));
  if (!sector) return Zone(std::move(disc));
  Polyline wedge =
      circle_around(centre, 1000 * sector->reach_km, projection, sector->bearing + kSectorDegrees / 2);
  wedge.resize(static_cast<std::size_t>(2 * kSectorDegrees) + 1);
  wedge.push_back(circle_around(centre, 0, projection).front());
  std::vector<Shape> both;
  both.push_back(std::move(disc));
  both.push_back(Shape::polygon(std::move(wedge)));
  return Zone(Shape::union_of(std::move(both)));
}

}  // namespace contraflow::io
