#pragma once

#include <string>

#include "base/monitor.hpp"

namespace contraflow::sumo {

/// The files from which netconvert builds a network.
struct PlainNetwork {
  std::string nodes;
  std::string edges;
  std::string connections;
  std::string signals;
  bool left_handed = false;
};

/// Runs SUMO's netconvert, which works out the junctions' shapes and right of way, and returns its network.
std::string netconvert(const PlainNetwork& network, const Monitor& monitor);

}  // namespace contraflow::sumo
