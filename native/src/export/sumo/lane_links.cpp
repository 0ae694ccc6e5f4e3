#include "export/sumo/lane_links.hpp"

#include <algorithm>
#include <cmath>

#include "import/gis/geometry.hpp"

namespace contraflow::sumo {

std::vector<LaneLink> link_lanes(int lanes, const std::vector<Branch>& branches) {
  std::vector<LaneLink> links;
  if (branches.empty()) return links;
  const auto main = std::max_element(branches.begin(), branches.end(), [](const Branch& a, const Branch& b) {
    return std::pair(a.from_lanes, -std::abs(a.leftness - io::kPi)) <
           std::pair(b.from_lanes, -std::abs(b.leftness - io::kPi));
  });
  const auto main_index = static_cast<std::size_t>(main - branches.begin());

  int rightmost = 0;
  int leftmost = lanes - 1;
  int more_to_the_right = 0;
  for (std::size_t i = 0; i < branches.size(); ++i) {
    if (i == main_index) continue;
    const Branch& side = branches[i];
    const int count = std::min({side.from_lanes, side.lanes, lanes});
    const bool left = side.leftness > main->leftness;
    for (int k = 0; k < count; ++k)
      links.push_back(
          {i, (left ? lanes - count : 0) + k, side.first_lane + (left ? side.lanes - count : 0) + k});
    if (left) leftmost = std::min(leftmost, lanes - count);
    if (!left) rightmost = std::max(rightmost, count - 1);
    more_to_the_right += left ? -count : count;
  }
  // Two lanes into one would make one give way in the junction, so spare lanes end on the side that turns
  // off.
  const int count = std::clamp(leftmost - rightmost + 1, 1, main->lanes);
  const int first = more_to_the_right > 0 ? leftmost - count + 1 : rightmost;
  for (int to = 0; to < main->lanes; ++to)
    links.push_back({main_index, first + to * count / main->lanes, main->first_lane + to});
  return links;
}

}  // namespace contraflow::sumo
