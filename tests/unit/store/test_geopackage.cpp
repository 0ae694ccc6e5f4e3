#include "store/geopackage.hpp"

#include <catch2/catch.hpp>
#include <cmath>
#include <set>

#include "contraflow/errors.hpp"
#include "import/gis/gdal_session.hpp"
#include "import/gis/layer_table.hpp"
#include "scratch.hpp"
#include "store/plan_reader.hpp"

using namespace contraflow;
using namespace contraflow::io;

namespace {

struct NewPackage {
  const VectorFile& save() {
    file.save(OutputFile(path, false, {}));
    return stored.emplace(path);
  }

  const GdalSession session;
  const Scratch scratch;
  const std::string path = scratch.folder / "file.gpkg";
  GeoPackage file{longitude_latitude()};
  std::optional<VectorFile> stored;
};

std::vector<Row> stored_rows(const VectorFile& file, const char* layer) {
  std::vector<Row> rows;
  for (LayerTable table(file, *file.layer_named(layer)); table.next();) rows.push_back(table.row());
  return rows;
}

}  // namespace

TEST_CASE("A layer is as wide as SQLite allows, and its cells take their columns' types") {
  NewPackage package;
  std::vector<std::string> names(1999);
  std::vector<Column> columns;
  for (std::string& name : names) {
    name = "column \"" + std::to_string(columns.size());
    columns.push_back({name.c_str(), static_cast<ColumnType>(columns.size() % 3)});
  }
  const schema::Layer wide("wide", wkbPoint, "");
  REQUIRE_THROWS_AS(LayerWriter(package.file, wide, columns), InputError);
  columns.pop_back();
  LayerWriter out(package.file, wide, columns);
  Row given{std::string("12"), std::string("1.5"), 0.25, 3.0, whole(4), whole(5), INT64_MAX, std::nan("")};
  Row expected{whole(12), 1.5, std::string("0.25"), whole(3), 4.0, std::string("5"), INT64_MAX};
  expected.resize(columns.size());
  out.set_source_cells(given);
  out.add(Point{1, 2});
  out.add(Point{3, 4});
  REQUIRE((stored_rows(package.save(), "wide") == std::vector<Row>{expected, Row(columns.size())}));
}

TEST_CASE("A row that lacks a cell, or is given another layer's, is refused") {
  using schema::kSettings;
  NewPackage package;
  LayerWriter out(package.file, kSettings);
  out[kSettings.key] = std::string("seed");
  REQUIRE_THROWS_AS(out.add(), std::logic_error);
  REQUIRE_THROWS_AS(out[schema::kRoads.road_id], std::logic_error);
  out[kSettings.value] = Cell();
  out.add();
  REQUIRE_THROWS_AS(out.add(), std::logic_error);
  REQUIRE(stored_rows(package.save(), "settings").size() == 1);
}

TEST_CASE("Geometries read back, with an index unless the schema says otherwise") {
  const Polyline outer{{0, 0}, {9, 0}, {0, 8}, {0, 0}};
  const Polyline hole{{1, 1}, {1, 2}, {2, 1}, {1, 1}};
  NewPackage package;
  LayerWriter(package.file, schema::kShores).add(hole);
  LayerWriter(package.file, schema::kZone).add(std::vector{outer, hole});
  LayerWriter water(package.file, schema::kWater);
  water.add(std::vector<Polygon>());
  water.add(std::vector{Polygon{{outer, hole}}});
  const LayerWriter optional_and_empty(package.file, schema::kClosures);
  const LayerWriter empty(package.file, schema::kCorridors);
  const VectorFile& file = package.save();
  const auto drawn = [&](const char* layer, int id) {
    return OGRFeatureUniquePtr(file.layer_named(layer)->GetFeature(id))->GetGeometryRef()->exportToWkt();
  };
  REQUIRE(drawn("shores", 1) == "LINESTRING (1 1,1 2,2 1,1 1)");
  REQUIRE(drawn("zone", 1) == "MULTILINESTRING ((0 0,9 0,0 8,0 0),(1 1,1 2,2 1,1 1))");
  REQUIRE(drawn("water", 1) == "MULTIPOLYGON EMPTY");
  REQUIRE(drawn("water", 2) == "MULTIPOLYGON (((0 0,9 0,0 8,0 0),(1 1,1 2,2 1,1 1)))");
  REQUIRE(file.layer_named("zone")->TestCapability(OLCFastSpatialFilter));
  REQUIRE(file.layer_named("corridors")->TestCapability(OLCFastSpatialFilter));
  REQUIRE(!file.layer_named("water")->TestCapability(OLCFastSpatialFilter));
  REQUIRE(file.layer_named("closures") == nullptr);
}

TEST_CASE("Writing a long layer can be cancelled") {
  const GdalSession session;
  GeoPackage file({}, {}, Monitor([](std::string_view, double) { return false; }));
  const auto write = [&] {
    LayerWriter out(file, schema::kShores);
    for (int i = 0; i < 100'000; ++i) out.add(Polyline{{0, 0}, {1, 1}});
  };
  REQUIRE_THROWS_AS(write(), Cancelled);
}

TEST_CASE("The fingerprint changes when an edit moves to another row, but not when the rows are reordered") {
  using schema::kDepartureCurve;
  constexpr std::size_t kRows = 20;
  const GdalSession session;
  const auto fingerprint = [](std::size_t edited, bool backwards) {
    GeoPackage file(std::nullopt);
    LayerWriter out(file, kDepartureCurve);
    for (std::size_t i = 0; i < kRows; ++i) {
      const std::size_t row = backwards ? kRows - 1 - i : i;
      out[kDepartureCurve.minute] = whole(row);
      out[kDepartureCurve.percent] = flag(row == edited);
      out.add();
    }
    return fingerprint_of(file.dataset(), kFormatVersion, {});
  };
  std::set<std::string> fingerprints;
  for (std::size_t edited = 0; edited < kRows; ++edited) fingerprints.insert(fingerprint(edited, false));
  REQUIRE(fingerprints.size() == kRows);
  REQUIRE(fingerprints.count(fingerprint(3, true)) == 1);
}
