#include <fmt/ranges.h>

#include <catch2/catch.hpp>

#include "base/message.hpp"

using namespace contraflow;

namespace {

std::string in_feet(double metres) { return fmt::format("{:.0f} ft", metres / 0.3048); }

}  // namespace

TEST_CASE("Each reader gets words of its own for one message") {
  const Message message = say("{}: {} of {} are closed{}.", file_named("data/roads.shp"), in_metres(3048),
                              named("road 12 (Main St)", "Main St"), such_as("row 3")) +
                          advice(" To ignore them, add <clear {}>.", 90) + see_layer("problems");
  REQUIRE(for_command_line(message) ==
          "data/roads.shp: 3,048 m of road 12 (Main St) are closed (such as row 3). To ignore them, add "
          "--clear 90. See the problems layer.");
  REQUIRE(for_table(message) ==
          "data/roads.shp: 3,048 m of road 12 (Main St) are closed (such as row 3). See the problems layer.");
  REQUIRE(for_paper(message, in_feet) == "roads.shp: 10000 ft of Main St are closed.");
}

TEST_CASE("An option outside advice is named in words, and a road without a name by its id") {
  REQUIRE(for_paper(say("{} overrides <max-km 5>.", named("road 7", "")), in_feet) ==
          "road 7 overrides the setting \u201cmax km\u201d.");
}

TEST_CASE("A pattern takes fmt's fields") {
  const std::vector<int> numbers{1, 2};
  REQUIRE(for_command_line(say("{:.1f} {{{}}} a < b > c", 0.26, fmt::join(numbers, "+"))) ==
          "0.3 {1+2} a < b > c");
  REQUIRE(for_command_line(say("{1} {0} {1}", in_km(2840), "x")) == "x 2.8 km x");
  REQUIRE_THROWS_AS(say("{} and {}", 1), fmt::format_error);
}

TEST_CASE("A user's text is never taken for an option or a length") {
  const std::string name = GENERATE("<clear>", "--clear", "{}",
                                    "\x1e"
                                    "clear\x1f",
                                    "A. 500 m (such as B)");
  const Message message = say("{} needs <zone>", name);
  REQUIRE(message.size() == 2);
  REQUIRE(message[1].option == "zone");
  REQUIRE(for_paper(message, in_feet) == name + " needs the setting \u201czone\u201d");
}

TEST_CASE("An error keeps its options when it is told of a file") {
  const InputError error = about("a.shp", InputError(say("Leave out <step>.")));
  REQUIRE(std::string(error.what()) == "a.shp: leave out --step.");
  REQUIRE(error.message().at(1).option == "step");
}
