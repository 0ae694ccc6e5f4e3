#pragma once

#include <cstdint>
#include <vector>

namespace contraflow::io {

/// Leaner than a Network, so that a million nodes take little memory.
struct SyntheticNetwork {
  struct Node {
    int x_m = 0;
    int y_m = 0;
    std::uint32_t evacuees = 0;
    bool shelter = false;
  };

  struct Way {
    int lanes = 0;
    int lane_capacity_vph = 0;
  };

  struct Road {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    bool motorway = false;
    int length_m = 0;
    int minutes = 0;
    Way ab{};
    Way ba{};
  };

  std::vector<Node> nodes;
  std::vector<Road> roads;
};

/// On fewer, the grid has no room for the share of roads.
constexpr std::uint32_t kFewestSyntheticNodes = 10;

/// Connected and planar, with two-way roads alone.
SyntheticNetwork synthetic_network(std::uint32_t nodes, std::uint32_t evacuees, std::uint64_t seed);

}  // namespace contraflow::io
