#include "simulate/wayfinding.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "base/work.hpp"

namespace contraflow::simulation {
namespace {

/// Drivers turn round in the road only where that saves them this much.
constexpr double kTurningRoundS = 60;

constexpr std::uint32_t kNoEntry = UINT32_MAX;

}  // namespace

RouteTree::RouteTree(const Streets& streets)
    : streets_(streets),
      labels_(streets.count_states()),
      next_(count_places(streets)),
      buckets_(labels_.size() + 1, {kNoEntry, kNoEntry}) {
  cost_s_.reserve(streets.legs.size());
  for (const Streets::Street& street : streets.legs) cost_s_.push_back(street.cost_s);
  for (LegId leg; leg < cost_s_.size(); ++leg) {
    if (streets.legs[leg].closed != 0) closing_.push_back({leg});
  }
}

void RouteTree::bar(LegId leg) { set_delay(leg, kNoSecond); }

void RouteTree::set_delay(LegId leg, double seconds) {
  const Streets::Street& street = streets_.legs[leg];
  cost_s_[leg] = street.cost_s + seconds;
  if (street.closed != 0) closing_[street.closed - 1].delay_s = seconds;
}

double RouteTree::arrival_s(Place place, double start_s) const {
  if (streets_.changes_s.empty() || next(place) == kNoWay) return start_s + seconds(place);
  double now_s = start_s;
  for (std::uint32_t left = hops(place); left > 0 && next(place) < streets_.legs.size(); --left) {
    const LegId leg = next(place);
    now_s = streets_.entry_of(leg).open_from(now_s) + streets_.legs[leg].drive_s;
    place = leg;
  }
  return now_s;
}

inline void RouteTree::file(std::uint32_t state) {
  const double seconds = labels_[state].seconds;
  const auto last_bucket = static_cast<double>(buckets_.size() - 1);
  const auto bucket = static_cast<std::uint32_t>(std::min(seconds * buckets_per_s_, last_bucket));
  auto& [first, last] = buckets_[bucket];
  const auto entry = static_cast<std::uint32_t>(entries_.size());
  (first == kNoEntry ? first : entries_[last].next) = entry;
  last = entry;
  buckets_in_use_ = std::max(buckets_in_use_, bucket + 1);
  entries_.push_back({seconds, state, kNoEntry});
}

inline void RouteTree::offer_link(Streets::Link link, const Label& beyond) {
  const double seconds = beyond.seconds + cost_s_[link.leg] + (link.turns_round ? kTurningRoundS : 0);
  if (seconds >= labels_[link.from].seconds) return;
  labels_[link.from] = {seconds, link.leg, beyond.hops + 1};
  if (!link.from_dead_end) file(link.from);
}

void RouteTree::search(double now_s, const IdVector<NodeId, double>& room) {
  std::fill(labels_.begin(), labels_.end(), Label());
  entries_.clear();
  for (Closing& closing : closing_) {
    const double wait_s = streets_.entry_of(closing.leg).open_from(now_s) - now_s;
    cost_s_[closing.leg] = streets_.legs[closing.leg].cost_s + closing.delay_s + wait_s;
  }
  const auto stay = [&](std::uint32_t state) {
    if (std::exchange(labels_[state], {0, kStayHere}).next != kStayHere) file(state);
  };
  for (NodeId node; node < room.size(); ++node) {
    if (room[node] <= 0) continue;
    stay(node);
    for (const LegId arm : streets_.graph.arms_of(node)) stay(streets_.state_after(opposite_of(arm)));
  }
  std::vector<Streets::Link> round_bans;
  double farthest_s = 1;
  for (std::size_t done = 0; done < entries_.size();) {
    farthest_s = std::max(farthest_s, spread(round_bans));
    done = entries_.size();
    for (const Streets::Link link : round_bans) {
      const Label& beyond = labels_[streets_.state_after(link.leg)];
      offer_link(link, faces_away(link.leg, beyond.next) ? facing_away(link.leg) : beyond);
    }
  }
  for (Place place = 0; place < next_.size(); ++place) next_[place] = labels_[streets_.state_at(place)].next;
  buckets_per_s_ = static_cast<double>(buckets_.size()) / (2 * farthest_s);
  searched_ += entries_.size();
  WorkCounter::count(Step::search, entries_.size());
}

// A search backward from the exits. Buckets of time take the place of a heap. Within one the order is loose,
// so a state may be improved and filed again. Their width suits the last search.
double RouteTree::spread(std::vector<Streets::Link>& round_bans) {
  const std::size_t nodes = streets_.network().nodes.size();
  double farthest_s = 0;
  for (std::uint32_t bucket = 0; bucket < buckets_in_use_; ++bucket) {
    for (std::uint32_t& first = buckets_[bucket].first; first != kNoEntry; first = entries_[first].next) {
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
  buckets_in_use_ = 0;
  return farthest_s;
}

// The quickest way from the end of this leg leads back along it. So the driver turns round, or goes on
// against the quickest ways until one more leg brings them onto another. Those legs form a tree.
RouteTree::Label RouteTree::facing_away(LegId leg) const {
  const TurnGraph& graph = streets_.graph;
  Label best = labels_[streets_.state_after(leg)];
  if (graph.has_ban(graph.end_of(leg))) return best;
  best.seconds += kTurningRoundS;
  std::vector<std::pair<LegId, Label>> open;  // Each with the way there.
  for (Label driven{0};; open.pop_back()) {
    for (const TurnId turn : graph.turns_from(leg)) {
      const LegId out = graph.movements[turn].out;
      const Label& beyond = labels_[streets_.state_after(out)];
      const Label further{driven.seconds + cost_s_[out], driven.hops == 0 ? out : driven.next,
                          driven.hops + 1};
      if (out == opposite_of(leg) || further.seconds + beyond.seconds >= best.seconds) continue;
      if (beyond.next == opposite_of(out) && !graph.has_ban(graph.end_of(out))) {
        open.emplace_back(out, further);
      } else {
        best = {further.seconds + beyond.seconds, further.next, further.hops + beyond.hops};
      }
    }
    if (open.empty()) return best;
    std::tie(leg, driven) = open.back();
  }
}

IdVector<NodeId, double> room_at_exits(const Network& network) {
  IdVector<NodeId, double> room;
  for (const Node& node : network.nodes)
    room.push_back(!node.exit ? 0 : node.holds ? *node.holds - node.evacuees : kNoSecond);
  return room;
}

RouteTree usual_ways(const Streets& streets) {
  RouteTree ways(streets);
  ways.search(0, room_at_exits(streets.network()));
  return ways;
}

RouteTree ways_round(const Streets& streets, const std::vector<Leg>& diversions) {
  RouteTree ways(streets);
  for (const Leg leg : diversions) ways.bar(id_of(leg));
  ways.search(streets.setup_s, room_at_exits(streets.network()));
  return ways;
}

}  // namespace contraflow::simulation
