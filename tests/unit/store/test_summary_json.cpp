#include <catch2/catch.hpp>
#include <random>

#include "base/message.hpp"
#include "store/summary_json.hpp"

using namespace contraflow;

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
