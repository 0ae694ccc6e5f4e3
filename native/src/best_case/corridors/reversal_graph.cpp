#include "best_case/corridors/reversal_graph.hpp"

#include <algorithm>
#include <array>
#include <cassert>

namespace contraflow::solver {

ReversalGraph::ReversalGraph(const RoadGraph& graph, double weight)
    : junctions_(&graph.junctions()),
      weight_(weight),
      plan_(no_reversals(graph.network())),
      position_(plan_.size()),
      arms_(arms_under(graph.network(), plan_)),
      seen_(arms_.size()) {
  for (const Road& road : graph.network().roads) {
    length_.push_back(road.length_m);
    ends_.push_back({road.from, road.to});
  }
}

double ReversalGraph::effort() const {
  const double posts_km = Effort::kKmPerCorridor * corridors_ + Effort::kKmPerEndOrFork * ends_and_forks_;
  return static_cast<double>(millimetres_) / 1000 +
         1000 * (weight_ * posts_km + Effort::kKmPerSideRoad * side_roads_);
}

bool ReversalGraph::extends_a_corridor(Leg leg) const {
  const Arms& start = arms_[ends_[leg.road][leg.forward ? 0 : 1]];
  const Arms& end = arms_[ends_[leg.road][leg.forward ? 1 : 0]];
  return (start.reversed_in > 0 && start.reversed_out == 0) || (end.reversed_out > 0 && end.reversed_in == 0);
}

// Searches from both ends in step, so that it costs only as much as the smaller side.
bool ReversalGraph::joined(NodeId a, NodeId b) const {
  stamp_ += 2;
  std::array<std::vector<NodeId>, 2> open{{{a}, {b}}};
  seen_[a] = stamp_;
  seen_[b] = stamp_ + 1;
  for (std::uint32_t side = 0; !open[side].empty(); side ^= 1U) {
    const NodeId node = open[side].back();
    open[side].pop_back();
    for (const Leg leg : junctions_->leaving(node)) {
      if (plan_[leg.road] == Direction::unchanged) continue;
      const NodeId next = other_end(leg.road, node);
      if (seen_[next] == stamp_ + side) continue;
      if (seen_[next] == stamp_ + (side ^ 1U)) return true;
      seen_[next] = stamp_ + side;
      open[side].push_back(next);
    }
  }
  return false;
}

int ReversalGraph::corridors_added_by(RoadId road) const {
  assert(plan_[road] == Direction::unchanged);
  const auto [a, b] = ends_[road];
  if (count_at(a) == 0 || count_at(b) == 0) return count_at(a) == count_at(b) ? 1 : 0;
  return joined(a, b) ? 0 : -1;
}

void ReversalGraph::count_arms(RoadId road, int change) {
  for (const bool at_a : {true, false}) {
    Arms& arms = arms_[ends_[road][at_a ? 0 : 1]];
    ends_and_forks_ -= (arms.is_end() ? 1 : 0) + arms.forks();
    side_roads_ -= arms.side_roads();
    (at_a == (plan_[road] == Direction::ab) ? arms.reversed_out : arms.reversed_in) += change;
    ends_and_forks_ += (arms.is_end() ? 1 : 0) + arms.forks();
    side_roads_ += arms.side_roads();
  }
  millimetres_ += change * std::llround(1000 * length_[road]);
}

void ReversalGraph::set(RoadId road, Direction direction) {
  const bool was_reversed = plan_[road] != Direction::unchanged;
  if (was_reversed) {
    count_arms(road, -1);
  } else if (direction != Direction::unchanged) {
    corridors_ += corridors_added_by(road);
    position_[road] = static_cast<std::uint32_t>(roads_.size());
    roads_.push_back(road);
  }
  plan_[road] = direction;
  if (direction != Direction::unchanged) {
    count_arms(road, 1);
  } else if (was_reversed) {
    corridors_ -= corridors_added_by(road);
    position_[roads_.back()] = position_[road];
    roads_[position_[road]] = roads_.back();
    roads_.pop_back();
  }
}

std::vector<RoadId> ReversalGraph::corridor_of(RoadId road) const {
  stamp_ += 2;
  std::vector<NodeId> queue{ends_[road][0]};
  std::vector<RoadId> roads;
  seen_[queue.front()] = stamp_;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    const NodeId node = queue[i];
    seen_[node] = stamp_ + 1;
    for (const Leg leg : junctions_->leaving(node)) {
      if (plan_[leg.road] == Direction::unchanged) continue;
      const NodeId next = other_end(leg.road, node);
      if (seen_[next] == stamp_ + 1) continue;
      roads.push_back(leg.road);
      if (seen_[next] != stamp_) queue.push_back(next);
      seen_[next] = stamp_;
    }
  }
  return roads;
}

std::vector<RoadId> ReversalGraph::run_from(RoadId road, NodeId end) const {
  std::vector<RoadId> run;
  for (NodeId node = end; run.empty() || road != run.front();) {
    run.push_back(road);
    node = other_end(road, node);
    if (count_at(node) != 2) break;
    const std::vector<Leg>& legs = junctions_->leaving(node);
    road = std::find_if(legs.begin(), legs.end(), [&](Leg leg) {
             return leg.road != run.back() && plan_[leg.road] != Direction::unchanged;
           })->road;
  }
  return run;
}

}  // namespace contraflow::solver
