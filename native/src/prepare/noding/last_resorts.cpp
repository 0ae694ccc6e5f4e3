// Public roads fall into groups: first those that hang together at all, then those in which every place can
// reach every other. Each time, a tree of shortest chains of last resorts leads to the largest group. A tree
// closes no loop, so none of them becomes a short cut.
#include "prepare/noding/last_resorts.hpp"

#include <algorithm>
#include <queue>
#include <tuple>

#include "base/disjoint_sets.hpp"

namespace contraflow::io {
namespace {

using Groups = std::vector<std::uint32_t>;  ///< Per junction, one member of its group.

/// To join two pieces a road should go both ways.
constexpr double kOneWayPenalty = 100;

struct Arc {
  std::uint32_t tail;
  std::uint32_t head;
  double cost;  ///< 0 on a road that is open anyway.
  std::size_t stretch;
  bool forward;
};

/// Kosaraju's method.
Groups strong_groups(const std::vector<Arc>& arcs, std::size_t junctions) {
  std::vector<std::vector<std::uint32_t>> out(junctions);
  std::vector<std::vector<std::uint32_t>> in(junctions);
  for (const Arc& arc : arcs) {
    if (arc.cost > 0) continue;
    out[arc.tail].push_back(arc.head);
    in[arc.head].push_back(arc.tail);
  }
  std::vector<std::uint32_t> finished;
  std::vector<bool> seen(junctions);
  for (std::uint32_t start = 0; start < junctions; ++start) {
    if (seen[start]) continue;
    seen[start] = true;
    for (std::vector<std::uint32_t> path{start}; !path.empty();) {
      std::vector<std::uint32_t>& next = out[path.back()];
      if (next.empty()) {
        finished.push_back(path.back());
        path.pop_back();
        continue;
      }
      if (!seen[next.back()]) path.push_back(next.back());
      seen[next.back()] = true;
      next.pop_back();
    }
  }
  Groups groups(junctions);
  for (auto start = finished.rbegin(); start != finished.rend(); ++start) {
    for (std::vector<std::uint32_t> open{*start}; !open.empty();) {
      const std::uint32_t junction = open.back();
      open.pop_back();
      if (!seen[junction]) continue;
      seen[junction] = false;
      groups[junction] = *start;
      open.insert(open.end(), in[junction].begin(), in[junction].end());
    }
  }
  return groups;
}

/// The arcs by which each group with a public road, or only each inhabited one, reaches the largest it can.
std::vector<Arc> arcs_to_largest(const std::vector<Stretch>& stretches, const std::vector<Arc>& arcs,
                                 const Groups& groups, bool inhabited_only) {
  std::vector<double> size(groups.size());
  std::vector<bool> wanted(groups.size());
  for (const Stretch& stretch : stretches) {
    if (stretch.last_resort) continue;
    for (const std::uint32_t group : {groups[stretch.from], groups[stretch.to]}) {
      size[group] += stretch.length_m;
      wanted[group] = wanted[group] || stretch.inhabited || !inhabited_only;
    }
  }
  std::vector<std::vector<const Arc*>> into(groups.size());
  for (const Arc& arc : arcs) {
    if (groups[arc.tail] != groups[arc.head]) into[groups[arc.head]].push_back(&arc);
  }
  std::vector<std::uint32_t> by_size;
  for (std::uint32_t group = 0; group < size.size(); ++group) {
    if (size[group] > 0) by_size.push_back(group);
  }
  std::stable_sort(by_size.begin(), by_size.end(), [&](auto a, auto b) { return size[a] > size[b]; });

  std::vector<const Arc*> leaves_by(groups.size());
  std::vector<bool> settled(groups.size());
  using Entry = std::tuple<double, std::uint32_t, const Arc*>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (const std::uint32_t largest : by_size) {
    for (queue.emplace(0, largest, nullptr); !queue.empty();) {
      const auto [cost, group, by] = queue.top();
      queue.pop();
      if (settled[group]) continue;
      settled[group] = true;
      leaves_by[group] = by;
      for (const Arc* arc : into[group]) queue.emplace(cost + arc->cost, groups[arc->tail], arc);
    }
  }
  std::vector<Arc> needed;
  for (std::uint32_t group : by_size) {
    if (!wanted[group]) continue;
    while (const Arc* const arc = std::exchange(leaves_by[group], nullptr)) {
      needed.push_back(*arc);
      group = groups[arc->head];
    }
  }
  return needed;
}

}  // namespace

void close_needless_last_resorts(std::vector<Stretch>& stretches, std::size_t junctions) {
  if (std::all_of(stretches.begin(), stretches.end(), [](const Stretch& s) { return s.last_resort; })) return;
  const std::vector<Stretch> drawn = stretches;
  DisjointSets pieces(junctions);
  std::vector<Arc> arcs;
  for (std::size_t i = 0; i < drawn.size(); ++i) {
    const Stretch& s = drawn[i];
    if (!s.last_resort) {
      pieces.join(s.from, s.to);
      continue;
    }
    stretches[i].ab = stretches[i].ba = false;
    const double cost = s.length_m * (s.ab && s.ba ? 1 : kOneWayPenalty);
    arcs.push_back({s.from, s.to, cost, i, true});
    arcs.push_back({s.to, s.from, cost, i, false});
  }
  if (arcs.empty()) return;
  Groups groups(junctions);
  for (std::uint32_t junction = 0; junction < junctions; ++junction) groups[junction] = pieces.root(junction);
  for (const Arc& arc : arcs_to_largest(drawn, arcs, groups, false))
    stretches[arc.stretch] = drawn[arc.stretch];

  arcs.clear();
  for (std::size_t i = 0; i < drawn.size(); ++i) {
    const Stretch& s = drawn[i];
    if (s.ab) arcs.push_back({s.from, s.to, stretches[i].ab ? 0 : s.length_m + 1, i, true});
    if (s.ba) arcs.push_back({s.to, s.from, stretches[i].ba ? 0 : s.length_m + 1, i, false});
  }
  // Only outwards, as the other direction would add to the public way in.
  for (const Arc& arc : arcs_to_largest(drawn, arcs, strong_groups(arcs, junctions), true))
    (arc.forward ? stretches[arc.stretch].ab : stretches[arc.stretch].ba) = true;
}

}  // namespace contraflow::io
