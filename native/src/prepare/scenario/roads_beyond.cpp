#include "prepare/scenario/roads_beyond.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <optional>
#include <queue>
#include <set>

#include "base/disjoint_sets.hpp"
#include "model/plan.hpp"

namespace contraflow::io {
namespace {

/// Less than this is rounding.
constexpr double kLeastVph = 0.01;

/// Roads that hang together and hold more vehicles than this, as 30 km of street do, are a district, unless
/// they are a few long ones.
constexpr double kDistrictRoom = 4000;
constexpr std::size_t kFewestJunctions = 20;

/// What the road takes from this end, at its worst moment and with nothing reversed.
double sure_vph(const Road& road, NodeId from) {
  double factor = 1;
  for (const Closure& closure : road.closures) factor = std::min(factor, closure.factor);
  return factor * (road.from == from ? road.ab : road.ba).capacity_vph;
}

double most_vph(const RoadMap& map, const Road& road, NodeId from) {
  const Ways ways = ways_at_best(road, map.scenario.reversed_capacity);
  return (road.from == from ? ways.ab : ways.ba).capacity_vph;
}

/// A flow by shortest augmenting paths. They are short, and the network changes as the flow grows.
class Outflow {
 public:
  Outflow(const RoadMap& map, const Surroundings& around, const std::vector<Safety>& safety)
      : map_(map),
        around_(around),
        safety_(safety),
        flow_(map.roads().size()),
        via_(safety.size()),
        seen_(safety.size()),
        held_up_(safety.size()) {}

  void feed(NodeId gate, double vph) {
    for (waiting_.emplace_back(gate, vph); !waiting_.empty(); waiting_.pop_front()) {
      auto [node, left] = waiting_.front();
      while (left > kLeastVph && !held_up_[node]) {
        if (const std::optional<NodeId> end = search(node)) {
          left -= send(node, *end, left);
        } else {
          hold_up_the_reached();
        }
      }
    }
  }

  const std::vector<bool>& held_up() const { return held_up_; }

 private:
  double flow_from(RoadId id, NodeId node) const {
    return map_.roads()[id].from == node ? flow_[id] : -flow_[id];
  }
  double spare_from(RoadId id, NodeId node) const {
    return sure_vph(map_.roads()[id], node) - flow_from(id, node);
  }

  std::optional<NodeId> search(NodeId start) {
    seen_[start] = ++searches_;
    reached_.assign(1, start);
    for (std::size_t i = 0; i < reached_.size(); ++i) {
      const NodeId node = reached_[i];
      if (safety_[node] != Safety::none) return node;
      for (const RoadId id : around_.roads_at[node]) {
        const NodeId next = other_end(map_.roads()[id], node);
        if (seen_[next] == searches_ || held_up_[next] || spare_from(id, node) <= kLeastVph) continue;
        seen_[next] = searches_;
        via_[next] = id;
        reached_.push_back(next);
      }
    }
    return std::nullopt;
  }

  double send(NodeId start, NodeId end, double vph) {
    const auto before = [&](NodeId node) { return other_end(map_.roads()[via_[node]], node); };
    for (NodeId node = end; node != start; node = before(node))
      vph = std::min(vph, spare_from(via_[node], before(node)));
    for (NodeId node = end; node != start; node = before(node))
      flow_[via_[node]] += map_.roads()[via_[node]].to == node ? vph : -vph;
    return vph;
  }

  void hold_up_the_reached() {
    for (const NodeId node : reached_) held_up_[node] = true;
    for (const NodeId node : reached_) {
      for (const RoadId id : around_.roads_at[node]) {
        const Road& road = map_.roads()[id];
        if (!held_up_[other_end(road, node)])
          waiting_.emplace_back(other_end(road, node), most_vph(map_, road, node) - flow_from(id, node));
      }
    }
  }

