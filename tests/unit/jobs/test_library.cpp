// The public API from end to end, which also takes the readers and writers through the sanitizers.
#include <catch2/catch.hpp>
#include <filesystem>

#include "contraflow/contraflow.hpp"
#include "scratch.hpp"

using namespace contraflow;
namespace fs = std::filesystem;

namespace {

PlanOptions town_into(const fs::path& output) {
  PlanOptions options;
  options.input = SAMPLE_DATA "/town/roads.shp";
  options.population = SAMPLE_DATA "/town/census.gpkg";
  options.zone = SAMPLE_DATA "/town/zone.geojson";
  options.output = output;
  return options;
}

}  // namespace

TEST_CASE("The sample town's plan scores the same when it is read back") {
  const Scratch scratch;
  const Summary planned = plan(town_into(scratch.folder / "plan.gpkg"));
  REQUIRE(planned.plan_min < 0.8 * planned.baseline_min);
  const Summary scored = evaluate({scratch.folder / "plan.gpkg", scratch.folder / "again.gpkg"});
  REQUIRE(scored.plan_min == Approx(planned.plan_min));
  REQUIRE(scored.reversed_km == Approx(planned.reversed_km));
}

TEST_CASE("An extract and a GMNS folder convert") {
  const Scratch scratch;
  ConvertOptions options;
  options.overwrite = true;
  options.output = scratch.folder / "network.gpkg";
  options.input = SAMPLE_DATA "/five-node";
  REQUIRE(convert(options).road_km == Approx(8));
  options.input = SAMPLE_DATA "/town/island.osm";
  REQUIRE(convert(options).roads > 20);
}

TEST_CASE("A job that is cancelled at any stage writes nothing") {
  const Scratch scratch;
  const double when = GENERATE(0.0, 0.3, 0.9);
  PlanOptions options = town_into(scratch.folder / "plan.gpkg");
  options.method = Method::fhfe;
  REQUIRE_THROWS_AS(plan(options, [&](std::string_view, double fraction) { return fraction < when; }),
                    Cancelled);
  REQUIRE(fs::is_empty(scratch.folder));
}
