#include "import/gis/layer_table.hpp"

#include <cpl_string.h>
#include <fmt/ranges.h>
#include <ogr_p.h>

#include <algorithm>
#include <cmath>

#include "base/message.hpp"
#include "contraflow/errors.hpp"
#include "import/tables/input_file.hpp"
#include "import/tables/sheets.hpp"

namespace contraflow::io {
namespace {

/// The rows that are searched for a column of shapes.
constexpr int kSampleRows = 200;

/// The hexadecimal WKB of a point.
constexpr std::size_t kShortestWkb = 42;

/// A double holds every whole number of this many digits.
constexpr std::size_t kMostDigits = 15;

struct Parsed {
  std::unique_ptr<OGRGeometry> geometry;
  int srid = 0;
};

/// The geometry is null unless the whole text is one.
Parsed parse_geometry(const std::string& text) {
  Parsed parsed;
  OGRGeometry* geometry = nullptr;
  const char* rest = "";
  if (text.rfind('{', 0) == 0) {
    geometry = OGRGeometryFactory::createFromGeoJson(text.c_str());
    parsed.srid = 4326;
  } else if (text.size() >= kShortestWkb &&
             text.find_first_not_of("0123456789abcdefABCDEF") == std::string::npos) {
    geometry = OGRGeometryFromHexEWKB(text.c_str(), &parsed.srid, FALSE);
  } else {
    rest = text.c_str();
    if (const std::size_t end = text.find(';'); STARTS_WITH_CI(rest, "SRID=") && end != std::string::npos) {
      parsed.srid = static_cast<int>(std::clamp(parse_number(text.substr(5, end - 5)).value_or(0), 0.0, 1e6));
      rest += end + 1;
    }
    if (contains(text, "(") || contains(folded(text), " empty"))
      OGRGeometryFactory::createFromWkt(&rest, nullptr, &geometry);
  }
  parsed.geometry.reset(geometry);
  if (!trimmed(rest).empty()) parsed.geometry.reset();
  return parsed;
}

bool names_shapes(const std::string& name) {
  return is_one_of(keyword(name),
                   {"wkt", "geometry", "geom", "the_geom", "wkt_geom", "wkb_geometry", "geo_shape"});
}

/// The names that the column of x may have, given the name of the column of y.
Cells x_names_for(const std::string& y) {
  Cells names;
  for (const auto& [from, to] : {std::pair{"latitude", "longitude"},
                                 {"lat", "lon"},
                                 {"lat", "long"},
                                 {"lat", "lng"},
                                 {"northing", "easting"},
                                 {"breite", "laenge"},
                                 {"hochwert", "rechtswert"}}) {
    if (contains(y, from)) names.push_back(replaced(y, from, to));
  }
  const auto is_letter = [&](std::size_t at) { return at < y.size() && y[at] >= 'a' && y[at] <= 'z'; };
  for (std::size_t at = y.find('y'); at != std::string::npos; at = y.find('y', at + 1)) {
    if ((at > 0 && is_letter(at - 1)) && is_letter(at + 1)) continue;
    names.emplace_back(y)[at] = 'x';
  }
  return names;
}

bool names_degrees(const std::string& y) {
  return contains(folded(y), "lat") || contains(folded(y), "breite");
}

/// The columns of x and y, pair after pair. Degrees win, since their system is known.
std::vector<int> coordinates_in(const Cells& names) {
  const int plain_y = find_column(names, {"lat", "latitude", "intptlat"});
  const int plain_x = find_column(names, {"lon", "longitude", "lng", "long", "intptlon", "intptlong"});
  if (plain_x >= 0 && plain_y >= 0) return {plain_x, plain_y};
  std::vector<int> degrees;
  std::vector<int> others;
  for (int y = 0; y < static_cast<int>(names.size()); ++y) {
    for (const std::string& x_name : x_names_for(keyword(names[y]))) {
      const int x = find_column(names, {x_name});
      if (x < 0) continue;
      std::vector<int>& pairs = names_degrees(names[y]) ? degrees : others;
      const bool is_start = contains(x_name, "from") || contains(x_name, "start");
      pairs.insert(is_start ? pairs.begin() : pairs.end(), {x, y});
      break;
    }
  }
  if (const int x = find_column(names, {"x"}), y = find_column(names, {"y"}); x >= 0 && y >= 0) return {x, y};
  return degrees.empty() ? others : degrees;
}

std::vector<int> named_in(const Cells& names, const GeometryHints& hints) {
  std::vector<int> named;
  for (const std::string& name : split(hints.columns, ',')) {
    if (const int column = find_column(names, {keyword(name)}); column >= 0 && !name.empty())
      named.push_back(column);
  }
  // Users often name the latitude first.
  if (named.size() == 2 && names_degrees(names[named[0]]) && !names_degrees(names[named[1]]))
    std::swap(named[0], named[1]);
  return named;
}

HeaderTest geometry_header(const GeometryHints& hints) {
  return [&hints](const Cells& row, const Cells& below) {
    for (const std::string& cell : row) {
      if (parse_geometry(cell).geometry) return false;
    }
    for (std::size_t i = 0; i < std::min(row.size(), below.size()); ++i) {
      if (!is_blank(row[i]) && parse_geometry(below[i]).geometry) return true;
    }
    return std::any_of(row.begin(), row.end(), names_shapes) || !named_in(row, hints).empty() ||
           !coordinates_in(row).empty();
  };
}

struct ShapeColumn {
  int column = -1;
  int dimension = -1;
  int srid = 0;
  bool fits_degrees = true;
};

bool fits_degrees(const OGRGeometry& geometry) {
  OGREnvelope box;
  geometry.getEnvelope(&box);
  return geometry.IsEmpty() != 0 ||
         (box.MinX >= -360 && box.MaxX <= 360 && box.MinY >= -90 && box.MaxY <= 90);
}

/// The column whose shapes have the highest of these dimensions.
ShapeColumn shapes_in(SheetTable& table, const std::vector<int>& dimensions) {
  ShapeColumn best;
  for (int row = 0; row < kSampleRows && table.next(); ++row) {
    for (int i = 0; i < static_cast<int>(table.columns.size()); ++i) {
      const Parsed parsed = parse_geometry(table.raw_text(i));
      if (!parsed.geometry || parsed.geometry->IsEmpty() != 0) continue;
      const int dimension = parsed.geometry->getDimension();
      if (dimension > best.dimension && std::count(dimensions.begin(), dimensions.end(), dimension) > 0)
        best = {i, dimension, parsed.srid, fits_degrees(*parsed.geometry)};
    }
  }
  table.rewind();
  return best;
}

Crs sidecar_of(const std::string& name) {
  const std::string path = data_path_of(InputFile(name)).path;
  const std::optional<std::string> text = read_bytes(CPLResetExtension(path.c_str(), "prj"));
  return text ? parse_crs(std::string(trimmed(*text))) : std::nullopt;
}

ColumnType type_of_cell(const SheetTable& table, int column, const std::string& text) {
  const bool is_code = text.size() > 1 && text[0] == '0' && text[1] >= '0' && text[1] <= '9';
  const std::optional<double> number = parse_number(text, table.decimal_mark(column));
  if (is_code || !number || contains(folded(text), "e")) return ColumnType::text;
  if (*number != std::floor(*number)) return ColumnType::real;
  return std::abs(*number) < std::pow(10, kMostDigits) ? ColumnType::integer : ColumnType::text;
}

}  // namespace

std::unique_ptr<SheetLayer> SheetLayer::open(const std::string& name, const std::vector<int>& dimensions,
                                             std::string_view what, const GeometryHints& hints) {
  std::vector<Sheet> sheets = read_sheets(name);
  const Crs sidecar = sidecar_of(name);
  std::vector<std::string> names;
  std::unique_ptr<SheetLayer> found;
  std::optional<InputError> refusal;
  for (Sheet& sheet : sheets) {
    const std::string own = sheet.name;
    const bool likely = sheets.size() > 1 && SheetTable::has_header(sheet, geometry_header(hints));
    try {
      found = std::make_unique<SheetLayer>(std::move(sheet), dimensions, what, hints, sidecar);
      names.push_back(own);
    } catch (const InputError& error) {
      // Other sheets hold notes, or other kinds of feature.
      if (!refusal || likely) refusal = error;
    }
  }
  if (names.size() > 1) fail_with_choice_of_sheets(name, names);
  if (!found) throw InputError(refusal.value());
  return found;
}

SheetLayer::SheetLayer(Sheet sheet, const std::vector<int>& dimensions, std::string_view what,
                       const GeometryHints& hints, const Crs& sidecar)
    : crs(sidecar ? sidecar : hints.assumed), table_(std::move(sheet), geometry_header(hints)) {
  path = table_.path;
  find_geometry(dimensions, what, hints);
  if (geometry_columns_.size() > 1 && names_degrees(table_.columns[geometry_columns_[1]]))
    crs = longitude_latitude();
  if (!crs && hints.else_degrees) crs = longitude_latitude();
  in_degrees_ = crs && crs->IsGeographic() != 0;
  for (int i = 0; i < static_cast<int>(table_.columns.size()); ++i) {
    if (table_.columns[i].empty() || std::count(geometry_columns_.begin(), geometry_columns_.end(), i) > 0)
      continue;
    attributes_.push_back(i);
    columns.push_back(table_.columns[i]);
  }
}

void SheetLayer::find_geometry(const std::vector<int>& dimensions, std::string_view what,
                               const GeometryHints& hints) {
  const auto wanted = [&](int dimension) {
    return std::count(dimensions.begin(), dimensions.end(), dimension) > 0;
  };
  const auto serves = [&](const std::vector<int>& found) {
    return (found.size() == 2 && wanted(0)) || (found.size() == 4 && wanted(1));
  };
  const ShapeColumn shapes = shapes_in(table_, dimensions);
  const std::vector<int> pairs = coordinates_in(table_.columns);
  geometry_columns_ = named_in(table_.columns, hints);
  if (geometry_columns_.empty()) {
    const bool placed = shapes.srid > 0 || crs || shapes.fits_degrees;
    const bool pairs_are_better = serves(pairs) && (shapes.dimension < 1 || (!placed && wanted(0)));
    geometry_columns_ = pairs_are_better || shapes.column < 0 ? pairs : std::vector{shapes.column};
  }
  const auto by_name = std::find_if(table_.columns.begin(), table_.columns.end(), names_shapes);
  // A column that is named like a geometry but holds none is still taken, so that reading it reports the bad
  // cell.
  if (geometry_columns_.empty() && by_name != table_.columns.end() && shapes_in(table_, {0, 1, 2}).column < 0)
    geometry_columns_ = {static_cast<int>(by_name - table_.columns.begin())};
  if (geometry_columns_.size() != 1 && !serves(geometry_columns_)) {
    throw InputError(
        say("{}: no columns evidently hold its {}, as WKT{}. Name them with <geometry-columns>{}. The "
            "columns are: {}.",
            path, what, wanted(0) ? " or as coordinates such as lon and lat" : "",
            wanted(0) && wanted(2) ? say("; a census table without any takes <boundaries>") : Message(),
            fmt::join(table_.columns, ", ")));
  }
  if (geometry_columns_ == std::vector{shapes.column} && shapes.srid > 0) {
    if (const Crs own = parse_crs(std::to_string(shapes.srid))) crs = own;
  }
}

// If these are inline, GCC 16 speculatively calls them on other tables and gives a false warning.
std::string SheetLayer::raw_text(int column) const { return table_.raw_text(source_of(column)); }
std::optional<double> SheetLayer::number(int column) const { return table_.number(source_of(column)); }

ColumnType SheetLayer::type_of(int column) const {
  if (!types_.empty()) return types_.at(column);
  types_.assign(columns.size(), ColumnType::integer);
  std::vector<bool> filled(columns.size());
  SheetTable all = table_;
  for (all.rewind(); all.next();) {
    for (std::size_t i = 0; i < types_.size(); ++i) {
      const std::string own = types_[i] == ColumnType::text ? "" : all.raw_text(attributes_[i]);
      if (own.empty()) continue;
      filled[i] = true;
      types_[i] = std::max(types_[i], type_of_cell(all, attributes_[i], own));
    }
  }
  for (std::size_t i = 0; i < types_.size(); ++i) {
    if (!filled[i]) types_[i] = ColumnType::text;
  }
  return types_.at(column);
}

Cell SheetLayer::cell(int column) const {
  std::string own = text(column);
  if (own.empty()) return {};
  if (type_of(column) == ColumnType::text) return own;
  const double value = number(column).value_or(0);
  return type_of(column) == ColumnType::real ? Cell(value) : Cell(static_cast<std::int64_t>(value));
}

std::optional<Point> SheetLayer::point_in(int x_column, int y_column) const {
  // Degrees never reach a thousand, so 42.373 is clear even where the file's decimal mark is not.
  const auto read = [&](int column) {
    const auto degrees = in_degrees_ ? parse_number(replaced(table_.text(column), ",", ".")) : std::nullopt;
    return degrees ? degrees : table_.number(column);
  };
  const std::optional<double> x = read(x_column);
  const std::optional<double> y = read(y_column);
  if (!x || !y) return std::nullopt;
  static const Message problem =
      say("is not in degrees. Give longitude and latitude, or columns x and y with <crs>");
  if (in_degrees_ && std::abs(*x) > 360) table_.fail(x_column, problem);
  if (in_degrees_ && std::abs(*y) > 90) table_.fail(y_column, problem);
  return Point{*x, *y};
}

std::unique_ptr<OGRGeometry> SheetLayer::geometry() const {
  if (geometry_columns_.size() > 1) {
    const std::optional<Point> start = point_in(geometry_columns_[0], geometry_columns_[1]);
    if (!start) return nullptr;
    if (geometry_columns_.size() == 2) return std::make_unique<OGRPoint>(start->x, start->y);
    const std::optional<Point> end = point_in(geometry_columns_[2], geometry_columns_[3]);
    if (!end) return nullptr;
    auto line = std::make_unique<OGRLineString>();
    line->addPoint(start->x, start->y);
    line->addPoint(end->x, end->y);
    return line;
  }
  const std::string own = table_.text(geometry_columns_.front());
  if (is_blank(own)) return nullptr;
  const std::string& name = table_.columns[geometry_columns_.front()];
  std::unique_ptr<OGRGeometry> shape = parse_geometry(own).geometry;
  if (!shape) {
    throw InputError(
        say("{}: its {} is not WKT, or is cut off, as a spreadsheet cuts a long cell. Correct it, or export "
            "the layer as a GeoPackage.",
            place(), name));
  }
  if (in_degrees_ && !fits_degrees(*shape))
    throw InputError(
        say("{}: its {} is not in degrees. Name its coordinate reference system with <crs>.", place(), name));
  return shape;
}

}  // namespace contraflow::io
