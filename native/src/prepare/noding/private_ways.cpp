// Private, service and barred roads, and those with an obstacle such as a ford, are last resorts: they stay
// open only where a public street has no other way.
//
// Public roads fall into groups: first the connected components, and then the strongly connected ones. Each
// time, a shortest-path tree over the last resorts leads from every group to the largest. A tree closes no
// loop, so no last resort becomes a short cut.
#include "prepare/noding/private_ways.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "base/dijkstra.hpp"
#include "base/disjoint_sets.hpp"
#include "base/message.hpp"
#include "import/map/network_checks.hpp"
#include "import/map/problems.hpp"
#include "import/map/zone.hpp"

namespace contraflow::io {
namespace {

using Paths = Dijkstra<std::uint32_t, double>;
using Groups = std::vector<std::uint32_t>;  ///< Per junction, one member of its group.

/// A one-way road counts as this many times its length for connecting two components.
constexpr double kOneWayPenalty = 100;

/// Any private road that is shorter than this is a likelier way out than one through a fixed barrier or
/// an obstacle.
constexpr double kFixedBarrierM = 10'000;

/// A street that ends with the data this far beyond the zone leads away from it.
constexpr double kClearOfZoneM = 1000;

struct Arc {
  std::uint32_t tail;
  std::uint32_t head;
  double cost;  ///< 0 on a road that is open anyway.
  std::size_t piece;
  bool forward;
};

bool is_last_resort(const Piece& piece) { return piece.line->last_resort || piece.barrier != nullptr; }

double cost_of(const Piece& piece) {
  const bool fixed = piece.barrier != nullptr && piece.barrier->type != Barrier::Type::gate;
  return piece.length_m + (fixed ? kFixedBarrierM : 0);
}

/// Keeps the worse of two barriers.
void bar(Piece& piece, const Barrier& barrier) {
  if (piece.barrier == nullptr || piece.barrier->type < barrier.type) piece.barrier = &barrier;
}

/// Kosaraju's method.
Groups strong_components(const std::vector<Arc>& arcs, std::size_t junctions) {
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
/// The group of each junction in `served` counts as having one.
std::vector<Arc> arcs_to_largest(const std::vector<Piece>& pieces, const std::vector<Arc>& arcs,
                                 const Groups& groups, bool inhabited_only,
                                 const std::vector<std::uint32_t>& served = {}) {
  std::vector<double> size(groups.size());
  std::vector<bool> wanted(groups.size());
  for (const std::uint32_t junction : served) {
    ++size[groups[junction]];
    wanted[groups[junction]] = true;
  }
  for (const Piece& piece : pieces) {
    if (is_last_resort(piece)) continue;
    for (const std::uint32_t group : {groups[piece.from], groups[piece.to]}) {
      size[group] += piece.length_m;
      wanted[group] = wanted[group] || piece.line->road.homes > 0 || !inhabited_only;
    }
  }
  std::vector<std::vector<std::uint32_t>> into(groups.size());
  for (std::uint32_t i = 0; i < arcs.size(); ++i) {
    if (groups[arcs[i].tail] != groups[arcs[i].head]) into[groups[arcs[i].head]].push_back(i);
  }
  std::vector<std::uint32_t> by_size;
  for (std::uint32_t group = 0; group < size.size(); ++group) {
    if (size[group] > 0) by_size.push_back(group);
  }
  std::stable_sort(by_size.begin(), by_size.end(), [&](auto a, auto b) { return size[a] > size[b]; });

  Paths paths(groups.size());
  std::vector<const Arc*> leaves_by(groups.size());
  std::vector<bool> settled(groups.size());
  for (const std::uint32_t largest : by_size) {
    if (!settled[largest]) paths.offer(largest, 0);
    for (std::uint32_t group = 0; paths.next(group);) {
      settled[group] = true;
      if (group != largest) leaves_by[group] = &arcs[paths.via(group)];
      for (const std::uint32_t i : into[group]) {
        const std::uint32_t tail = groups[arcs[i].tail];
        if (!settled[tail]) paths.offer(tail, paths.distance(group) + arcs[i].cost, i);
      }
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

/// Closes the last resorts, except the shortest chain from each cut-off component to the rest, and the
/// shortest way out of each neighbourhood that has only a way in. The junctions in `ways_out` count as one
/// place, so that nothing is opened between two streets that each have a way out. Those in `served` are
/// connected even if no open street ends there.
void close_needless_last_resorts(std::vector<Piece>& pieces, const std::vector<bool>& ways_out,
                                 std::vector<std::uint32_t> served) {
  if (std::all_of(pieces.begin(), pieces.end(), is_last_resort) ||
      std::none_of(pieces.begin(), pieces.end(), is_last_resort))
    return;
  const auto beyond = static_cast<std::uint32_t>(ways_out.size());
  for (std::uint32_t& junction : served) junction = ways_out[junction] ? beyond : junction;
  std::vector<Piece> drawn = pieces;
  DisjointSets components(beyond + 1);
  std::vector<Arc> arcs;
  for (std::size_t i = 0; i < drawn.size(); ++i) {
    Piece& piece = drawn[i];
    if (ways_out[piece.from]) piece.from = beyond;
    if (ways_out[piece.to]) piece.to = beyond;
    if (!is_last_resort(piece)) {
      components.join(piece.from, piece.to);
      continue;
    }
    pieces[i].close(&Piece::ab);
    pieces[i].close(&Piece::ba);
    const bool two_way = piece.ab.capacity_vph > 0 && piece.ba.capacity_vph > 0;
    const double cost = cost_of(piece) * (two_way ? 1 : kOneWayPenalty);
    arcs.push_back({piece.from, piece.to, cost, i, true});
    arcs.push_back({piece.to, piece.from, cost, i, false});
  }
  const auto reopen = [&](std::size_t i, Way Piece::*way) {
    if ((drawn[i].*way).capacity_vph > 0) pieces[i].*way = drawn[i].*way;
  };
  Groups groups(beyond + 1);
  for (std::uint32_t junction = 0; junction <= beyond; ++junction)
    groups[junction] = components.root(junction);
  for (const Arc& arc : arcs_to_largest(drawn, arcs, groups, false, served)) {
    reopen(arc.piece, &Piece::ab);
    reopen(arc.piece, &Piece::ba);
  }

  arcs.clear();
  for (std::size_t i = 0; i < drawn.size(); ++i) {
    const Piece& piece = drawn[i];
    const auto cost = [&](const Way& now) { return now.capacity_vph > 0 ? 0 : cost_of(piece) + 1; };
    if (piece.ab.capacity_vph > 0) arcs.push_back({piece.from, piece.to, cost(pieces[i].ab), i, true});
    if (piece.ba.capacity_vph > 0) arcs.push_back({piece.to, piece.from, cost(pieces[i].ba), i, false});
  }
  // Only outwards, as the other direction would add to the public way in.
  for (const Arc& arc : arcs_to_largest(drawn, arcs, strong_components(arcs, beyond + 1), true))
    reopen(arc.piece, arc.forward ? &Piece::ab : &Piece::ba);
}

class PrivateWays {
 public:
  PrivateWays(CutLines& cut, const RawNetwork& raw, const RoadSource& source, Remarks& remarks)
      : cut_(cut), raw_(raw), source_(source), remarks_(remarks) {}

  std::vector<ShutLink> close() {
    ways_out_ = find_ways_out();
    bar_streets();
    drop_last_resorts();
    mark_barriers();
    return shut_links_of(cut_, source_.profile);
  }

 private:
  /// A barrier, and a piece that it makes a last resort.
  struct Barred {
    const Barrier* barrier;
    const Piece* piece;
    Point position;
  };

  /// Makes a last resort of each piece with an obstacle, and of one piece beside each barrier on a public
  /// street. It takes a piece that runs straight out of the data, which would be an exit for anyone placed on
  /// it, or else the shorter piece.
  void bar_streets() {
    std::map<std::uint32_t, std::vector<Piece*>> beside;
    for (Piece& piece : cut_.pieces) {
      if (piece.line->obstacle) add_barred(piece, *piece.line->obstacle, middle_of(piece.shape()));
      for (const std::uint32_t end : {piece.from, piece.to}) {
        if (cut_.barrier_at.count(end) > 0) beside[end].push_back(&piece);
      }
    }
    const auto runs_out = [&](const Piece& piece) { return ways_out_[piece.from] != ways_out_[piece.to]; };
    const bool free_way_out = std::any_of(cut_.pieces.begin(), cut_.pieces.end(), [&](const Piece& piece) {
      return runs_out(piece) && !is_last_resort(piece) &&
             cut_.barrier_at.count(piece.from) + cut_.barrier_at.count(piece.to) == 0;
    });
    const auto rank = [&](const Piece* side) {
      return std::tuple(!side->line->last_resort, !side->line->obstacle, !(free_way_out && runs_out(*side)),
                        side->length_m);
    };
    for (auto& [junction, sides] : beside) {
      const Barrier& barrier = *cut_.barrier_at[junction];
      const auto is_private = [](const Piece* side) { return side->line->last_resort; };
      if (sides.size() < 2 || (!barrier.is_obstacle() && std::any_of(sides.begin(), sides.end(), is_private)))
        continue;
      if (sides.size() == 2) {
        add_barred(*sides[rank(sides[1]) < rank(sides[0]) ? 1 : 0], barrier, cut_.positions[junction]);
      } else {
        bar_junction(junction, sides);
      }
    }
  }

  /// An obstacle on a junction lies on all its roads. A gate or a bollard there does not say which road it
  /// closes, so it is taken to close all but the main one.
  void bar_junction(std::uint32_t junction, std::vector<Piece*> sides) {
    const Barrier& barrier = *cut_.barrier_at[junction];
    if (!barrier.is_obstacle()) {
      const auto rank = [&](const Piece* side) {
        const auto on_its_line = [&](const Piece* other) { return other->line == side->line; };
        return std::pair(source_.profile.find_or_minor(side->line->road.road_class).lane_capacity_vph,
                         std::count_if(sides.begin(), sides.end(), on_its_line));
      };
      std::vector<Piece*> ranked = sides;
      std::stable_sort(ranked.begin(), ranked.end(), [&](auto a, auto b) { return rank(a) > rank(b); });
      const bool has_main_road = rank(ranked[1]) > rank(ranked[2]);
      sides.assign(ranked.begin() + (has_main_road ? 2 : 0), ranked.end());
      mark(remarks_, problem::kBarrier, cut_.positions[junction],
           say("{} has a {} on a junction.", label_of(ranked[0]->line->road), barrier.kind),
           say("{}: some barriers stand on a junction, and are taken to close all its roads but a clear main "
               "road. Move each onto the road that it closes.",
               file_named(source_.path)));
    }
    for (Piece* side : sides) add_barred(*side, barrier, cut_.positions[junction]);
  }

  void add_barred(Piece& piece, const Barrier& barrier, Point position) {
    bar(piece, barrier);
    barred_.push_back({&barrier, &piece, position});
  }

  /// By the zone's bounds.
  bool is_in_zone(std::uint32_t junction) const {
    return source_.window && source_.window->box.grown(-kSurroundingsM).holds(cut_.positions[junction]);
  }

  /// Per junction: whether it is among streets that reach into the zone, and leave it only past a barrier.
  std::vector<bool> find_shut_in() const {
    std::vector<bool> shut_in(cut_.positions.size());
    DisjointSets streets(shut_in.size());
    for (const Piece& piece : cut_.pieces) {
      if (piece.capacity() > 0 && piece.barrier == nullptr) streets.join(piece.from, piece.to);
    }
    for (std::uint32_t at = 0; at < shut_in.size(); ++at) {
      if (is_in_zone(at)) shut_in[streets.root(at)] = true;
    }
    for (std::uint32_t at = 0; at < shut_in.size(); ++at) {
      if (ways_out_[at]) shut_in[streets.root(at)] = false;
    }
    for (std::uint32_t at = 0; at < shut_in.size(); ++at) shut_in[at] = shut_in[streets.root(at)];
    return shut_in;
  }

  Message warning_for_closed(const Barrier& barrier, const Road& road) const {
    if (!barrier.is_obstacle() || !source_.profile.find_or_minor(road.road_class).major) return {};
    return say(
        "{}: some main roads were left out, since a car cannot count on them. If one will be passable, "
        "remove the tag that says otherwise.",
        file_named(source_.path));
  }

  Message warning_for_opened(const Barrier& opened) const {
    if (opened.type == Barrier::Type::gate) return {};
    return opened.is_obstacle()
               ? say("{}: some streets have no way out but by a road that a car cannot count on, such as a "
                     "ford. The times assume that cars get through. Check that they can, or plan another "
                     "way.",
                     file_named(source_.path))
               : say("{}: some streets have no way out but through a bollard or the like, which is taken to "
                     "be removed. Check that it can be.",
                     file_named(source_.path));
  }

  void mark_barriers() {
    if (barred_.empty()) return;
    const std::vector<bool> shut_in = find_shut_in();
    std::set<std::pair<const Barrier*, bool>> marked;
    Tally left_out;
    for (const auto& [barrier, piece, position] : barred_) {
      const bool open = piece->capacity() > 0;
      if ((!open && piece->line->last_resort) || !marked.emplace(barrier, open).second) continue;
      if (!open && barrier->is_obstacle()) left_out.add(piece->line->road.source_id);
      Problem& problem =
          mark(remarks_, problem::kBarrier, position,
               say("{} has a {}. {}", label_of(piece->line->road), barrier->kind,
                   open ? "It is used, as a street has no other way out." : "No traffic passes it."),
               open ? warning_for_opened(*barrier) : warning_for_closed(*barrier, piece->line->road));
      if (open && (shut_in[piece->from] || shut_in[piece->to])) problem.reach_m = 2 * kSurroundingsM;
      if (piece->line->obstacle) problem.reach_m += piece->length_m / 2;
    }
    if (!left_out) return;
    remarks_.note(
        "obstacles",
        say("{}: fords and other roads that a car cannot count on were left out: {}{}.",
            file_named(source_.path), grouped(left_out.count), such_as(say("road {}", left_out.first))));
  }

  /// Per junction: whether a road goes on from there into the world outside the zone, because either the
  /// window or the data ends.
  std::vector<bool> find_ways_out() const {
    std::vector<bool> out(cut_.positions.size());
    const auto is_shut = [](const Piece& piece) { return piece.line->last_resort || piece.line->obstacle; };
    if (!source_.window ||
        (cut_.barrier_at.empty() && std::none_of(cut_.pieces.begin(), cut_.pieces.end(), is_shut)))
      return out;
    RoadMap streets;
    streets.projection = raw_.projection;
    streets.profile = source_.profile;
    streets.reserve(cut_.positions.size(), cut_.pieces.size());
    std::vector<std::optional<NodeId>> nodes(cut_.positions.size());
    const auto node_of = [&](std::uint32_t junction) {
      std::optional<NodeId>& node = nodes[junction];
      if (!node) node = streets.add_node(cut_.positions[junction]);
      return *node;
    };
    // find_data_edge() needs only the roads' ends, lanes and classes.
    for (const Piece& piece : cut_.pieces) {
      if (piece.line->last_resort) continue;
      Road road;
      road.from = node_of(piece.from);
      road.to = node_of(piece.to);
      road.ab = piece.line->road.ab;
      road.ba = piece.line->road.ba;
      road.road_class = piece.line->road.road_class;
      streets.add_road(std::move(road), {});
    }
    if (streets.roads().empty()) return out;
    // A street that goes on as a private road does not end with the data.
    std::vector<int> degree(cut_.positions.size());
    for (const Piece& piece : cut_.pieces) {
      ++degree[piece.from];
      ++degree[piece.to];
    }
    const std::vector<Edge> edges = find_data_edge(streets, Workers(source_.threads)).edges;
    const Box zone = source_.window->box.grown(-kSurroundingsM);
    for (std::size_t junction = 0; junction < nodes.size(); ++junction) {
      const std::optional<NodeId> node = nodes[junction];
      if (!node) continue;
      // A street that ends near the zone, or short of what the window left unread, may just have met the sea.
      const bool cut = edges[*node] >= Edge::likely_cut;
      const bool on_rim = edges[*node] != Edge::inland && !raw_.clipped;
      out[junction] = degree[junction] == 1 && (cut || on_rim) &&
                      !zone.grown(cut ? 0 : kClearOfZoneM).holds(cut_.positions[junction]);
    }
    for (std::size_t i = 0; raw_.clipped && i < out.size(); ++i)
      out[i] = out[i] || !source_.window->box.holds(cut_.positions[i]);
    return out;
  }

  /// The ends of barred public roads that must be reached: the world beyond, and the zone's homes past an
  /// obstacle, whose people would otherwise seem to start on the safe side of it.
  std::vector<std::uint32_t> find_served() const {
    std::vector<std::uint32_t> served;
    for (const Piece& piece : cut_.pieces) {
      if (piece.barrier == nullptr || piece.line->last_resort) continue;
      const bool has_homes = piece.barrier->is_obstacle() && piece.line->road.homes > 0;
      for (const std::uint32_t end : {piece.from, piece.to}) {
        if (ways_out_[end] || (has_homes && is_in_zone(end))) served.push_back(end);
      }
    }
    return served;
  }

  void drop_last_resorts() {
    close_needless_last_resorts(cut_.pieces, ways_out_, find_served());
    double dropped_m = 0;
    for (const Piece& piece : cut_.pieces) {
      if (piece.capacity() == 0 && piece.line->last_resort) dropped_m += piece.length_m;
    }
    if (dropped_m == 0) return;
    remarks_.note("private_roads", say("{}: {} of private roads, service roads and tracks were left out. "
                                       "People there leave by the nearest public street.",
                                       file_named(source_.path), in_km(dropped_m)));
  }

  CutLines& cut_;
  const RawNetwork& raw_;
  const RoadSource& source_;
  Remarks& remarks_;
  std::vector<bool> ways_out_;  ///< Per junction.
  std::vector<Barred> barred_;
};

}  // namespace

std::vector<ShutLink> close_private_ways(CutLines& cut, const RawNetwork& raw, const RoadSource& source,
                                         Remarks& remarks) {
  return PrivateWays(cut, raw, source, remarks).close();
}

}  // namespace contraflow::io
