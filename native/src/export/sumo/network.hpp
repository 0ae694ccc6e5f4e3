// Our roads and junctions as the input files of SUMO's netconvert.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "export/sumo/stage.hpp"
#include "markup/xml.hpp"

namespace contraflow::sumo {

using io::Xml;

/// The files from which netconvert builds a network.
struct PlainNetwork {
  Xml nodes{"nodes"};
  Xml edges{"edges"};
  Xml connections{"connections"};
  Xml signals{"tlLogics"};
};

/// An edge for each open direction of each road, named as in the plan's routes, with the right of way,
/// signals and officers of our own simulation. `no_zippers` are the ids of junctions where SUMO cannot have
/// streams take turns.
PlainNetwork plain_network(const Stage& stage, const std::set<std::string>& no_zippers);

/// A way on from the end of a road.
struct Branch {
  int lanes = 1;
  int from_lanes = 1;   ///< So many lanes of the approach may be used for it.
  double leftness = 0;  ///< As leftness() gives it.
  int first_lane = 0;   ///< Of those that it may use, counted from the right.
};

/// Lanes count from the right.
struct LaneLink {
  std::size_t branch = 0;
  int from_lane = 0;
  int to_lane = 0;
};

/// Every branch gets a link. The side branches get their lanes on their own side. The one that may use the
/// most, or else the straightest, gets as many as it has without crossing them.
std::vector<LaneLink> link_lanes(int lanes, const std::vector<Branch>& branches);

/// The signals of a stage, and its officers as signals that are timed to their traffic.
class SignalPrograms {
 public:
  explicit SignalPrograms(const Stage& stage);

  bool runs(NodeId node) const { return phases_.count(node) > 0; }

  /// A tlLogic element, whose links are these turns of the node in this order.
  Xml program_of(NodeId node, const std::string& id, const std::vector<TurnId>& turns) const;

 private:
  struct Phase {
    std::vector<LegId> approaches;
    double green_s = 0;
  };

  std::vector<Phase> everyday_phases(const RightOfWay::Intersection& intersection) const;
  std::vector<Phase> officers_phases(const RightOfWay::Intersection& intersection) const;
  double green_needed_by(LegId approach) const;
  bool streams_meet(LegId a, LegId b) const;

  const TurnGraph& graph_;
  const RightOfWay& rights_;
  const IdVector<TurnId, LaneGroup>& groups_;
  IdVector<TurnId, double> vehicles_;
  std::map<NodeId, std::vector<Phase>> phases_;
};

}  // namespace contraflow::sumo
