#include <catch2/catch.hpp>

#include "model/turn_lanes.hpp"

using namespace contraflow;

TEST_CASE("Painted arrows are read as OpenStreetMap gives them") {
  const auto [tag, plain] = GENERATE(table<std::string, std::string>({
      {"left|through|through;right", "left|through|through;right"},
      {"left||", "left|through|through"},
      {"sharp_left|none|slight_right", "left|through|right"},
      {"through|through", ""},
  }));
  REQUIRE(TurnLanes::parse(tag).value().text() == plain);
  REQUIRE_FALSE(TurnLanes::parse("left|sideways"));
}
