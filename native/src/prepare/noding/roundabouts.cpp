#include <algorithm>

#include "prepare/noding/noding.hpp"
#include "prepare/turns/bans.hpp"

namespace contraflow::io {
namespace {

constexpr double kLongestRingM = 400;
constexpr int kMostSteps = 200;

/// A circle has 1, a hexagon 0.91 and a square block of one-way streets 0.79.
constexpr double kLeastRoundness = 0.85;

/// With nothing but its shape to go by, a ring of several lines must be smaller and rounder.
constexpr double kLongestPiecedRingM = 250;
constexpr double kLeastPiecedRoundness = 0.9;

/// Its arcs then meet within 65 degrees of straight, whose cosine this is.
constexpr double kLeastSmoothness = 0.42;

class RingFinder {
 public:
  explicit RingFinder(RoadMap& map) : map_(map), leaving_(map.nodes().size()), degree_(map.nodes().size()) {
    for (RoadId id; id < map.roads().size(); ++id) {
      const Road& road = map.roads()[id];
      ++degree_[road.from];
      ++degree_[road.to];
      if (road.length_m > kLongestRingM) continue;
      const bool forward = road.ab.lanes > 0;
      leaving_[forward ? road.from : road.to].push_back({id, forward});
      if (is_undirected(id)) leaving_[road.to].push_back({id, false});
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

  bool is_undirected(RoadId id) const {
    return !is_one_way(id) && map_.source.undirected.count(map_.source_rows[id]) > 0;
  }

  bool runs_on_smoothly(Leg in, Leg out) const {
    const Polyline before = shape_of(map_, in.back());
    const Polyline after = shape_of(map_, out);
    const double product = (before[0].x - before[1].x) * (after[1].x - after[0].x) +
                           (before[0].y - before[1].y) * (after[1].y - after[0].y);
    return product > kLeastSmoothness * distance(before[0], before[1]) * distance(after[0], after[1]);
  }

  bool may_follow(Leg next) const {
    const RoadId id = next.road;
    if (map_.roads()[id].roundabout) return false;
    if (std::any_of(ring_.begin(), ring_.end(), [&](const Leg& leg) { return leg.road == id; })) return false;
    if (ring_.empty()) return true;
    const RoadId first = ring_.front().road;
    if (is_one_way(first)) return is_one_way(id);
    return map_.source_rows[first] == map_.source_rows[id] ||
           (is_undirected(first) && is_undirected(id) && runs_on_smoothly(ring_.back(), next));
  }

  bool close_ring(NodeId start, NodeId at, double metres) {
    for (const Leg& leg : leaving_[at]) {
      const Road& road = map_.roads()[leg.road];
      const double length = metres + road.length_m;
      if (length > kLongestRingM || !may_follow(leg) || --steps_left_ < 0) continue;
      ring_.push_back(leg);
      const NodeId next = leg.forward ? road.to : road.from;
      if (next == start ? is_round(length) && !is_loop() : close_ring(start, next, length)) return true;
      ring_.pop_back();
    }
    return false;
  }

  bool is_round(double length) const {
    double area = 0;
    bool pieced = false;
    for (const Leg& leg : ring_) {
      area += area_swept(shape_of(map_, leg), {});
      pieced = pieced ||
               (!is_one_way(leg.road) && map_.source_rows[leg.road] != map_.source_rows[ring_.front().road]);
    }
    const double roundness = 4 * kPi * std::abs(area) / (length * length);
    return pieced ? length <= kLongestPiecedRingM && roundness > kLeastPiecedRoundness
                  : roundness > kLeastRoundness;
  }

  /// A road that passes under itself makes a ring too, with its way in and its way out at one node. A loop
  /// ramp may also close a ring with the two roads that it links.
  bool is_loop() const {
    int junctions = 0;
    int arms = 0;
    bool has_ramp = false;
    for (const Leg& leg : ring_) {
      const int others = degree_[end_of(map_.scenario.network, leg)] - 2;
      junctions += others > 0 ? 1 : 0;
      arms += others;
      has_ramp = has_ramp || map_.is_motorway(leg.road);
    }
    return (junctions == 1 && arms > 1) || (has_ramp && junctions < 3);
  }

  RoadMap& map_;
  std::vector<std::vector<Leg>> leaving_;
  std::vector<int> degree_;
  std::vector<Leg> ring_;
  int steps_left_ = 0;
};

}  // namespace

std::size_t find_roundabouts(RoadMap& map) { return RingFinder(map).mark_all(); }

}  // namespace contraflow::io
