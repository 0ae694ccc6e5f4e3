#pragma once

#include <map>
#include <string>
#include <vector>

#include "export/sumo/stage.hpp"

namespace contraflow::sumo {

/// The signals of a stage, and its officers as signals that are timed to their traffic.
class SignalPrograms {
 public:
  explicit SignalPrograms(const Stage& stage);

  bool runs(NodeId node) const { return phases_.count(node) > 0; }

  /// A tlLogic element, whose links are these turns of the node in this order.
  std::string program_of(NodeId node, const std::string& id, const std::vector<TurnId>& turns) const;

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
