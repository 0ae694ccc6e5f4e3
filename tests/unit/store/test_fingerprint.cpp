#include <catch2/catch.hpp>
#include <set>

#include "import/gis/gdal_session.hpp"
#include "import/gis/layer_table.hpp"
#include "scratch.hpp"
#include "store/layer_writer.hpp"

using namespace contraflow;

TEST_CASE("Two roads that swap their directions never keep the fingerprint") {
  constexpr std::int64_t kRoads = 100;
  std::set<std::string> fingerprints;
  for (std::int64_t turned = 0; turned < kRoads; ++turned) {
    io::Fingerprint fingerprint;
    for (std::int64_t road = 0; road < kRoads; ++road) {
      fingerprint.begin_row(io::schema::kRoads);
      fingerprint.add(road);
      fingerprint.add(std::string(road == turned ? "ba" : "ab"));
    }
    fingerprints.insert(fingerprint.text());
  }
  REQUIRE(fingerprints.size() == kRoads);
}

TEST_CASE("The fingerprint of rows as they are written is that of the file") {
  using io::schema::kBannedTurns;
  using io::schema::kDepartureCurve;
  const io::GdalSession session;
  const Scratch scratch;
  const std::string path = scratch.folder / "plan.gpkg";
  io::GeoPackage file(io::OutputFile(path, false, {}), {}, {});
  io::Fingerprint written;
  io::LayerWriter curve(file, kDepartureCurve);
  curve.feed(&written);
  for (const double number : {0.0, -0.0, 2.0, 0.1, 1e300, HUGE_VAL, std::nan("")}) {
    curve[kDepartureCurve.minute] = number;
    curve[kDepartureCurve.percent] = io::whole(7);
    curve.add();
  }
  io::LayerWriter bans(file, kBannedTurns);
  bans.feed(&written);
  for (const std::string& reason : {std::string(), std::string("ó"), std::string("cut\0off", 7)}) {
    bans[kBannedTurns.node_id] = std::int64_t{INT64_MAX};
    bans[kBannedTurns.from_road] = std::int64_t{-3};
    bans[kBannedTurns.to_road] = io::Cell();
    bans[kBannedTurns.reason] = reason;
    bans.add();
  }
  file.save();
  const io::VectorFile stored(path);
  REQUIRE(io::fingerprint_of([&](const char* name) { return stored.layer_named(name); }, {}) ==
          written.text());
}
