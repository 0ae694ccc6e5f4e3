// We write the file's pages ourselves, so SQLite and GDAL judge them.
#include <catch2/catch.hpp>
#include <set>

#include "contraflow/errors.hpp"
#include "import/gis/gdal_session.hpp"
#include "import/gis/layer_table.hpp"
#include "scratch.hpp"
#include "store/geopackage.hpp"

using namespace contraflow;
using namespace contraflow::io;

namespace {

struct WrittenPackage {
  /// Saves it, and opens it for editing.
  void reopen() {
    file.save();
    stored.reset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE));
    REQUIRE(stored);
    REQUIRE(answer_to("PRAGMA integrity_check") == "ok");
  }

  std::string answer_to(const std::string& sql) const {
    OGRLayer* const rows = stored->ExecuteSQL(sql.c_str(), nullptr, nullptr);
    const OGRFeatureUniquePtr row(rows != nullptr ? rows->GetNextFeature() : nullptr);
    std::string answer = row ? row->GetFieldAsString(0) : "";
    stored->ReleaseResultSet(rows);
    return answer;
  }

  const GdalSession session;
  const Scratch scratch;
  const std::string path = scratch.folder / "file.gpkg";
  GeoPackage file{OutputFile(path, false, {}), longitude_latitude(), {}};
  GDALDatasetUniquePtr stored;
};

std::vector<Row> stored_rows(const std::string& path, const char* layer) {
  const VectorFile file(path);
  std::vector<Row> rows;
  for (LayerTable table(file, *file.layer_named(layer)); table.next();) rows.push_back(table.row());
  return rows;
}

}  // namespace

TEST_CASE("Numbers and texts of every size read back from a GeoPackage") {
  std::vector<Row> rows{{Cell(), Cell(), Cell()}, {std::int64_t{INT64_MIN}, HUGE_VAL, std::string("é\"'")}};
  for (int bits = 0; bits < 63; ++bits) {
    const std::int64_t power = std::int64_t{1} << bits;
    for (const std::int64_t number : {power - 1, power, -power, -power - 1})
      rows.push_back({number, static_cast<double>(number), Cell()});
  }
  // These cross every rule for what stays on a leaf, and need two levels above the leaves.
  for (std::size_t size = 0; size<13'000; size += size % 4092> 3950 || size % 4092 < 100 ? 1 : 37) {
    std::string text(size, ' ');
    for (std::size_t i = 0; i < size; ++i) text[i] = static_cast<char>('a' + (i + size) % 23);
    rows.push_back({whole(size), 1.0 / static_cast<double>(size + 1), text});
  }
  WrittenPackage package;
  package.file.begin_layer(
      "cells", Geometry::none,
      {{"integer", ColumnType::integer}, {"a \"real\"", ColumnType::real}, {"text", ColumnType::text}}, "");
  for (const Row& row : rows) package.file.add(row);
  package.reopen();
  REQUIRE((stored_rows(package.path, "cells") == rows));
}

TEST_CASE("A table of any number of pages is sound") {
  WrittenPackage package;
  const std::vector<std::size_t> counts{0, 1, 2, 255, 256, 257, 258, 513};
  for (const std::size_t count : counts) {
    package.file.begin_layer(("t" + std::to_string(count)).c_str(), Geometry::none,
                             {{"text", ColumnType::text}}, "");
    for (std::size_t i = 0; i < count; ++i) package.file.add({std::string(3000, 'x')});
  }
  package.reopen();
  for (const std::size_t count : counts)
    REQUIRE(package.answer_to("SELECT count(text) FROM t" + std::to_string(count)) == std::to_string(count));
}

TEST_CASE("The page that SQLite keeps for its locks is skipped") {
  constexpr sqlite::PageNumber kPagesInGibibyte = (1 << 30) / sqlite::kPageBytes;
  REQUIRE(sqlite::page_after(kPagesInGibibyte - 1) == kPagesInGibibyte);
  REQUIRE(sqlite::page_after(kPagesInGibibyte) == kPagesInGibibyte + 2);
}

TEST_CASE("A layer is as wide as SQLite allows, and its cells take their columns' types") {
  WrittenPackage package;
  std::vector<std::string> names(1999);
  std::vector<Column> columns;
  for (std::string& name : names) {
    name = "column " + std::to_string(columns.size());
    columns.push_back({name.c_str(), static_cast<ColumnType>(columns.size() % 3)});
  }
  REQUIRE_THROWS_AS(package.file.begin_layer("wide", Geometry::point, columns, ""), InputError);
  columns.pop_back();
  package.file.begin_layer("wide", Geometry::point, columns, "");
  Row given{std::string("12"), std::string("1.5"), 0.25, 3.0, whole(4), whole(5)};
  Row expected{whole(12), 1.5, std::string("0.25"), whole(3), 4.0, std::string("5")};
  given.resize(columns.size());
  expected.resize(columns.size());
  package.file.add(given, Point{1, 2});
  package.reopen();
  REQUIRE((stored_rows(package.path, "wide") == std::vector<Row>{expected}));
}

