#include <catch2/catch.hpp>
#include <random>

#include "base/message.hpp"
#include "import/gis/gdal_session.hpp"
#include "scratch.hpp"
#include "store/layer_writer.hpp"
#include "store/summary_json.hpp"

using namespace contraflow;

TEST_CASE("A row that lacks a cell, or is given another layer's, is refused") {
  using io::schema::kCurve;
  const io::GdalSession session;
  const Scratch scratch;
  io::GeoPackage file(io::OutputFile(scratch.folder / "plan.gpkg", false, {}), {}, {});
  io::LayerWriter out(file, kCurve);
  out[kCurve.minute] = 1.0;
  out[kCurve.plan] = 2.0;
  REQUIRE_THROWS_WITH(out.add(), "A row of curve was given no baseline.");
  REQUIRE_THROWS_WITH(out[io::schema::kRoads.name], "name is no column of curve.");
  for (const auto& column :
       {kCurve.baseline, kCurve.base_own, kCurve.base_dir, kCurve.plan_own, kCurve.plan_dir})
    out[column] = io::Cell();
  out.add();
  REQUIRE(file.layer_named("curve")->rows == 1);
}

TEST_CASE("Any wording is taken apart without loss, and its parts survive JSON") {
  const std::vector<std::string> pieces{"--", "-", " ", " --", "step", "a-b", ". ", "\"", "9", "[", "{"};
  std::mt19937 random(1);
  for (int round = 0; round < 2000; ++round) {
    std::string wording;
    for (auto count = random() % 12; count > 0; --count) wording += pieces[random() % pieces.size()];
    const Message message = io::message_behind(wording);
    REQUIRE(for_command_line(message) == wording);
    REQUIRE(for_command_line(io::message_from(io::json_of(message))) == wording);
    REQUIRE_NOTHROW(io::message_from(wording));
  }
}
