#include <catch2/catch.hpp>

#include "export/sumo/network.hpp"
#include "import/gis/geometry.hpp"

using namespace contraflow;

TEST_CASE("Lane links reach every branch, stay on the lanes there are, and leave the main one unmerged") {
  const int lanes = GENERATE(range(1, 5));
  const int main_lanes = GENERATE(range(1, 5));
  const double side_leftness = GENERATE(1.5, 4.5);
  const int side_lanes = std::min(lanes, GENERATE(1, 2));
  const int first_lane = GENERATE(0, 2);
  const std::vector<sumo::Branch> branches{{main_lanes, lanes, io::kPi, first_lane},
                                           {2, side_lanes, side_leftness, first_lane}};
  const std::vector<sumo::LaneLink> links = sumo::link_lanes(lanes, branches);
  std::vector<int> linked(branches.size());
  for (const sumo::LaneLink& link : links) {
    ++linked[link.branch];
    REQUIRE((link.from_lane >= 0 && link.from_lane < lanes));
    REQUIRE((link.to_lane >= first_lane && link.to_lane < first_lane + branches[link.branch].lanes));
    for (const sumo::LaneLink& other : links) {
      if (branches[other.branch].leftness > branches[link.branch].leftness)
        REQUIRE(other.from_lane >= link.from_lane);
      if (&other != &link && other.branch == link.branch) REQUIRE(other.to_lane != link.to_lane);
    }
  }
  REQUIRE((linked[0] > 0 && linked[1] > 0));
}
