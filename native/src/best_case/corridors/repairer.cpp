// A blocked static flow is mended by the cheapest path from its cut to somewhere with room, on which roads
// with enough residual capacity are free and others cost their reversal. A late area is mended road by road,
// where its reduced costs say that more lanes gain the most.
#include "best_case/corridors/local_search.hpp"

#include <algorithm>
#include <tuple>

namespace contraflow::solver {
namespace {

/// The search runs over three copies of each vertex, since a stretch of reversed roads costs a corridor
/// unless it lengthens one.
enum State : std::uint32_t { driving, attached, detached, kStates };

constexpr Ticks kDetourPerDecimetre = 200;
constexpr Ticks kLongDetour = 600'000;

Vertex copy_of(Vertex v, State state) { return Vertex(v * kStates + state); }
Vertex original_of(Vertex copy) { return Vertex(copy / kStates); }
State state_of(Vertex copy) { return static_cast<State>(copy % kStates); }

std::int64_t decimetres(double metres) { return static_cast<std::int64_t>(10 * std::min(metres, 1e15)); }

}  // namespace

Repairer::Repairer(Draft& draft)
    : draft_(draft),
      graph_(draft.graph()),
      search_(std::size_t{kStates} * graph_.vertex_count()),
      held_(draft.stretches().count()) {}

bool Repairer::can_reverse(Arc arc) const {
  return draft_.rate_if_reversed(arc) > draft_.rates()[arc] &&
         held_[draft_.stretches().index_of(graph_.road_of(arc))] != stamp_;
}

// On one edge, flow both ways cancels out. Near a ban the two directions are apart, and both may be in use.
Volume Repairer::displaced_by(Arc arc, const StaticFlow& flow) const {
  Volume displaced = 0;
  for (const Arc other : graph_.arcs_of(graph_.road_of(arc))) {
    if (other != graph_.partner[arc] && graph_.along(other) != graph_.along(arc))
      displaced += std::max<Volume>(0, flow.net_flow(other));
  }
  return displaced;
}

void Repairer::reverse(Arc arc) {
  draft_.set(graph_.road_of(arc), draft_.best_direction_for(arc));
  hold(graph_.road_of(arc));
}

bool Repairer::widen_cut(const TrialFlow& blocked, Volume width, double most_m, Random& random) {
  const StaticFlow& flow = blocked.flow();
  const ReversalGraph& reversals = draft_.reversals();
  const std::int64_t corridor = decimetres(reversals.corridor_m());
  const std::int64_t limit = decimetres(most_m);
  const auto noise = static_cast<std::uint32_t>(random.below(1U << 30U));
  search_.clear();
  const auto take = [&](Arc arc, State state, std::int64_t cost, bool crosses_cut) {
    const Vertex w = graph_.head[arc];
    if (blocked.on_source_side(w)) return;
    const Arc via(arc * kStates + state);  // The copy of the arc that leaves this copy of its tail.
    const bool has_room = flow.preflow.residual[arc] >= width;
    if (!has_room && draft_.rate_if_reversed(arc) == 0) return;
    if (graph_.is_within_junction(arc)) return search_.offer(copy_of(w, state), cost, via);
    // Free roads are not quite free, so that the search heads for an exit and does not flood them all.
    cost += std::clamp(draft_.times().detour(graph_, arc), Ticks(0), kLongDetour) / kDetourPerDecimetre;
    const std::int64_t owed = state == detached ? corridor : 0;
    const bool free = has_room && !crosses_cut;  // The cut itself must grow.
    if (free && cost + owed <= limit) search_.offer(copy_of(w, driving), cost + owed, via);
    if ((free && state == driving) || !can_reverse(arc) || (free && flow.net_flow(arc) < 0)) return;
    if (flow.capacity_at(arc, draft_.rate_if_reversed(arc)) - flow.net_flow(arc) < width) return;
    const RoadId road = graph_.road_of(arc);
    const double scatter =
        tuning_.least_scatter + tuning_.scatter_range * (((road + noise) * 0x9E3779B1U) >> 24U) / 256.0;
    const bool paid = reversals.plan()[road] != Direction::unchanged;
    const double displaced =
        std::min(1.0, static_cast<double>(displaced_by(arc, flow)) / static_cast<double>(width));
    const std::int64_t price = cost + (paid ? 0 : decimetres(reversals.length_of(road) * scatter)) +
                               decimetres(displaced * tuning_.displacement_m) + 1;
    const bool touches = state == attached || paid || reversals.extends_a_corridor(graph_.leg_of(arc));
    if (price <= limit) search_.offer(copy_of(w, touches ? attached : detached), price, via);
  };
  for (const Arc arc : blocked.cut()) take(arc, driving, 0, true);
  scans_ += blocked.cut().size();

  std::int64_t best_cost = limit + 1;
  Vertex best;
  for (Vertex copy; search_.next(copy) && search_.distance(copy) < best_cost;) {
    const Vertex v = original_of(copy);
    const State state = state_of(copy);
    const std::int64_t cost = search_.distance(copy) + (state == detached ? corridor : 0);
    if (-flow.preflow.excess[v] > width / 2 && cost < best_cost) {
      best_cost = cost;
      best = copy;
    }
    for (const Scope::Step step : draft_.scope().from(v))
      take(step.arc, state, search_.distance(copy), false);
  }
  if (best_cost > limit) return false;

  std::vector<Arc> bought;
  for (Vertex copy = best; !blocked.on_source_side(original_of(copy));) {
    const Arc arc(search_.via(copy) / kStates);
    if (state_of(copy) != driving && graph_.is_road(arc)) bought.push_back(arc);
    copy = copy_of(graph_.tail(arc), static_cast<State>(search_.via(copy) % kStates));
  }
  for (const Arc arc : bought) reverse(arc);
  return !bought.empty();
}

// The arcs from one junction to the next that must be reversed if this one is to carry more.
std::vector<Arc> Repairer::stretch_around(Arc arc) const {
  std::vector<Arc> stretch{arc};
  for (const bool downstream : {true, false}) {
    for (Arc at = downstream ? arc : graph_.partner[arc]; graph_.is_bend(graph_.head[at]);) {
      at = graph_.onward_from(at);
      const Arc next = downstream ? at : graph_.partner[at];
      if (next == arc) return {};
      if (draft_.rates()[next] >= draft_.rate_if_reversed(arc)) continue;
      if (can_reverse(next)) stretch.push_back(next);
      if (!can_reverse(next) && draft_.rates()[next] <= draft_.rates()[arc]) return {};
    }
  }
  return stretch;
}

bool Repairer::widen_bottleneck(const AreaFlow& late, double missing, double most_m) {
  const ReversalGraph& reversals = draft_.reversals();
  std::vector<std::tuple<double, double, Arc>> offers;  // Gain for each metre, gain, and where.
  for (const Arc arc : graph_.arcs()) {
    if (draft_.rate_if_reversed(arc) == 0 || late.reduced_cost(arc) >= 0 || !can_reverse(arc)) continue;
    const std::vector<Arc> stretch = stretch_around(arc);
    double cost = 0;
    bool touches = false;
    Rate rate = kUnlimited;
    for (const Arc part : stretch) {
      cost += reversals.length_of(graph_.road_of(part));
      touches = touches || reversals.extends_a_corridor(graph_.leg_of(part));
      rate = std::min(rate, draft_.rate_if_reversed(part));
    }
    cost += touches ? 0 : reversals.corridor_m();
    const auto displaces = [&](Arc part) {
      const std::vector<Arc>& both_ways = graph_.arcs_of(graph_.road_of(part));
      return std::any_of(both_ways.begin(), both_ways.end(), [&](Arc other) {
        return graph_.along(other) != graph_.along(part) && late.flow(other) > 0;
      });
    };
    if (std::any_of(stretch.begin(), stretch.end(), displaces)) cost += tuning_.displacement_m;
    const double gain =
        static_cast<double>(-late.reduced_cost(arc)) * static_cast<double>(rate - draft_.rates()[arc]);
    if (!stretch.empty() && cost <= most_m)
      offers.emplace_back(gain / (cost + tuning_.stretch_fixed_m), gain, arc);
  }
  scans_ += graph_.arc_count() / 8;
  // The gains are upper bounds, so buying up to half of what is missing at once buys little that is not
  // needed.
  std::sort(offers.rbegin(), offers.rend());
  double gained = 0;
  for (const auto& [value, gain, arc] : offers) {
    if (gained > 0 && (gained + gain > missing / 2 || value < std::get<0>(offers.front()) / 4)) break;
    if (!can_reverse(arc)) continue;
    for (const Arc part : stretch_around(arc)) reverse(part);
    gained += gain;
  }
  return !offers.empty();
}

bool Repairer::repair(double most_effort, std::size_t most_work, Random& random, const Monitor& monitor) {
  for (const std::size_t start = work() + draft_.work(); work() + draft_.work() - start <= most_work;) {
    monitor.check();
    const double budget_m = most_effort - draft_.reversals().effort();
    if (budget_m < 0) return false;
    if (const auto [blocked, missing] = draft_.blocked_flow(); blocked != nullptr) {
      // One wide path is better than several narrow ones, if there is one. A trial does not insist.
      auto width = static_cast<Volume>(static_cast<double>(missing) * (0.25 + 0.75 * random.unit())) + 1;
      const Volume narrowest = most_effort == kForever ? 1 : width / 4 + 1;
      while (!widen_cut(*blocked, width, budget_m, random)) {
        if (width <= narrowest) return false;
        width = width / 4 + (width < 4 ? 1 : 0);
      }
      // Settling takes far longer than finding a path, so a cut that is short of many gets several at once.
      for (Volume left = missing - 4 * width; most_effort == kForever && left > 4 * width;
           left -= 4 * width) {
        if (!widen_cut(*blocked, width, budget_m, random)) break;
      }
    } else if (const auto [late, shortfall] = draft_.late_area(); late != nullptr) {
      if (!widen_bottleneck(*late, shortfall, budget_m)) return false;
    } else {
      return true;
    }
  }
  return false;
}

bool Repairer::join(const std::vector<RoadId>& corridor, bool downstream, double most_m) {
  const ReversalGraph& reversals = draft_.reversals();
  const PerVertex<Ticks>& to_exit = draft_.times().to_exit;
  search_.clear();
  for (const RoadId road : corridor) {
    for (const Arc arc : graph_.arcs_of(road)) {
      if (graph_.along(arc) == reversals.plan()[road])
        search_.offer(downstream ? graph_.head[arc] : graph_.tail(arc), 0);
    }
  }
  for (Vertex v; search_.next(v);) {
    if (search_.distance(v) > 0 && reversals.count_at(graph_.node_of(v)) > 0) {
      for (Arc arc = search_.via(v); arc != kNoArc;
           arc = search_.via(downstream ? graph_.tail(arc) : graph_.head[arc])) {
        if (graph_.is_road(arc)) reverse(arc);
      }
      return true;
    }
    for (const Arc out : graph_.arcs_from(v)) {
      const Arc arc = downstream ? out : graph_.partner[out];
      if (graph_.is_within_junction(arc) && draft_.rates()[arc] > 0)
        search_.offer(graph_.head[out], search_.distance(v), arc);
      if (!can_reverse(arc)) continue;
      // The link must not lie idle: traffic runs that way, or could not yet but would get nearer to an exit.
      const Volume traffic = draft_.main_flow().net_flow(arc);
      const bool outward = traffic > 0 || (traffic == 0 && draft_.rates()[arc] == 0 &&
                                           to_exit[graph_.head[arc]] < to_exit[graph_.tail(arc)]);
      const std::int64_t length =
          search_.distance(v) + decimetres(reversals.length_of(graph_.road_of(arc))) + 1;
      if (outward && length <= decimetres(most_m)) search_.offer(graph_.head[out], length, arc);
    }
  }
  return false;
}

}  // namespace contraflow::solver
