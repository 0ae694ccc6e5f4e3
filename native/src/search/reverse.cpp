// Kim and Shekhar's FHFE reverses the roads whose flow is nearest to their capacity. Here the flows are the
// simulated ones, and the roads are gathered into corridors that police can run.
#include <algorithm>
#include <set>

#include "search/candidates.hpp"

namespace contraflow::search {
namespace {

/// A road is full if it has carried one of these shares of what it could by the 90% time, or was at work for
/// as much of that time. No more than that share of its traffic may have come the other way.
constexpr std::array<double, 2> kFullShares{0.65, 0.4};
constexpr double kMostOncoming = 0.3;

/// A corridor is tried further along roads that were at work for this share of the time.
constexpr double kBusyShare = 0.25;

/// A reversed road is idle if its own lanes would have been less full than this.
constexpr double kIdleShare = 0.6;

constexpr std::size_t kMostBottlenecks = 12;

class CorridorFinder {
 public:
  CorridorFinder(const Situation& now, const Stretches& stretches)
      : now_(now),
        graph_(now.streets.graph),
        network_(graph_.network()),
        stretches_(stretches),
        turns_(graph_.movements.size()) {
    for (const Turn& turn : now.run.turns)
      turns_[graph_.turn_between(id_of(turn.in), id_of(turn.out)).value()] = turn.vehicles;
  }

  std::vector<Candidate> find() && {
    std::vector<std::pair<double, LegId>> bottlenecks;
    for (LegId leg; leg < graph_.ways.size(); ++leg) {
      if (is_full(leg, kFullShares.back())) bottlenecks.emplace_back(-promise_of(leg), leg);
    }
    std::sort(bottlenecks.begin(), bottlenecks.end());
    std::set<LegId> covered;
    std::size_t count = 0;
    for (const auto& [promise, leg] : bottlenecks) {
      if (promise == 0 || count == kMostBottlenecks) break;
      if (covered.count(leg) > 0) continue;
      ++count;
      for (const double share : kFullShares) {
        const std::vector<Leg> path = path_through(leg, share);
        for (const Leg part : path) {
          if (share == kFullShares.front()) covered.insert(id_of(part));
        }
        offer(path);
      }
      // The first few are also tried with every branch that feeds them, and the present corridors without
      // theirs.
      if (count <= 2) offer(group_around(leg, kFullShares.back()));
      if (count == 2) offer_trims();
    }
    if (count < 2) offer_trims();
    return std::move(candidates_);
  }

  /// A corridor that is fed or drained by a narrow road cannot fill, and that road's queue may be short.
  std::vector<Candidate> find_extensions() && {
    const IdVector<NodeId, Arms> arms = arms_under(network_, now_.plan.reversals);
    std::vector<std::pair<double, LegId>> joining;
    for (LegId leg; leg < graph_.ways.size(); ++leg) {
      if (is_full(leg, kBusyShare) &&
          (arms[graph_.end_of(leg)].reversed_out > 0 || arms[graph_.start_of(leg)].reversed_in > 0))
        joining.emplace_back(-vehicles_on(leg) * now_.run.legs[leg].busy_min, leg);
    }
    std::sort(joining.begin(), joining.end());
    for (const auto& [load, leg] : joining) offer(path_through(leg, kBusyShare));
    return std::move(candidates_);
  }

 private:
  double vehicles_on(LegId leg) const { return now_.run.legs[leg].vehicles; }

  bool is_full(LegId leg, double share) const {
    const Leg own = leg_of(leg);
    const Road& road = network_.roads[own.road];
    if (now_.plan.reversals[own.road] != Direction::unchanged || road.kept ||
        !allows(road, direction_of(own)) || vehicles_on(leg) == 0)
      return false;
    return now_.run.legs[leg].busy_min >= share * now_.run.min_90 &&
           vehicles_on(opposite_of(leg)) <= kMostOncoming * vehicles_on(leg);
  }

  /// The vehicles that have left a queue of its own making, if that lasted.
  double promise_of(LegId leg) const {
    const LegRecord& record = now_.run.legs[leg];
    const double lateness = std::min(1.0, record.limiting_until_min / now_.run.min_90);
    return lateness * lateness * record.vehicles * record.limiting_min / record.busy_min;
  }

