#include "solve/simulate/wayfinding.hpp"

#include <algorithm>
#include <tuple>

#include "base/ledger.hpp"

namespace contraflow::simulation {
namespace {

/// Drivers turn round in the road only where that saves them this much.
constexpr double kTurningRoundS = 60;

constexpr std::uint32_t kNoEntry = UINT32_MAX;

}  // namespace

QuickestWays::QuickestWays(const Streets& streets)
    : streets_(streets),
      labels_(streets.count_states()),
      wait_s_(streets.entries.size() > 1 ? streets.entries.size() : 0),
      buckets_(labels_.size() + 1, {kNoEntry, kNoEntry}) {
  cost_s_.reserve(streets.legs.size());
  for (const Streets::Street& street : streets.legs) cost_s_.push_back(street.cost_s);
}

inline void QuickestWays::offer(std::uint32_t state, const Label& label) {
  if (label.seconds >= labels_[state].seconds) return;
  labels_[state] = label;
  const auto last_bucket = static_cast<double>(buckets_.size() - 1);
  auto& [first, last] =
      buckets_[static_cast<std::uint32_t>(std::min(label.seconds * buckets_per_s_, last_bucket))];
  const auto entry = static_cast<std::uint32_t>(entries_.size());
  (first == kNoEntry ? first : entries_[last].next) = entry;
  last = entry;
  entries_.push_back({label.seconds, state, kNoEntry});
}

void QuickestWays::search(double now_s, const IdVector<NodeId, double>& room) {
  std::fill(labels_.begin(), labels_.end(), Label());
  entries_.clear();
  for (std::size_t i = 0; i < wait_s_.size(); ++i) wait_s_[i] = streets_.entries[i].open_from(now_s) - now_s;
  for (NodeId node; node < room.size(); ++node) {
    if (room[node] <= 0) continue;
    offer(node, {0, kStayHere});
    for (const LegId arm : streets_.graph.arms_of(node))
      offer(streets_.state_after(opposite_of(arm)), {0, kStayHere});
  }
  std::vector<Streets::Link> round_bans;
  double farthest_s = 1;
  for (std::size_t done = 0; done < entries_.size();) {
    farthest_s = std::max(farthest_s, spread(round_bans));
    done = entries_.size();
    for (const Streets::Link link : round_bans) offer_link(link, label_at(link.leg));
  }
  buckets_per_s_ = static_cast<double>(buckets_.size()) / (4 * farthest_s);
  Ledger::count(Step::search, entries_.size());
}

inline void QuickestWays::offer_link(Streets::Link link, const Label& beyond) {
  const bool turns_round = link.from >= streets_.network().nodes.size() &&
                           link.from == streets_.state_after(opposite_of(link.leg));
  offer(link.from,
        {beyond.seconds + cost_of(link.leg) + (turns_round ? kTurningRoundS : 0), link.leg, beyond.hops + 1});
}

// A search backward from the exits. Buckets of time take the place of a heap. Within one the order is loose,
// so a state may be improved and filed again. Their width suits the last search.
double QuickestWays::spread(std::vector<Streets::Link>& round_bans) {
  const std::size_t nodes = streets_.network().nodes.size();
  double farthest_s = 0;
  for (auto& [first, last] : buckets_) {
    for (; first != kNoEntry; first = entries_[first].next) {
      const std::uint32_t state = entries_[first].state;
      const Label here = labels_[state];
      if (entries_[first].seconds > here.seconds) continue;
      farthest_s = std::max(farthest_s, here.seconds);
      for (const Streets::Link link : streets_.links_into(state)) {
        if (state >= nodes || here.next != opposite_of(link.leg)) {
          offer_link(link, here);
        } else if (link.from >= nodes) {
          round_bans.push_back(link);
        }
      }
    }
  }
  return farthest_s;
}

// The quickest way from the end of this leg leads back along it. So the driver turns round, or goes on
// against the quickest ways until one more leg brings them onto another. Those legs form a tree.
QuickestWays::Label QuickestWays::facing_away(LegId leg) const {
  const TurnGraph& graph = streets_.graph;
  Label best = labels_[streets_.state_after(leg)];
  if (streets_.has_ban(graph.end_of(leg))) return best;
  best.seconds += kTurningRoundS;
  std::vector<std::pair<LegId, Label>> open;  // Each with the way there.
  for (Label driven{0};; open.pop_back()) {
    for (const TurnId turn : graph.turns_from(leg)) {
      const LegId out = graph.movements[turn].out;
      const Label& beyond = labels_[streets_.state_after(out)];
      const Label further{driven.seconds + cost_of(out), driven.hops == 0 ? out : driven.next,
                          driven.hops + 1};
      if (out == opposite_of(leg) || further.seconds + beyond.seconds >= best.seconds) continue;
      if (beyond.next == opposite_of(out) && !streets_.has_ban(graph.end_of(out))) {
        open.emplace_back(out, further);
      } else {
        best = {further.seconds + beyond.seconds, further.next, further.hops + beyond.hops};
      }
    }
    if (open.empty()) return best;
    std::tie(leg, driven) = open.back();
  }
}

std::vector<NodeId> QuickestWays::farthest_first() const {
  std::vector<std::vector<NodeId>> by_hops;
  for (NodeId node; node < streets_.network().nodes.size(); ++node) {
    if (labels_[node].next == kNoWay) continue;
    by_hops.resize(std::max<std::size_t>(by_hops.size(), labels_[node].hops + 1));
    by_hops[labels_[node].hops].push_back(node);
  }
  std::vector<NodeId> nodes;
  for (auto level = by_hops.rbegin(); level != by_hops.rend(); ++level)
    nodes.insert(nodes.end(), level->begin(), level->end());
  return nodes;
}

IdVector<NodeId, double> room_at_exits(const Network& network) {
  IdVector<NodeId, double> room;
  for (const Node& node : network.nodes)
    room.push_back(!node.exit ? 0 : node.holds ? *node.holds - node.evacuees : kNoSecond);
  return room;
}

QuickestWays usual_ways(const Streets& streets) {
  QuickestWays ways(streets);
  ways.search(0, room_at_exits(streets.network()));
  return ways;
}

Guide::Guide(const Streets& streets, const Directions& directions) {
  const TurnGraph& graph = streets.graph;
  std::vector<std::pair<std::size_t, std::size_t>> rows(count_places(streets));
  for (std::size_t i = 0; i < directions.size(); ++i) {
    auto& [first, last] =
        rows[directions[i].from ? Place{id_of(*directions[i].from)} : home_at(streets, directions[i].node)];
    if (first == last) first = i;
    last = i + 1;
  }
  for (Place place = 0; place < rows.size(); ++place) {
    first_.push_back(branches_.size());
    const bool is_leg = place < streets.legs.size();
    const bool has_own = rows[place].first < rows[place].second;
    const auto [first, last] =
        rows[is_leg && !has_own ? home_at(streets, graph.end_of(LegId(place))) : place];
    for (std::size_t i = first; i < last; ++i) {
      const LegId to = directions[i].to ? id_of(*directions[i].to) : kStayHere;
      if (to == kStayHere || (is_leg ? graph.turn_between(LegId(place), to).has_value() : graph.is_open(to)))
        branches_.push_back({to, directions[i].share});
    }
  }
  first_.push_back(branches_.size());
}

}  // namespace contraflow::simulation
