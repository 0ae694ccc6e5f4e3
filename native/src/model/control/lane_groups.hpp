// Which lanes of an approach each turn may use.
#pragma once

#include "model/control/right_of_way.hpp"

namespace contraflow {

/// A range across an approach, in lanes from the kerb. It is fractional where the data's lanes are.
struct LaneGroup {
  float first = 0;
  float last = 1;

  double width() const { return last - first; }
};

/// One at least, and as many as its capacity needs.
double lanes_of(const Way& way, const Scenario& scenario);

/// By the painted arrows where the data has them. Elsewhere through traffic has every lane, and a turn has
/// the outermost, or those that through traffic has no room for ahead.
IdVector<TurnId, LaneGroup> lane_groups_of(const TurnGraph& graph, const RightOfWay& right_of_way);

}  // namespace contraflow