TEST_CASE("The stored index finds what a scan does, before and after editing") {
  const int count = GENERATE(0, 1, 51, 52, 2601, 2602, 6000);
  std::mt19937 random(count);
  std::uniform_real_distribution<double> anywhere(-50, 50);
  std::map<GIntBig, Point> points;
  WrittenPackage package;
  package.file.begin_layer("points", Geometry::point, {}, "");
  for (int id = 1; id <= count; ++id) package.file.add({}, points[id] = {anywhere(random), anywhere(random)});
  package.reopen();
  OGRLayer& layer = *package.stored->GetLayerByName("points");
  REQUIRE(layer.TestCapability(OLCFastSpatialFilter));
  const auto check = [&] {
    REQUIRE(package.answer_to("SELECT rtreecheck('rtree_points_geom')") == "ok");
    REQUIRE(package.answer_to("SELECT count(*) FROM rtree_points_geom") == std::to_string(points.size()));
    for (int round = 0; round < 20; ++round) {
      // Rounding to the index's floats must not lose a point at the very corner.
      Box box = box_around({anywhere(random), anywhere(random)}, 1);
      if (const auto corner = points.lower_bound(round); corner != points.end()) box.add(corner->second);
      std::set<GIntBig> scanned;
      for (const auto& [id, point] : points) {
        if (box.holds(point)) scanned.insert(id);
      }
      std::set<GIntBig> found;
      layer.SetSpatialFilterRect(box.low.x, box.low.y, box.high.x, box.high.y);
      for (const auto& feature : layer) found.insert(feature->GetFID());
      REQUIRE(found == scanned);
    }
  };
  check();
  package.answer_to("DELETE FROM points WHERE fid % 3 = 0");
  for (int id = 3; id <= count; id += 3) points.erase(id);
  REQUIRE(package.answer_to("SELECT feature_count FROM gpkg_ogr_contents") == std::to_string(points.size()));
  REQUIRE(package.stored->StartTransaction() == OGRERR_NONE);
  for (int id = count + 1; id <= count + 100; ++id) {
    const bool moves = points.count(id - count) > 0 && id % 2 == 0;
    const Point point{anywhere(random), anywhere(random)};
    OGRFeature feature(layer.GetLayerDefn());
    feature.SetGeometryDirectly(new OGRPoint(point.x, point.y));
    if (moves) feature.SetFID(id - count);
    REQUIRE((moves ? layer.SetFeature(&feature) : layer.CreateFeature(&feature)) == OGRERR_NONE);
    REQUIRE((moves || feature.GetFID() > count));
    points[feature.GetFID()] = point;
  }
  REQUIRE(package.stored->CommitTransaction() == OGRERR_NONE);
  check();
  REQUIRE(package.answer_to("PRAGMA integrity_check") == "ok");
}

TEST_CASE("Every kind of geometry reads back, and an empty one is not indexed") {
  const Polyline outer{{0, 0}, {9, 0}, {0, 8}, {0, 0}};
  const Polyline hole{{1, 1}, {1, 2}, {2, 1}, {1, 1}};
  WrittenPackage package;
  package.file.begin_layer("line", Geometry::line, {}, "");
  package.file.add({}, hole);
  package.file.begin_layer("lines", Geometry::multi_line, {}, "");
  package.file.add({}, std::vector{outer, hole});
  package.file.begin_layer("land", Geometry::multi_polygon, {}, "");
  package.file.add({}, std::vector<Polygon>());
  package.file.add({}, std::vector{Polygon{{outer, hole}}});
  package.reopen();
  const auto drawn = [&](const char* layer, int id) {
    return OGRFeatureUniquePtr(package.stored->GetLayerByName(layer)->GetFeature(id))
        ->GetGeometryRef()
        ->exportToWkt();
  };
  REQUIRE(drawn("line", 1) == "LINESTRING (1 1,1 2,2 1,1 1)");
  REQUIRE(drawn("lines", 1) == "MULTILINESTRING ((0 0,9 0,0 8,0 0),(1 1,1 2,2 1,1 1))");
  REQUIRE(drawn("land", 1) == "MULTIPOLYGON EMPTY");
  REQUIRE(drawn("land", 2) == "MULTIPOLYGON (((0 0,9 0,0 8,0 0),(1 1,1 2,2 1,1 1)))");
  REQUIRE(package.answer_to("SELECT group_concat(id) FROM rtree_land_geom") == "2");
  REQUIRE(package.answer_to("SELECT max_x || ' ' || max_y FROM gpkg_contents WHERE table_name = 'land'") ==
          "9.0 8.0");
}

TEST_CASE("Nothing is left of a GeoPackage that is cancelled when much of it is on the disk") {
  const Scratch scratch;
  const auto write = [&] {
    int checks = 0;
    const Monitor monitor([&](std::string_view, double) { return ++checks < 5; });
    GeoPackage file(OutputFile(scratch.folder / "file.gpkg", false, {}), {}, monitor);
    file.begin_layer("long", Geometry::none, {{"text", ColumnType::text}}, "");
    for (int i = 0; i < 100'000; ++i) file.add({std::string(1000, 'x')});
  };
  REQUIRE_THROWS_AS(write(), Cancelled);
  REQUIRE(std::filesystem::is_empty(scratch.folder));
}