  const RoadMap& map_;
  const Surroundings& around_;
  const std::vector<Safety>& safety_;
  std::vector<double> flow_;  ///< Per road, from a to b.
  std::vector<RoadId> via_;
  std::vector<std::size_t> seen_;  ///< Per node, the last search that reached it.
  std::size_t searches_ = 0;
  std::vector<NodeId> reached_;
  std::vector<bool> held_up_;
  std::deque<std::pair<NodeId, double>> waiting_;
};

/// Makes safe the farther half of each district's junctions, and returns whether there were any. Traffic on a
/// motorway has not spread out, whatever lies beside it.
bool spread_out_in_districts(const RoadMap& map, const Surroundings& around, const std::vector<bool>& held_up,
                             const std::vector<double>& metres, std::vector<Safety>& safety) {
  DisjointSets groups(safety.size());
  std::vector<double> room(safety.size());
  for (RoadId id; id < around.inside.size(); ++id) {
    const Road& road = map.roads()[id];
    if (around.inside[id] || !held_up[road.from] || !held_up[road.to] || map.is_motorway(id)) continue;
    groups.join(road.from, road.to);
    room[road.from] += room_on(road);
  }
  std::map<std::uint32_t, std::pair<double, std::vector<NodeId>>> districts;
  for (NodeId node; node < safety.size(); ++node) {
    if (!held_up[node]) continue;
    auto& [own_room, junctions] = districts[groups.root(node)];
    own_room += room[node];
    const std::vector<RoadId>& roads = around.roads_at[node];
    if (roads.size() > 2 && !around.is_gate(node) &&
        std::none_of(roads.begin(), roads.end(), [&](RoadId id) { return map.is_motorway(id); }))
      junctions.push_back(node);
  }
  bool any = false;
  for (auto& [root, district] : districts) {
    auto& [own_room, junctions] = district;
    if (own_room <= kDistrictRoom || junctions.size() < kFewestJunctions) continue;
    std::sort(junctions.begin(), junctions.end(), [&](NodeId a, NodeId b) { return metres[a] < metres[b]; });
    const double median = metres[junctions[junctions.size() / 2]];
    for (const NodeId node : junctions) {
      if (metres[node] >= median) safety[node] = Safety::spread;
    }
    any = true;
  }
  return any;
}

/// Drops the side streets and estates that hang on by one node and hold no gate or exit, by Tarjan's search
/// for cut vertices.
void drop_blind_alleys(const RoadMap& map, const Surroundings& around, RoadsBeyond& beyond) {
  struct Visit {
    NodeId node;
    std::size_t next_road = 0;
    std::size_t first_below = 0;  ///< Its place in `found`; the nodes after that were found through it.
    std::size_t lowest = 0;       ///< The earliest node that those have a road to; 0 for a gate or exit.
  };
  std::vector<std::size_t> number(around.roads_at.size());
  std::size_t count = 0;
  std::vector<NodeId> found;
  std::vector<Visit> path;
  const auto enter = [&](NodeId node) {
    number[node] = ++count;
    path.push_back({node, 0, found.size(), around.is_gate(node) || beyond.exits[node] ? 0 : count});
    found.push_back(node);
  };
  for (const NodeId gate : around.gates) {
    if (number[gate] == 0) enter(gate);
    while (!path.empty()) {
      Visit& visit = path.back();
      if (visit.next_road < around.roads_at[visit.node].size()) {
        const RoadId id = around.roads_at[visit.node][visit.next_road++];
        if (!beyond.roads[id]) continue;
        const NodeId next = other_end(map.roads()[id], visit.node);
        if (number[next] == 0) {
          enter(next);
        } else {
          visit.lowest = std::min(visit.lowest, number[next]);
        }
        continue;
      }
      const Visit done = visit;
      path.pop_back();
      if (path.empty()) break;
      path.back().lowest = std::min(path.back().lowest, done.lowest);
      if (done.lowest < number[path.back().node]) continue;
      for (; found.size() > done.first_below; found.pop_back()) {
        for (const RoadId id : around.roads_at[found.back()]) beyond.roads[id] = false;
      }
    }
  }
}

/// The shortest drive to `gate` that ends with the road `last` and starts at another gate, if there is one.
std::optional<double> seconds_from_a_gate(const RoadMap& map, const Surroundings& around,
                                          const std::vector<bool>& roads, NodeId gate, RoadId last) {
  using Step = std::pair<double, NodeId>;
  std::priority_queue<Step, std::vector<Step>, std::greater<>> steps;
  const auto step_back = [&](double seconds, NodeId node, RoadId id) {
    const Road& road = map.roads()[id];
    steps.emplace(seconds + (road.to == node ? road.ab : road.ba).time_s, other_end(road, node));
  };
  std::set<NodeId> reached{gate};
  for (step_back(0, gate, last); !steps.empty();) {
    const auto [seconds, node] = steps.top();
    steps.pop();
    if (map.nodes()[node].exit || !reached.insert(node).second) continue;
    if (around.is_gate(node)) return seconds;
    for (const RoadId id : around.roads_at[node]) {
      if (roads[id]) step_back(seconds, node, id);
    }
  }
  return std::nullopt;
}

}  // namespace

RoadsBeyond find_roads_beyond(const RoadMap& map, const Surroundings& around,
                              const std::vector<NodeId>& gates, std::vector<Safety> safety) {
  std::vector<double> arriving(safety.size());
  for (RoadId id; id < around.inside.size(); ++id) {
    if (!around.inside[id]) continue;
    const Road& road = map.roads()[id];
    arriving[road.to] += most_vph(map, road, road.from);
    arriving[road.from] += most_vph(map, road, road.to);
  }
  const std::vector<double> metres = metres_from_gates(map, around);
  std::vector<bool> held_up(safety.size());
  for (bool again = true; again; again = spread_out_in_districts(map, around, held_up, metres, safety)) {
    Outflow outflow(map, around, safety);
    for (const NodeId gate : gates) outflow.feed(gate, arriving[gate]);
    held_up = outflow.held_up();
  }

  RoadsBeyond beyond{std::vector<bool>(around.inside.size()), std::vector<bool>(safety.size())};
  for (const NodeId gate : gates) beyond.exits[gate] = !held_up[gate];
  for (NodeId node; node < safety.size(); ++node) {
    if (!held_up[node]) continue;
    for (const RoadId id : around.roads_at[node]) {
      const NodeId next = other_end(map.roads()[id], node);
      beyond.roads[id] = true;
      beyond.exits[next] = !held_up[next];
    }
  }
  drop_blind_alleys(map, around, beyond);
  return beyond;
}

void stop_the_clock(RoadMap& map, const Surroundings& around, const std::vector<bool>& roads) {
  std::vector<std::pair<Way*, double>> ways_back;
  for (const NodeId gate : around.gates) {
    if (map.nodes()[gate].exit) continue;
    for (const RoadId id : around.roads_at[gate]) {
      if (!roads[id]) continue;
      Road& road = map.roads()[id];
      if (const std::optional<double> seconds = seconds_from_a_gate(map, around, roads, gate, id))
        ways_back.emplace_back(road.to == gate ? &road.ab : &road.ba, std::min(*seconds, kMaxTravelTimeS));
    }
  }
  for (RoadId id; id < roads.size(); ++id) {
    Road& road = map.roads()[id];
    if (roads[id]) road.ab.time_s = road.ba.time_s = road.homes = 0;
  }
  for (const auto& [way, seconds] : ways_back) way->time_s = seconds;
}

bool is_beyond_zone(const RoadMap& map, const Road& road) {
  return !map.zone_outline.empty() && road.homes == 0 && road.length_m > 0 &&
         std::min(road.ab.time_s, road.ba.time_s) == 0;
}

void restart_the_clock(RoadMap& map) {
  for (Road& road : map.roads()) {
    if (!is_beyond_zone(map, road)) continue;
    const RoadClass& usual = map.profile.find_or_minor(road.road_class);
    road.ab.time_s = road.ba.time_s = road.length_m / usual.speed_kmh * 3.6;
    road.speed_assumed = true;
    road.homes = usual.homes;
  }
}

}  // namespace contraflow::io
