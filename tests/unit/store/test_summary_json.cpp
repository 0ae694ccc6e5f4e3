#include <catch2/catch.hpp>
#include <random>

#include "base/message.hpp"
#include "store/summary_json.hpp"

using namespace contraflow;

TEST_CASE("Any wording survives JSON, and none is mistaken for an option") {
  const std::vector<std::string> pieces{"--", "-", " ", " --", "step", "a-b", ". ", "\"", "9", "[", "{"};
  std::mt19937 random(1);
  for (int round = 0; round < 2000; ++round) {
    std::string wording;
    for (auto count = random() % 12; count > 0; --count) wording += pieces[random() % pieces.size()];
    const Message message = io::message_from(io::json_of(wording + option_named("step", "9")));
    REQUIRE(for_command_line(message) == wording + "--step 9");
    REQUIRE(message.size() == (wording.empty() ? 1 : 2));
    REQUIRE_NOTHROW(io::message_from(wording));
  }
}
