#include "model/right_of_way.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "model/turn_graph.hpp"

namespace contraflow {
namespace {

/// The lanes of one approach.
class LaneSharer {
 public:
  LaneSharer(const TurnGraph& graph, const RightOfWay& rights, LegId in, TurnLanes marked)
      : graph_(graph),
        rights_(rights),
        in_(in),
        lanes_(lanes_of(graph.ways[in], graph.scenario())),
        marked_(marked) {
    for (const TurnId turn : graph.turns_from(in)) {
      if (!graph.movements[turn].turns_round()) ways_on_.push_back({turn, arrow_by_angle(turn)});
    }
    name_a_fork();
  }

  void share(IdVector<TurnId, LaneGroup>& groups) const {
    for (const TurnId turn : graph_.turns_from(in_))
      groups[turn] = graph_.movements[turn].turns_round() ? range(lanes_ - 1, lanes_) : range(0, lanes_);
    for (const WayOn& way : ways_on_) {
      const LegId out = graph_.movements[way.turn].out;
      if (is_hairpin(out))
        groups[way.turn] = way.arrow == kerb_arrow() ? range(0, 1) : range(lanes_ - 1, lanes_);
      else if (ways_on_.size() > 1 && !is_coned(out))
        groups[way.turn] = by_marks(way).value_or(by_rule(way));
    }
  }

 private:
  struct WayOn {
    TurnId turn;
    unsigned arrow;
  };

  static LaneGroup range(double first, double last) {
    return {static_cast<float>(first), static_cast<float>(last)};
  }

  unsigned kerb_arrow() const {
    return graph_.scenario().drive_on_left ? TurnLanes::kLeft : TurnLanes::kRight;
  }
  unsigned across_arrow() const {
    return graph_.scenario().drive_on_left ? TurnLanes::kRight : TurnLanes::kLeft;
  }

  unsigned arrow_by_angle(TurnId turn) const {
    const RightOfWay::Side side = rights_.conflicts[turn].side;
    if (side == RightOfWay::Side::straight) return TurnLanes::kThrough;
    return side == RightOfWay::Side::near ? kerb_arrow() : across_arrow();
  }

  unsigned arrows_with_a_way() const {
    unsigned arrows = 0;
    for (const WayOn& way : ways_on_) arrows |= way.arrow;
    return arrows;
  }

  /// Where a slip road leaves at a slight angle, both ways on look straight, and the arrows tell them apart.
  void name_a_fork() {
    unsigned painted = 0;
    for (unsigned lane = 0; lane < marked_.size(); ++lane) painted |= marked_.arrows_on(lane);
    for (const unsigned arrow : {TurnLanes::kLeft, TurnLanes::kRight}) {
      if ((painted & arrow) == 0 || (arrows_with_a_way() & arrow) != 0) continue;
      std::vector<std::pair<double, WayOn*>> ahead;
      for (WayOn& way : ways_on_) {
        if (way.arrow == TurnLanes::kThrough)
          ahead.emplace_back(leftness(graph_.network(), leg_of(in_), leg_of(graph_.movements[way.turn].out)),
                             &way);
      }
      std::sort(ahead.begin(), ahead.end());
      if (ahead.size() > 1) (arrow == TurnLanes::kLeft ? ahead.back() : ahead.front()).second->arrow = arrow;
    }
  }

  /// No road is laid out for doubling back onto or off reversed lanes, so drivers do it in single file.
  bool is_hairpin(LegId out) const {
    return (graph_.is_widened(in_) || graph_.is_widened(out)) &&
           doubles_back(graph_.network(), leg_of(in_), leg_of(out));
  }

  /// Along a reversed corridor, and where it starts and ends, police lead every lane round the corner.
  bool is_coned(LegId out) const {
    if (graph_.is_widened(in_) == graph_.is_widened(out)) return graph_.is_widened(out);
    const std::vector<LegId>& arms = graph_.arms_of(graph_.end_of(in_));
    return std::none_of(arms.begin(), arms.end(), [&](LegId arm) {
      return graph_.is_widened(graph_.is_widened(in_) ? arm : opposite_of(arm));
    });
  }

