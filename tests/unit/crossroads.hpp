#pragma once

#include <cmath>

#include "model/turn_graph.hpp"
#include "networks.hpp"

namespace contraflow::test {

/// Four arms of a minute and one lane each way, around a middle. The east-west road is the larger.
struct Crossroads {
  /// Each is the number of an arm, which is drawn from the middle.
  enum Side : std::uint32_t { east, north, west, south };

  Crossroads() {
    for (const Side side : {east, north, west, south}) {
      const double per_minute = side == east || side == west ? 30 : 20;
      Road& road = network().roads[sketch.road(middle, sketch.node(), 1, per_minute, per_minute)];
      road.bearings = {side * M_PI / 2, (side + 2) % 4 * M_PI / 2};
      road.ab.lanes = road.ba.lanes = 1;
    }
    plan = no_reversals(network());
  }

  static Turn turn(Side from, Side to) { return {{RoadId(from), false}, {RoadId(to), true}}; }
  static NodeId end(Side side) { return NodeId(side + 1); }

  Network& network() { return sketch.scenario.network; }

  /// Puts vehicles at the end of one arm, and an exit at the end of another that is the only one for them.
  void send(Side from, Side to, double vehicles) {
    network().nodes[end(from)].evacuees = vehicles;
    network().nodes[end(to)].exit = true;
    for (const Side other : {east, north, west, south}) {
      if (other != to)
        network().banned_turns.push_back({turn(from, other).in, turn(from, other).out, "sign"});
    }
  }

  Sketch sketch;
  NodeId middle = sketch.node();
  Reversals plan;
};

}  // namespace contraflow::test