  /// It follows the heaviest stream both ways, for as long as the roads are full.
  std::vector<Leg> path_through(LegId start, double share) const {
    std::vector<Leg> path{leg_of(start)};
    std::set<NodeId> seen{graph_.start_of(start), graph_.end_of(start)};
    for (const bool downstream : {true, false}) {
      for (LegId at = start;;) {
        std::optional<LegId> next;
        double most = 0;
        for (const TurnId turn : graph_.turns_at(downstream ? graph_.end_of(at) : graph_.start_of(at))) {
          const auto [in, out] = graph_.movements[turn];
          if ((downstream ? in : out) != at || turns_[turn] <= most) continue;
          most = turns_[turn];
          next = downstream ? out : in;
        }
        if (!next || !is_full(*next, share) ||
            !seen.insert(downstream ? graph_.end_of(*next) : graph_.start_of(*next)).second)
          break;
        path.push_back(leg_of(at = *next));
      }
    }
    return path;
  }

  std::vector<Leg> group_around(LegId start, double share) const {
    std::vector<Leg> group{leg_of(start)};
    std::set<LegId> seen{start};
    for (std::size_t i = 0; i < group.size(); ++i) {
      for (const NodeId node : {start_of(network_, group[i]), end_of(network_, group[i])}) {
        for (const LegId arm : graph_.arms_of(node)) {
          for (const LegId leg : {arm, opposite_of(arm)}) {
            if (is_full(leg, share) && seen.insert(leg).second) group.push_back(leg_of(leg));
          }
        }
      }
    }
    return group;
  }

  /// In whole stretches, and in order. Empty if the planner keeps any part of those as it is.
  std::vector<Leg> completed(const std::vector<Leg>& legs) const {
    std::set<Leg> whole;
    bool kept = false;
    for (const Leg leg : legs) {
      stretches_.for_stretch(leg.road, direction_of(leg), [&](RoadId road, Direction direction) {
        whole.insert(leg_along(road, direction));
        kept = kept || network_.roads[road].kept;
      });
    }
    return kept ? std::vector<Leg>() : std::vector<Leg>(whole.begin(), whole.end());
  }

  void offer(const std::vector<Leg>& add, const std::vector<Leg>& drop = {}) {
    Candidate candidate{{MeasureKind::reverse, completed(add)}, {MeasureKind::reverse, completed(drop)}};
    const auto is_it = [&](const Candidate& other) {
      return other.add.legs == candidate.add.legs && other.drop.legs == candidate.drop.legs;
    };
    if (candidate.add.legs.size() + candidate.drop.legs.size() > 0 &&
        std::none_of(candidates_.begin(), candidates_.end(), is_it))
      candidates_.push_back(std::move(candidate));
  }

  bool is_idle(Leg leg) const {
    const LegId id = id_of(leg);
    // A road that was one-way against the traffic has no lanes of its own to fall back on.
    const double own_vph = graph_.usual_way_of(id).capacity_vph;
    const double could =
        (own_vph > 0 ? kIdleShare * own_vph : kIdleShare / 10 * graph_.ways[id].capacity_vph) *
        now_.run.min_90 / 60;
    return vehicles_on(id) < could &&
           (own_vph == 0 || now_.run.legs[id].busy_min < kIdleShare / 2 * now_.run.min_90);
  }

  /// Each corridor without the idle stretches at its tips.
  void offer_trims() {
    for (const std::vector<RoadId>& corridor : corridors_of(network_, now_.plan.reversals)) {
      IdVector<NodeId, Arms> arms = arms_under(network_, now_.plan.reversals);
      std::set<Leg> dropped;
      for (std::size_t before = SIZE_MAX; before != dropped.size();) {
        before = dropped.size();
        for (const RoadId road : corridor) {
          const Leg leg = leg_along(road, now_.plan.reversals[road]);
          Arms& start = arms[start_of(network_, leg)];
          Arms& end = arms[end_of(network_, leg)];
          if ((start.reversed_in > 0 && end.reversed_out > 0) || !is_idle(leg) || !dropped.insert(leg).second)
            continue;
          --start.reversed_out;
          --end.reversed_in;
        }
      }
      std::vector<Leg> whole_stretches;
      for (const Leg leg : dropped) {
        const std::vector<Leg> stretch = completed({leg});
        if (!stretch.empty() && std::includes(dropped.begin(), dropped.end(), stretch.begin(), stretch.end()))
          whole_stretches.push_back(leg);
      }
      if (whole_stretches.size() < corridor.size()) offer({}, whole_stretches);
    }
  }

  const Situation& now_;
  const TurnGraph& graph_;
  const Network& network_;
  const Stretches& stretches_;
  IdVector<TurnId, double> turns_;
  std::vector<Candidate> candidates_;
};

}  // namespace

std::vector<Candidate> reversals_to_try(const Situation& now, const Stretches& stretches) {
  return CorridorFinder(now, stretches).find();
}

std::vector<Candidate> extensions_to_try(const Situation& now, const Stretches& stretches) {
  return CorridorFinder(now, stretches).find_extensions();
}

}  // namespace contraflow::search
