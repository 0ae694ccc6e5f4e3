#include <catch2/catch.hpp>

#include "report/answer.hpp"

using namespace contraflow;

TEST_CASE("A time lies within its own range") {
  SimulatedRun run;
  run.min_90 = 137;
  run.range_90 = {139, 138};
  REQUIRE(report::range_of(run) == std::pair(137.0, 139.0));
}

TEST_CASE("A measure saves the difference of the whole minutes before and after it") {
  MeasureFigures measure;
  measure.min_90 = 84.4;
  measure.saves_min = 14.2;
  REQUIRE(report::whole_minutes(84.4) == 85);
  REQUIRE(report::minutes_saved_by(measure) == "14");  // From 99.
  measure.saves_min = 14.7;
  REQUIRE(report::minutes_saved_by(measure) == "15");  // From 100.
}
