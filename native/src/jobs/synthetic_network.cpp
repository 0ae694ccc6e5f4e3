// Random networks in the proportions of the Monticello case (Kim and Shekhar 2005, section 5.1). Nodes lie on
// a jittered grid that is numbered from its south-east corner, and a road may join each to its neighbours to
// the west, north and north-west, so no two cross. Motorways and the shelters' roads are laid first, then a
// random spanning tree, then random roads up to the count.
//
// The paper gives no lengths or capacities. Ours are those of country roads in the road profile, which let a
// corner shelter take about 9,000 vehicles an hour: the paper's case clears 42,000 in 272 minutes.
#include "jobs/synthetic_network.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>

#include "base/disjoint_sets.hpp"
#include "base/random.hpp"

namespace contraflow::io {
namespace {

using Node = SyntheticNetwork::Node;
using Road = SyntheticNetwork::Road;
using Way = SyntheticNetwork::Way;

// For every 47 nodes.
constexpr double kCaseNodes = 47;
constexpr int kCaseRoads = 74;
constexpr int kTowns = 14;
constexpr int kShelters = 1;
constexpr int kRoadsOfAMotorway = 8;

constexpr int kSpacingM = 5000;
constexpr int kJitterM = 1200;  // Under a quarter of the spacing, so that every cell stays convex.
constexpr double kMotorwayKmh = 105;
constexpr double kCountryRoadKmh = 60;

// Capacities are whole vehicles a minute and times whole minutes, so a step of one minute rounds nothing.
constexpr Way kMotorway{2, 2220};
Way country_way(Random& random) {
  const int lanes = 1 + static_cast<int>(random.below(2));
  return {lanes, 1200 + 60 * static_cast<int>(random.below(11))};
}

enum Heading : std::uint8_t { kWest, kNorth, kNorthWest };
constexpr std::array<Heading, 3> kHeadings{kWest, kNorth, kNorthWest};

class Generator {
 public:
  Generator(std::uint32_t nodes, std::uint64_t seed)
      : count_(nodes),
        side_(static_cast<std::uint32_t>(std::ceil(std::sqrt(nodes)))),
        random_(seed),
        joined_(nodes),
        laid_(nodes) {}

  SyntheticNetwork run(std::uint32_t evacuees) {
    place_nodes();
    // The corner is the first shelter; after the other shelters come the towns.
    std::vector<std::uint32_t> sites(count_);
    std::iota(sites.begin(), sites.end(), 0U);
    random_.shuffle(sites);
    std::iter_swap(sites.begin(), std::find(sites.begin(), sites.end(), 0U));
    const auto first_town = sites.begin() + share(kShelters);
    std::for_each(sites.begin(), first_town, [this](std::uint32_t node) { add_shelter(node); });
    lay_other_roads();
    for (Road& road : network_.roads) measure(road);
    settle({first_town, first_town + share(kTowns)}, evacuees);
    return std::move(network_);
  }

 private:
  std::uint32_t share(int of_47_nodes) const {
    return std::max(1L, std::lround(count_ * of_47_nodes / kCaseNodes));
  }

  void place_nodes() {
    const auto near = [this](std::uint32_t line) {
      return static_cast<int>(line * kSpacingM + random_.below(2 * kJitterM + 1));
    };
    network_.nodes.resize(count_);
    for (std::uint32_t node = 0; node < count_; ++node) {
      network_.nodes[node].x_m = near(side_ - 1 - node % side_);
      network_.nodes[node].y_m = near(node / side_);
    }
  }

  std::optional<std::uint32_t> neighbour(std::uint32_t node, Heading heading) const {
    if (heading != kNorth && node % side_ == side_ - 1) return {};
    const std::uint32_t other = node + (heading == kNorth ? 0 : 1) + (heading == kWest ? 0 : side_);
    return other < count_ ? std::optional(other) : std::nullopt;
  }

  /// Does nothing where there is a road already, or no room for one.
  void lay(std::uint32_t node, Heading heading, bool motorway = false) {
    const auto other = neighbour(node, heading);
    if (!other || laid_[node][heading]) return;
    laid_[node][heading] = true;
    joined_.join(node, *other);
    network_.roads.push_back({node, *other, motorway});
  }

  void add_shelter(std::uint32_t shelter) {
    network_.nodes[shelter].shelter = true;
    std::optional<std::uint32_t> node = shelter;
    for (int i = 0; i < kRoadsOfAMotorway && node; ++i) {
      const Heading heading = kHeadings[random_.below(kHeadings.size())];
      lay(*node, heading, true);
      node = neighbour(*node, heading);
    }
    for (const Heading heading : kHeadings) lay(shelter, heading);
  }

  void lay_other_roads() {
    std::vector<std::pair<std::uint32_t, Heading>> choices;
    for (std::uint32_t node = 0; node < count_; ++node) {
      for (const Heading heading : kHeadings) choices.emplace_back(node, heading);
    }
    random_.shuffle(choices);
    for (const auto& [node, heading] : choices) {
      const auto other = neighbour(node, heading);
      if (other && joined_.root(node) != joined_.root(*other)) lay(node, heading);
    }
    for (const auto& [node, heading] : choices) {
      if (network_.roads.size() < share(kCaseRoads)) lay(node, heading);
    }
    std::sort(network_.roads.begin(), network_.roads.end(),
              [](const Road& a, const Road& b) { return std::pair(a.from, a.to) < std::pair(b.from, b.to); });
  }

  void measure(Road& road) {
    const Node& from = network_.nodes[road.from];
    const Node& to = network_.nodes[road.to];
    const int east = to.x_m - from.x_m;
    const int north = to.y_m - from.y_m;
    road.length_m = static_cast<int>(std::lround(std::sqrt(east * east + north * north)));
    const double metres_a_minute = (road.motorway ? kMotorwayKmh : kCountryRoadKmh) * 1000 / 60;
    road.minutes = static_cast<int>(std::lround(road.length_m / metres_a_minute));
    road.ab = road.motorway ? kMotorway : country_way(random_);
    road.ba = road.motorway ? kMotorway : country_way(random_);
  }

  /// Each town gets one vehicle if there are enough. Rounding the running sum keeps the total exact.
  void settle(const std::vector<std::uint32_t>& towns, std::uint32_t evacuees) {
    std::vector<std::uint64_t> sizes(towns.size());
    for (std::uint64_t& size : sizes) size = 100 + random_.below(901);
    std::partial_sum(sizes.begin(), sizes.end(), sizes.begin());
    const std::uint32_t each = evacuees >= towns.size() ? 1 : 0;
    const std::uint64_t rest = evacuees - each * towns.size();
    std::uint64_t given = 0;
    for (std::size_t i = 0; i < towns.size(); ++i) {
      const std::uint64_t due = rest * sizes[i] / sizes.back();
      network_.nodes[towns[i]].evacuees = each + static_cast<std::uint32_t>(due - given);
      given = due;
    }
  }

  std::uint32_t count_;
  std::uint32_t side_;
  Random random_;
  DisjointSets joined_;
  std::vector<std::array<bool, kHeadings.size()>> laid_;  ///< Per node and heading.
  SyntheticNetwork network_;
};

}  // namespace

SyntheticNetwork synthetic_network(std::uint32_t nodes, std::uint32_t evacuees, std::uint64_t seed) {
  return Generator(nodes, seed).run(evacuees);
}

}  // namespace contraflow::io
