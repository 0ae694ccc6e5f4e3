// Which roads outside the zone could cause a queue in it?
//
// Each boundary node is fed all that the zone's roads could bring it, reversed wherever they may be. That
// flow is sent on to safety over the outside roads as they are. Where it does not all get through, the nodes
// that it can still reach lie behind a minimum cut, and join the plan. The plan may reverse the roads of the
// cut, so their far ends are then fed what that would add. In the end, the nodes next to those that joined
// can all pass on whatever may reach them, at the same time, so making them the exits changes no result.
//
// In a town, the nodes that join may be a whole district, whose cut only shows where the data stops. Traffic
// has dispersed there, so the district's farther junctions count as safe, and the search starts again.
#include <algorithm>
#include <deque>
#include <map>
#include <optional>

#include "base/dijkstra.hpp"
#include "base/disjoint_sets.hpp"
#include "model/plan.hpp"
#include "prepare/scenario/outside_roads.hpp"

namespace contraflow::io {
namespace {

/// Less than this is rounding.
constexpr double kLeastVph = 0.01;

/// Connected roads are a district if they have this many junctions and room for this many vehicles, as 30 km
/// of street have.
constexpr double kDistrictRoom = 4000;
constexpr std::size_t kFewestJunctions = 20;

/// The leg's capacity at its worst moment, with nothing reversed.
double sure_vph(const OutsideRoads& outside, Leg leg) {
  double factor = 1;
  for (const Closure& closure : outside.road_of(leg).closures) factor = std::min(factor, closure.factor);
  return factor * outside.way_of(leg).capacity_vph;
}

/// Its capacity with all the lanes that a plan may give it.
double most_vph(const RoadMap& map, Leg leg) {
  const Ways ways = ways_at_best(map.roads()[leg.road], map.scenario.reversed_capacity);
  return (leg.forward ? ways.ab : ways.ba).capacity_vph;
}

/// A maximum flow by shortest augmenting paths. The solver's MaxFlow does not serve, since the sources here
/// change as the flow grows.
class OutboundFlow {
 public:
  OutboundFlow(const RoadMap& map, const OutsideRoads& outside, const std::vector<Safety>& safety)
      : map_(map),
        outside_(outside),
        safety_(safety),
        flow_(map.roads().size()),
        via_(safety.size()),
        seen_(safety.size()),
        congested_(safety.size()) {}

  void feed(NodeId start, double vph) {
    for (waiting_.emplace_back(start, vph); !waiting_.empty(); waiting_.pop_front()) {
      auto [node, left] = waiting_.front();
      while (left > kLeastVph && !congested_[node]) {
        if (const std::optional<NodeId> end = search(node)) {
          left -= augment(node, *end, left);
        } else {
          move_the_cut();
        }
      }
    }
  }

  const std::vector<bool>& congested() const { return congested_; }

 private:
  double flow_on(Leg leg) const { return leg.forward ? flow_[leg.road] : -flow_[leg.road]; }
  double spare_on(Leg leg) const { return sure_vph(outside_, leg) - flow_on(leg); }

  /// The nearest safe node that has a path with spare capacity from the start.
  std::optional<NodeId> search(NodeId start) {
    seen_[start] = ++searches_;
    reached_.assign(1, start);
    for (std::size_t i = 0; i < reached_.size(); ++i) {
      const NodeId node = reached_[i];
      if (safety_[node] != Safety::none) return node;
      for (const Leg leg : outside_.leaving[node]) {
        const NodeId next = outside_.head_of(leg);
        if (seen_[next] == searches_ || congested_[next] || spare_on(leg) <= kLeastVph) continue;
        seen_[next] = searches_;
        via_[next] = leg;
        reached_.push_back(next);
      }
    }
    return std::nullopt;
  }

  double augment(NodeId start, NodeId end, double vph) {
    const auto before = [&](NodeId node) { return outside_.head_of(via_[node].back()); };
    for (NodeId node = end; node != start; node = before(node)) vph = std::min(vph, spare_on(via_[node]));
    for (NodeId node = end; node != start; node = before(node))
      flow_[via_[node].road] += via_[node].forward ? vph : -vph;
    return vph;
  }

  void move_the_cut() {
    for (const NodeId node : reached_) congested_[node] = true;
    for (const NodeId node : reached_) {
      for (const Leg leg : outside_.leaving[node]) {
        if (!congested_[outside_.head_of(leg)])
          waiting_.emplace_back(outside_.head_of(leg), most_vph(map_, leg) - flow_on(leg));
      }
    }
  }

