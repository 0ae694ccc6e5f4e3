#include <catch2/catch.hpp>

#include "base/text.hpp"
#include "import/tags/road_tags.hpp"

using namespace contraflow;
using namespace contraflow::io;

TEST_CASE("Numbers are read with either decimal mark, and refused where that is in doubt", "[parsers]") {
  REQUIRE(parse_number(" 1,234 ") == 1234.0);
  REQUIRE(parse_number("1,234", DecimalMark::comma) == 1.234);
  REQUIRE(parse_number("1.234.567,5") == 1234567.5);
  REQUIRE(parse_number("-51,2", DecimalMark::unknown) == -51.2);
  REQUIRE(!parse_number("1,234", DecimalMark::unknown));
  REQUIRE(!parse_number(GENERATE("", "12 people", "1,2,3", "inf", "nan", "--1")));
}

TEST_CASE("Speeds and lanes take the lowest of several, and nothing from a code", "[parsers]") {
  REQUIRE(parse_speed_kmh("35 mph").value_or(0) == Approx(56.327));
  REQUIRE(parse_speed_kmh("35", kKmPerMile).value_or(0) == Approx(56.327));
  REQUIRE(parse_speed_kmh("35 km/h", kKmPerMile) == 35.0);
  REQUIRE(parse_speed_kmh("50|30") == 30.0);
  REQUIRE(!parse_speed_kmh(GENERATE("none", "DE:urban", "0", "")));
  REQUIRE(parse_lanes("2;3") == 2.0);
}

TEST_CASE("An id loses only a fraction of zeros", "[parsers]") {
  REQUIRE(without_zero_fraction("0120.00") == "0120");
  const std::string id = GENERATE("120", "12.01", "a.0", "1.0.0", "");
  REQUIRE(without_zero_fraction(id) == id);
}