  /// A lane for a turn that cannot be made here is one for a later node, and so goes through.
  std::optional<LaneGroup> by_marks(const WayOn& way) const {
    std::optional<LaneGroup> group;
    const unsigned count = marked_.size();
    for (unsigned from_kerb = 0; from_kerb < count; ++from_kerb) {
      const unsigned lane = graph_.scenario().drive_on_left ? from_kerb : count - 1 - from_kerb;
      const unsigned arrows = marked_.arrows_on(lane) & arrows_with_a_way();
      if (((arrows != 0 ? arrows : TurnLanes::kThrough) & way.arrow) != 0)
        group = range(group ? group->first : from_kerb, from_kerb + 1);
    }
    return group;
  }

  LaneGroup by_rule(const WayOn& way) const {
    const LegId out = graph_.movements[way.turn].out;
    const unsigned arrows = arrows_with_a_way();
    const std::string& name = graph_.road_of(in_).name;
    const bool bends =
        (arrows & TurnLanes::kThrough) == 0 && !name.empty() && name == graph_.road_of(out).name;
    if (way.arrow == TurnLanes::kThrough || bends) return range(0, lanes_);
    double spare = lanes_;
    for (const WayOn& other : ways_on_) {
      if (other.arrow == TurnLanes::kThrough)
        spare -= lanes_of(graph_.ways[graph_.movements[other.turn].out], graph_.scenario());
    }
    const bool both_sides = (arrows & TurnLanes::kLeft) != 0 && (arrows & TurnLanes::kRight) != 0;
    const double width = std::clamp(std::ceil(both_sides ? spare / 2 : spare), 1.0, lanes_);
    return way.arrow == kerb_arrow() ? range(0, width) : range(lanes_ - width, lanes_);
  }

  const TurnGraph& graph_;
  const RightOfWay& rights_;
  LegId in_;
  double lanes_;
  TurnLanes marked_;
  std::vector<WayOn> ways_on_;
};

/// An inner leg with no arrows of its own has those of the approach that leads straight into it.
TurnLanes marks_on(const TurnGraph& graph, const RightOfWay& rights, LegId leg) {
  if (!graph.ways[leg].turn_lanes.empty() || !rights.approaches[leg].inner) return graph.ways[leg].turn_lanes;
  for (const TurnId turn : graph.turns_at(graph.start_of(leg))) {
    const auto [in, out] = graph.movements[turn];
    if (out == leg && rights.conflicts[turn].side == RightOfWay::Side::straight)
      return graph.ways[in].turn_lanes;
  }
  return {};
}

/// A travel model's link may stand for several roads, and a network in memory has no shape.
bool is_a_street(const TurnGraph& graph, LegId leg) {
  const Way& way = graph.ways[leg];
  const std::array<double, 2>& bearings = graph.road_of(leg).bearings;
  return lanes_of(way, graph.scenario()) <= std::max(1.0, way.lanes) &&
         (bearings[0] != 0 || bearings[1] != 0);
}

}  // namespace

double lanes_of(const Way& way, const Scenario& scenario) {
  return std::max({1.0, way.lanes, way.capacity_vph / scenario.capacity_factor / kMostOfALaneVph});
}

IdVector<TurnId, LaneGroup> lane_groups_of(const TurnGraph& graph, const RightOfWay& right_of_way) {
  IdVector<TurnId, LaneGroup> groups(graph.movements.size());
  for (LegId leg; leg < graph.ways.size(); ++leg) {
    const RightOfWay::Rule rule = right_of_way.rules[graph.end_of(leg)];
    if (rule == RightOfWay::Rule::free || !graph.is_open(leg)) continue;
    const double lanes = lanes_of(graph.ways[leg], graph.scenario());
    const TurnLanes marked = marks_on(graph, right_of_way, leg);
    if (rule != RightOfWay::Rule::roundabout && is_a_street(graph, leg) && (lanes > 1 || !marked.empty())) {
      LaneSharer(graph, right_of_way, leg, marked).share(groups);
    } else {
      for (const TurnId turn : graph.turns_from(leg)) groups[turn].last = static_cast<float>(lanes);
    }
  }
  return groups;
}

}  // namespace contraflow
