#include <algorithm>

#include "prepare/noding/noding.hpp"

namespace contraflow::io {
namespace {

constexpr double kLongestRingM = 400;
constexpr int kMostSteps = 200;

/// A circle has 1, a hexagon 0.91 and a square block of one-way streets 0.79.
constexpr double kLeastRoundness = 0.85;

class RingFinder {
 public:
  explicit RingFinder(RoadMap& map) : map_(map), leaving_(map.nodes().size()) {
    for (RoadId id; id < map.roads().size(); ++id) {
      const Road& road = map.roads()[id];
      if (road.length_m > kLongestRingM) continue;
      const bool forward = road.ab.lanes > 0;
      leaving_[forward ? road.from : road.to].push_back({id, forward});
    }
  }

  std::size_t mark_all() {
    std::size_t count = 0;
    for (NodeId start; start < leaving_.size(); ++start) {
      ring_.clear();
      steps_left_ = kMostSteps;
      if (!close_ring(start, start, 0)) continue;
      ++count;
      for (const Leg& leg : ring_) {
        Road& road = map_.roads()[leg.road];
        road.roundabout = true;
        road.reversible = false;
        road.homes = 0;
      }
    }
    return count;
  }

 private:
  bool is_one_way(RoadId id) const {
    return map_.roads()[id].ab.lanes == 0 || map_.roads()[id].ba.lanes == 0;
  }

  bool may_follow(RoadId id) const {
    if (map_.roads()[id].roundabout) return false;
    if (std::any_of(ring_.begin(), ring_.end(), [&](const Leg& leg) { return leg.road == id; })) return false;
    if (ring_.empty()) return true;
    const RoadId first = ring_.front().road;
    return is_one_way(first) ? is_one_way(id) : map_.source_rows[first] == map_.source_rows[id];
  }

  bool close_ring(NodeId start, NodeId at, double metres) {
    for (const Leg& leg : leaving_[at]) {
      const Road& road = map_.roads()[leg.road];
      const double length = metres + road.length_m;
      if (length > kLongestRingM || !may_follow(leg.road) || --steps_left_ < 0) continue;
      ring_.push_back(leg);
      const NodeId next = leg.forward ? road.to : road.from;
      if (next == start ? is_round(length) : close_ring(start, next, length)) return true;
      ring_.pop_back();
    }
    return false;
  }

  bool is_round(double length) const {
    double twice_area = 0;
    for (const Leg& leg : ring_) {
      const Polyline& shape = map_.shapes[leg.road];
      for (std::size_t i = 1; i < shape.size(); ++i)
        twice_area += (leg.forward ? 1 : -1) * (shape[i - 1].x * shape[i].y - shape[i].x * shape[i - 1].y);
    }
    return 2 * kPi * std::abs(twice_area) > kLeastRoundness * length * length;
  }

  RoadMap& map_;
  std::vector<std::vector<Leg>> leaving_;
  std::vector<Leg> ring_;
  int steps_left_ = 0;
};

}  // namespace

std::size_t find_roundabouts(RoadMap& map) { return RingFinder(map).mark_all(); }

}  // namespace contraflow::io
