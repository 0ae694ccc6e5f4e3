#include "store/geopackage_catalog.hpp"

#include <cpl_conv.h>
#include <cpl_time.h>
#include <fmt/format.h>

#include <array>
#include <ctime>
#include <map>
#include <stdexcept>

namespace contraflow::io {
namespace {

using namespace std::string_literals;

constexpr std::uint32_t kApplicationId = 0x47504b47;  // "GPKG"
constexpr std::uint32_t kStandardVersion = 10200;

constexpr std::int32_t kWgs84 = 4326;

/// The id of a system that has no EPSG code, as in GDAL.
constexpr std::int32_t kOwnSystem = 100000;

constexpr std::array kGeometryNames{"", "POINT", "LINESTRING", "MULTILINESTRING", "MULTIPOLYGON"};
constexpr std::array kColumnTypeNames{"INTEGER", "REAL", "TEXT", "DATETIME"};

/// The three that every GeoPackage has.
std::map<std::int32_t, SystemEntry> required_systems() {
  std::map<std::int32_t, SystemEntry> systems;
  systems[-1] = {-1, "Undefined Cartesian SRS", "NONE", -1};
  systems[-1].description = "undefined Cartesian coordinate reference system"s;
  systems[0] = {0, "Undefined geographic SRS", "NONE", 0};
  systems[0].description = "undefined geographic coordinate reference system"s;
  systems[kWgs84] = {
      kWgs84, "WGS 84 geodetic", "EPSG", kWgs84,
      R"(GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563,AUTHORITY["EPSG","7030"]],)"
      R"(AUTHORITY["EPSG","6326"]],PRIMEM["Greenwich",0,AUTHORITY["EPSG","8901"]],)"
      R"(UNIT["degree",0.0174532925199433,AUTHORITY["EPSG","9122"]],AXIS["Latitude",NORTH],)"
      R"(AXIS["Longitude",EAST],AUTHORITY["EPSG","4326"]])"};
  systems[kWgs84].description = "longitude/latitude coordinates in decimal degrees on the WGS 84 spheroid"s;
  return systems;
}

/// Empty if that format cannot describe the system.
std::string wkt_of(const OGRSpatialReference& reference, const char* format) {
  const std::array<const char*, 2> options{format, nullptr};
  char* text = nullptr;
  const bool done = reference.exportToWkt(&text, options.data()) == OGRERR_NONE && text != nullptr;
  std::string wkt = done ? text : "";
  CPLFree(text);
  return wkt;
}

/// A reader trusts an EPSG code over the definition, so the two must agree.
bool take_epsg_code(OGRSpatialReference& reference, int code) {
  OGRSpatialReference official;
  official.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  const std::array<const char*, 3> options{"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                           "IGNORE_COORDINATE_EPOCH=YES", nullptr};
  if (official.importFromEPSG(code) != OGRERR_NONE || reference.IsSame(&official, options.data()) == 0)
    return false;
  reference = official;
  return true;
}

std::string sql_name(const std::string& name) { return '"' + replaced(name, "\"", "\"\"") + '"'; }

std::string time_now() {
  std::tm time{};
  CPLUnixTimeToYMDHMS(std::time(nullptr), &time);
  return fmt::format("{}-{:02}-{:02}T{:02}:{:02}:{:02}.000Z", time.tm_year + 1900, time.tm_mon + 1,
                     time.tm_mday, time.tm_hour, time.tm_min, time.tm_sec);
}

/// Adds the rows of gpkg_extensions that the systems need.
void write_systems(sqlite::File& file, const SystemEntry& own, std::vector<Row>& extensions) {
  std::map<std::int32_t, SystemEntry> systems = required_systems();
  systems.emplace(own.id, own);
  const bool has_wkt2 = !own.wkt2.empty();
  if (has_wkt2) systems[kWgs84].wkt2 = wkt_of(longitude_latitude().value(), "FORMAT=WKT2_2015");
  const bool has_epoch = own.epoch != Cell();
  sqlite::Tree tree(file);
  for (const auto& [id, system] : systems) {
    Row row{system.name, Cell(), system.organization, system.code, system.wkt, system.description};
    if (has_wkt2) row.emplace_back(system.wkt2.empty() ? "undefined"s : system.wkt2);
    if (has_epoch) row.push_back(system.epoch);
    tree.add(id, sqlite::Record(row));
  }
  file.declare_table(
      "gpkg_spatial_ref_sys", tree.finish(),
      fmt::format(
          "CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL,srs_id INTEGER NOT NULL PRIMARY KEY,"
          "organization TEXT NOT NULL,organization_coordsys_id INTEGER NOT NULL,definition TEXT NOT NULL,"
          "description TEXT{}{})",
          has_wkt2 ? ",definition_12_063 TEXT NOT NULL" : "", has_epoch ? ",epoch DOUBLE" : ""));
  const auto extend = [&](const char* column) {
    extensions.push_back({"gpkg_spatial_ref_sys"s, std::string(column),
                          has_epoch ? "gpkg_crs_wkt_1_1"s : "gpkg_crs_wkt"s,
                          has_epoch ? "http://www.geopackage.org/spec/#extension_crs_wkt"s
                                    : "http://www.geopackage.org/spec120/#extension_crs_wkt"s,
                          "read-write"s});
  };
  if (has_wkt2) extend("definition_12_063");
  if (has_epoch) extend("epoch");
}

/// They stay empty, but a GIS that adds a raster to the file expects them.
void write_tile_tables(sqlite::File& file) {
  file.add_table(
      "gpkg_tile_matrix_set",
      "CREATE TABLE gpkg_tile_matrix_set (table_name TEXT NOT NULL PRIMARY KEY,srs_id INTEGER NOT NULL,"
      "min_x DOUBLE NOT NULL,min_y DOUBLE NOT NULL,max_x DOUBLE NOT NULL,max_y DOUBLE NOT NULL,"
      "CONSTRAINT fk_gtms_table_name FOREIGN KEY (table_name) REFERENCES gpkg_contents(table_name),"
      "CONSTRAINT fk_gtms_srs FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys (srs_id))",
      {}, {{0}});
  file.add_table(
      "gpkg_tile_matrix",
      "CREATE TABLE gpkg_tile_matrix (table_name TEXT NOT NULL,zoom_level INTEGER NOT NULL,"
      "matrix_width INTEGER NOT NULL,matrix_height INTEGER NOT NULL,tile_width INTEGER NOT NULL,"
      "tile_height INTEGER NOT NULL,pixel_x_size DOUBLE NOT NULL,pixel_y_size DOUBLE NOT NULL,"
      "CONSTRAINT pk_ttm PRIMARY KEY (table_name, zoom_level),"
      "CONSTRAINT fk_tmm_table_name FOREIGN KEY (table_name) REFERENCES gpkg_contents(table_name))",
      {}, {{0, 1}});
}

void declare_index_triggers(sqlite::File& file, const LayerEntry& layer) {
  const std::string index = layer.index_name();
  const auto declare = [&](const char* suffix, const char* event, const std::string& condition,
                           const std::string& action) {
    const std::string name = index + "_" + suffix;
    file.declare_trigger(name, layer.name,
                         fmt::format(R"(CREATE TRIGGER "{}" AFTER {} ON "{}" WHEN {} BEGIN {} END)", name,
                                     event, layer.name, condition, action));
  };
  const std::string drawn = R"((NEW."geom" NOTNULL AND NOT ST_IsEmpty(NEW."geom")))";
  const std::string blank = R"((NEW."geom" ISNULL OR ST_IsEmpty(NEW."geom")))";
  const std::string same_id = R"(OLD."fid" = NEW."fid" AND )";
  const std::string new_id = R"(OLD."fid" != NEW."fid" AND )";
  const std::string enter =
      fmt::format(R"(INSERT OR REPLACE INTO "{}" VALUES (NEW."fid",ST_MinX(NEW."geom"), )"
                  R"(ST_MaxX(NEW."geom"),ST_MinY(NEW."geom"), ST_MaxY(NEW."geom"));)",
                  index);
  const std::string remove = fmt::format(R"(DELETE FROM "{}" WHERE id = OLD."fid";)", index);
  declare("insert", "INSERT", drawn, enter);
  declare("update1", R"(UPDATE OF "geom")", same_id + drawn, enter);
  declare("update2", R"(UPDATE OF "geom")", same_id + blank, remove);
  declare("update3", "UPDATE", new_id + drawn, remove + " " + enter);
  declare("update4", "UPDATE", new_id + blank,
          fmt::format(R"(DELETE FROM "{}" WHERE id IN (OLD."fid", NEW."fid");)", index));
  declare("delete", "DELETE", R"(OLD."geom" NOT NULL)", remove);
}

void declare_layer(sqlite::File& file, const LayerEntry& layer) {
  std::string sql =
      fmt::format(R"(CREATE TABLE "{}" ( "fid" INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL)", layer.name);
  if (layer.geometry != Geometry::none)
    sql += fmt::format(R"(, "{}" {})", kGeometryColumn,
                       kGeometryNames.at(static_cast<std::size_t>(layer.geometry)));
  for (const auto& [name, type] : layer.columns)
    sql += fmt::format(", {} {}", sql_name(name), kColumnTypeNames.at(static_cast<std::size_t>(type)));
  file.declare_table(layer.name, layer.root, sql + ")");
  if (layer.indexed) declare_index_triggers(file, layer);
  for (const bool adds : {true, false}) {
    const std::string name =
        fmt::format("trigger_{}_feature_count_{}", adds ? "insert" : "delete", layer.name);
    file.declare_trigger(
        name, layer.name,
        fmt::format(R"(CREATE TRIGGER "{0}" AFTER {1} ON "{2}" BEGIN UPDATE gpkg_ogr_contents SET )"
                    "feature_count = feature_count {3} 1 WHERE lower(table_name) = lower('{2}'); END",
                    name, adds ? "INSERT" : "DELETE", layer.name, adds ? '+' : '-'));
  }
}

}  // namespace

SystemEntry entry_for(const Crs& crs) {
  if (!crs) return required_systems().at(-1);
  OGRSpatialReference reference = *crs;
  if (reference.GetAuthorityName(nullptr) == nullptr) reference.AutoIdentifyEPSG();
  const char* const authority = reference.GetAuthorityName(nullptr);
  const char* const code_text = reference.GetAuthorityCode(nullptr);
  const std::string organization = authority != nullptr ? authority : "";
  const auto code = static_cast<int>(code_text != nullptr ? CPLAtoGIntBig(code_text) : 0);
  const bool is_epsg = folded(organization) == "epsg";

  SystemEntry entry{kOwnSystem, "", "NONE", kOwnSystem};
  if (code > 0 && (!is_epsg || take_epsg_code(reference, code))) {
    entry.organization = organization;
    entry.code = code;
    entry.id = code == kWgs84 && !is_epsg ? kOwnSystem : code;
  } else {
    reference = *crs;
  }
  entry.name = reference.GetName() != nullptr ? reference.GetName() : "Unknown";
  const bool has_heights = reference.IsGeographic() != 0 && reference.GetAxesCount() == 3;
  const std::string wkt = has_heights ? "" : wkt_of(reference, "FORMAT=WKT1_GDAL");
  if (crs->GetCoordinateEpoch() > 0) {
    entry.epoch = crs->GetCoordinateEpoch();
    entry.id = kOwnSystem;
  }
  if (!wkt.empty()) entry.wkt = wkt;
  if (wkt.empty() || entry.epoch != Cell()) entry.wkt2 = wkt_of(reference, "FORMAT=WKT2_2015");
  if (wkt.empty() && entry.wkt2.empty()) entry.wkt2 = wkt_of(reference, "FORMAT=WKT2_2019");
  if (wkt.empty() && entry.wkt2.empty())
    throw std::runtime_error("The roads' coordinate reference system cannot be written to a GeoPackage.");
  return entry;
}

void save_with_catalog(sqlite::File& file, const std::vector<LayerEntry>& layers, const SystemEntry& system) {
  std::vector<Row> contents;
  std::vector<Row> counts;
  std::vector<Row> geometries;
  std::vector<Row> extensions;
  const std::string now = time_now();
  for (const LayerEntry& layer : layers) {
    const bool drawn = layer.geometry != Geometry::none;
    const auto bound = [&](double value) {
      return layer.extent.low.x <= layer.extent.high.x ? Cell(value) : Cell();
    };
    contents.push_back({layer.name, drawn ? "features"s : "attributes"s, layer.name, layer.description, now,
                        bound(layer.extent.low.x), bound(layer.extent.low.y), bound(layer.extent.high.x),
                        bound(layer.extent.high.y), std::int64_t{drawn ? system.id : 0}});
    counts.push_back({layer.name, layer.rows});
    if (drawn) {
      geometries.push_back({layer.name, std::string(kGeometryColumn),
                            std::string(kGeometryNames.at(static_cast<std::size_t>(layer.geometry))),
                            std::int64_t{system.id}, flag(false), flag(false)});
    }
    if (layer.indexed) {
      extensions.push_back({layer.name, std::string(kGeometryColumn), "gpkg_rtree_index"s,
                            "http://www.geopackage.org/spec120/#extension_rtree"s, "write-only"s});
    }
  }
  write_systems(file, system, extensions);
  file.add_table("gpkg_contents",
                 "CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY,data_type TEXT NOT NULL,"
                 "identifier TEXT UNIQUE,description TEXT DEFAULT '',"
                 "last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),"
                 "min_x DOUBLE, min_y DOUBLE,max_x DOUBLE, max_y DOUBLE,srs_id INTEGER,"
                 "CONSTRAINT fk_gc_r_srs_id FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys(srs_id))",
                 contents, {{0}, {2}});
  file.add_table("gpkg_ogr_contents",
                 "CREATE TABLE gpkg_ogr_contents(table_name TEXT NOT NULL PRIMARY KEY,"
                 "feature_count INTEGER DEFAULT NULL)",
                 counts, {{0}});
  file.add_table(
      "gpkg_geometry_columns",
      "CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL,column_name TEXT NOT NULL,"
      "geometry_type_name TEXT NOT NULL,srs_id INTEGER NOT NULL,z TINYINT NOT NULL,m TINYINT NOT NULL,"
      "CONSTRAINT pk_geom_cols PRIMARY KEY (table_name, column_name),"
      "CONSTRAINT uk_gc_table_name UNIQUE (table_name),"
      "CONSTRAINT fk_gc_tn FOREIGN KEY (table_name) REFERENCES gpkg_contents(table_name),"
      "CONSTRAINT fk_gc_srs FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys (srs_id))",
      geometries, {{0, 1}, {0}});
  write_tile_tables(file);
  file.add_table(
      "gpkg_extensions",
      "CREATE TABLE gpkg_extensions (table_name TEXT,column_name TEXT,extension_name TEXT NOT NULL,"
      "definition TEXT NOT NULL,scope TEXT NOT NULL,"
      "CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name))",
      extensions, {{0, 1, 2}});
  // Each layer's last id is the number of its rows.
  file.add_table("sqlite_sequence", "CREATE TABLE sqlite_sequence(name,seq)", counts);
  for (const LayerEntry& layer : layers) declare_layer(file, layer);
  file.save(kApplicationId, kStandardVersion);
}

}  // namespace contraflow::io