  const RoadMap& map_;
  const OutsideRoads& outside_;
  const std::vector<Safety>& safety_;
  std::vector<double> flow_;  ///< Per road, from a to b.
  std::vector<Leg> via_;
  std::vector<std::size_t> seen_;  ///< Per node, the last search that reached it.
  std::size_t searches_ = 0;
  std::vector<NodeId> reached_;
  std::vector<bool> congested_;
  std::deque<std::pair<NodeId, double>> waiting_;
};

/// Per node, the metres by outside roads from the nearest boundary node.
std::vector<double> metres_from_boundary(const OutsideRoads& outside) {
  Dijkstra<NodeId, double> paths(outside.leaving.size());
  for (const NodeId start : outside.boundary_nodes) paths.offer(start, 0);
  for (NodeId node; paths.next(node);) {
    for (const Leg leg : outside.leaving[node])
      paths.offer(outside.head_of(leg), paths.distance(node) + outside.road_of(leg).length_m);
  }
  return paths.distances();
}

/// Drops the side streets and estates that are attached at one node and have no boundary node or exit. This
/// is Tarjan's search for cut vertices.
void drop_side_streets(const OutsideRoads& outside, RoadsBeyond& beyond) {
  struct Visit {
    NodeId node;
    std::size_t next_road = 0;
    std::size_t first_below = 0;  ///< Its place in `found`; the nodes after that were found through it.
    std::size_t lowest = 0;       ///< The earliest node that those have a road to; 0 if they must stay.
  };
  std::vector<std::size_t> number(outside.leaving.size());
  std::size_t count = 0;
  std::vector<NodeId> found;
  std::vector<Visit> path;
  const auto enter = [&](NodeId node) {
    number[node] = ++count;
    path.push_back({node, 0, found.size(), outside.is_boundary(node) || beyond.exits[node] ? 0 : count});
    found.push_back(node);
  };
  for (const NodeId start : outside.boundary_nodes) {
    if (number[start] == 0) enter(start);
    while (!path.empty()) {
      Visit& visit = path.back();
      if (visit.next_road < outside.leaving[visit.node].size()) {
        const Leg leg = outside.leaving[visit.node][visit.next_road++];
        if (!beyond.roads[leg.road]) continue;
        const NodeId next = outside.head_of(leg);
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
        for (const Leg leg : outside.leaving[found.back()]) beyond.roads[leg.road] = false;
      }
    }
  }
}

/// Per node: whether it lies on a way to safety over roads that never close, and not in an enclave beside
/// one.
std::vector<bool> nodes_on_the_way(const OutsideRoads& outside, const std::vector<Safety>& safety) {
  RoadsBeyond open{std::vector<bool>(outside.inside.size()), std::vector<bool>(safety.size())};
  DisjointSets sets(safety.size());
  for (NodeId node; node < safety.size(); ++node) {
    open.exits[node] = safety[node] != Safety::none;
    for (const Leg leg : outside.leaving[node]) {
      if (sure_vph(outside, leg) <= 0) continue;
      open.roads[leg.road] = true;
      sets.join(node, outside.head_of(leg));
    }
  }
  drop_side_streets(outside, open);
  std::vector<bool> leads_on(safety.size());
  for (NodeId node; node < safety.size(); ++node) {
    if (open.exits[node]) leads_on[sets.root(node)] = true;
  }
  std::vector<bool> through(safety.size());
  for (NodeId node; node < safety.size(); ++node) {
    const std::vector<Leg>& legs = outside.leaving[node];
    through[node] = leads_on[sets.root(node)] &&
                    std::any_of(legs.begin(), legs.end(), [&](Leg leg) { return open.roads[leg.road]; });
  }
  return through;
}

/// Makes the farther half of each district's junctions safe, and returns whether there were any. Traffic on a
/// motorway has not dispersed, whatever lies beside it, and neither has traffic in an enclave.
bool disperse_in_districts(const RoadMap& map, const OutsideRoads& outside,
                           const std::vector<bool>& congested, const std::vector<double>& metres,
                           const std::vector<bool>& through, std::vector<Safety>& safety) {
  DisjointSets groups(safety.size());
  std::vector<double> room(safety.size());
  for (RoadId id; id < outside.inside.size(); ++id) {
    const Road& road = map.roads()[id];
    if (outside.inside[id] || !congested[road.from] || !congested[road.to] || map.is_motorway(id)) continue;
    groups.join(road.from, road.to);
    room[road.from] += room_on(road);
  }
  std::map<std::uint32_t, std::pair<double, std::vector<NodeId>>> districts;
  for (NodeId node; node < safety.size(); ++node) {
    if (!congested[node]) continue;
    auto& [own_room, junctions] = districts[groups.root(node)];
    own_room += room[node];
    const std::vector<Leg>& legs = outside.leaving[node];
    if (legs.size() > 2 && through[node] && !outside.is_boundary(node) &&
        std::none_of(legs.begin(), legs.end(), [&](Leg leg) { return map.is_motorway(leg.road); }))
      junctions.push_back(node);
  }
  bool any = false;
  for (auto& [root, district] : districts) {
    auto& [own_room, junctions] = district;
    if (own_room <= kDistrictRoom || junctions.size() < kFewestJunctions) continue;
    std::sort(junctions.begin(), junctions.end(), [&](NodeId a, NodeId b) { return metres[a] < metres[b]; });
    const double median = metres[junctions[junctions.size() / 2]];
    for (const NodeId node : junctions) {
      if (metres[node] >= median) safety[node] = Safety::dispersed;
    }
    any = true;
  }
  return any;
}

/// The shortest drive over the flagged roads that starts at another boundary node and ends with `last`, if
/// any.
std::optional<double> seconds_to_reenter(const OutsideRoads& outside, const std::vector<bool>& roads,
                                         Leg last, Dijkstra<NodeId, double>& paths) {
  paths.clear();
  paths.offer(outside.head_of(last.back()), outside.way_of(last).time_s);
  for (NodeId node; paths.next(node);) {
    if (node == outside.head_of(last) || outside.network.nodes[node].exit) continue;
    if (outside.is_boundary(node)) return paths.distance(node);
    for (const Leg leg : outside.leaving[node]) {
      if (roads[leg.road])
        paths.offer(outside.head_of(leg), paths.distance(node) + outside.way_of(leg.back()).time_s);
    }
  }
  return std::nullopt;
}

}  // namespace

RoadsBeyond find_roads_beyond(const RoadMap& map, const OutsideRoads& outside,
                              const std::vector<NodeId>& starts, std::vector<Safety> safety) {
  std::vector<double> arriving(safety.size());
  for (RoadId id; id < outside.inside.size(); ++id) {
    if (!outside.inside[id]) continue;
    const Road& road = map.roads()[id];
    arriving[road.to] += most_vph(map, {id, true});
    arriving[road.from] += most_vph(map, {id, false});
  }
  const std::vector<double> metres = metres_from_boundary(outside);
  const std::vector<bool> through = nodes_on_the_way(outside, safety);
  std::vector<bool> congested(safety.size());
  for (bool again = true; again;
       again = disperse_in_districts(map, outside, congested, metres, through, safety)) {
    OutboundFlow outflow(map, outside, safety);
    for (const NodeId start : starts) outflow.feed(start, arriving[start]);
    congested = outflow.congested();
  }

  RoadsBeyond beyond{std::vector<bool>(outside.inside.size()), std::vector<bool>(safety.size())};
  for (const NodeId start : starts) beyond.exits[start] = !congested[start];
  for (NodeId node; node < safety.size(); ++node) {
    if (!congested[node]) continue;
    for (const Leg leg : outside.leaving[node]) {
      beyond.roads[leg.road] = true;
      beyond.exits[outside.head_of(leg)] = !congested[outside.head_of(leg)];
    }
  }
  drop_side_streets(outside, beyond);
  return beyond;
}

void zero_outside_times(RoadMap& map, const OutsideRoads& outside, const std::vector<bool>& roads) {
  std::vector<std::pair<Way*, double>> ways_back;
  Dijkstra<NodeId, double> paths(map.nodes().size());
  for (const NodeId node : outside.boundary_nodes) {
    for (const Leg out : outside.leaving[node]) {
      if (map.nodes()[node].exit || !roads[out.road]) continue;
      Road& road = map.roads()[out.road];
      if (const std::optional<double> seconds = seconds_to_reenter(outside, roads, out.back(), paths))
        ways_back.emplace_back(out.forward ? &road.ba : &road.ab, std::min(*seconds, kMaxTravelTimeS));
    }
  }
  for (RoadId id; id < roads.size(); ++id) {
    Road& road = map.roads()[id];
    if (roads[id]) road.ab.time_s = road.ba.time_s = road.homes = 0;
  }
  for (const auto& [way, seconds] : ways_back) way->time_s = seconds;
}

}  // namespace contraflow::io
