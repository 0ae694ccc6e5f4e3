// A minimum-cost circulation by successive shortest paths. Invariant (complementary slackness): an arc of
// negative reduced cost is full, and one of positive reduced cost is empty. Any change restores that at once,
// leaving some vertices out of balance; solve() then joins each to the nearest terminal or opposite
// imbalance. The searches stay near the change.
#include "best_case/timing/area_flow.hpp"

#include <cassert>

namespace contraflow::solver {

AreaFlow::AreaFlow(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, const Area& area,
                   Ticks horizon)
    : graph_(&graph),
      horizon_(std::max<Ticks>(0, horizon - graph.epoch)),
      sink_(graph.exit),
      terminal_(graph.exit),
      potential_(graph.vertex_count()),
      flow_(graph.arc_count()),
      excess_(graph.vertex_count()) {
  const auto earliest = [&](Vertex v) { return -graph.lead_of(v); };
  for (const Vertex v : graph.vertices()) potential_[v] = std::max(earliest(v), horizon_ - times.to_exit[v]);
  for (const Vertex v : area) {
    potential_[v] = earliest(v);
    sink_[v] = 0;
    terminal_[v] = graph.supply[v] > 0 ? 1 : 0;
  }
  for (const Arc arc : graph.arcs()) set_rate(arc, rates[arc]);
}

void AreaFlow::add_flow(Arc arc, Rate amount) {
  flow_[arc] += amount;
  driving_ +=
      static_cast<double>(amount) * static_cast<double>(graph_->time[arc] + setting_off(graph_->tail(arc)) -
                                                        setting_off(graph_->head[arc]));
  outflow_ += amount * (sink_[graph_->head[arc]] - sink_[graph_->tail(arc)]);
}

void AreaFlow::set_rate(Arc arc, Rate rate) {
  const Ticks cost = reduced_cost(arc);
  const Rate wanted = cost < 0 ? rate : cost > 0 ? 0 : std::min(rate, flow_[arc]);
  const Rate change = wanted - flow_[arc];
  if (change == 0) return;
  add_flow(arc, change);
  for (const auto& [v, gain] :
       {std::pair{graph_->tail(arc), -change}, std::pair{graph_->head[arc], change}}) {
    if (terminal_[v]) continue;
    excess_[v] += gain;
    unbalanced_.push_back(v);
  }
}

void AreaFlow::set_horizon(const Rates& rates, Ticks horizon) {
  set_length(rates, std::max<Ticks>(0, horizon - graph_->epoch));
}

void AreaFlow::set_length(const Rates& rates, Ticks horizon) {
  // Moving the late half of the potentials with the exits leaves most reduced costs as they were.
  for (const Vertex v : graph_->vertices()) {
    if (sink_[v] || (!terminal_[v] && potential_[v] > horizon_ / 2)) potential_[v] += horizon - horizon_;
  }
  horizon_ = horizon;
  for (const Arc arc : graph_->arcs()) set_rate(arc, rates[arc]);
}

// Undoing the partner's flow is always the cheaper way along an arc, so it is used up first.
Rate AreaFlow::residual_of(Arc arc, const Rates& rates) const {
  const Rate back = flow_[graph_->partner[arc]];
  return back > 0 ? back : rates[arc] - flow_[arc];
}

void AreaFlow::augment(Arc arc, Rate amount) {
  if (flow_[graph_->partner[arc]] > 0) {
    add_flow(graph_->partner[arc], -amount);
  } else {
    add_flow(arc, amount);
  }
}

void AreaFlow::balance(Vertex start, const Rates& rates, PathSearch<Ticks>& search) {
  const RoadGraph& graph = *graph_;
  const bool sending = excess_[start] > 0;
  const int sign = sending ? 1 : -1;
  search.clear();
  search.offer(start, 0);
  Vertex end = start;
  while (search.next(end) && !terminal_[end] && sign * excess_[end] >= 0) {
    const Ticks reached = search.distance(end) + sign * potential_[end];
    for (const Arc out : graph.arcs_from(end)) {
      const Arc arc = sending ? out : graph.partner[out];
      const Arc partner = sending ? graph.partner[out] : out;
      if (flow_[partner] == 0 && flow_[arc] == rates[arc]) continue;
      const Ticks time = flow_[partner] > 0 ? -graph.time[partner] : graph.time[arc];
      search.offer(graph.head[out], reached + time - sign * potential_[graph.head[out]], arc);
    }
  }
  assert(terminal_[end] || sign * excess_[end] < 0);  // The way the imbalance came is always open.

  const Ticks length = search.distance(end);
  for (const Vertex v : search.touched())
    potential_[v] -= sign * std::max<Ticks>(0, length - search.distance(v));

  const auto before = [&](Vertex v) {
    return sending ? graph.tail(search.via(v)) : graph.head[search.via(v)];
  };
  Rate amount = sign * excess_[start];
  if (!terminal_[end]) amount = std::min(amount, -sign * excess_[end]);
  for (Vertex v = end; v != start; v = before(v))
    amount = std::min(amount, residual_of(search.via(v), rates));
  for (Vertex v = end; v != start; v = before(v)) augment(search.via(v), amount);
  excess_[start] -= sign * amount;
  if (!terminal_[end]) excess_[end] += sign * amount;
}

double AreaFlow::solve(const Rates& rates, PathSearch<Ticks>& search) {
  for (const Vertex v : unbalanced_) {
    while (excess_[v] != 0) balance(v, rates, search);
  }
  unbalanced_.clear();
  return static_cast<double>(horizon_) * static_cast<double>(outflow_) - driving_;
}

bool AreaFlow::is_optimal(const Rates& rates) const {
  for (const Arc arc : graph_->arcs()) {
    const Rate least = reduced_cost(arc) < 0 ? rates[arc] : 0;
    const Rate most = reduced_cost(arc) > 0 ? 0 : rates[arc];
    if (flow_[arc] < least || flow_[arc] > most) return false;
  }
  return std::all_of(excess_.begin(), excess_.end(), [](Rate excess) { return excess == 0; });
}

// Newton's method on a convex, piecewise linear function: after the first step it closes in from above.
double AreaFlow::time_for(Volume volume, const Rates& rates, PathSearch<Ticks>& search) {
  const auto epoch = static_cast<double>(graph_->epoch);
  for (double best = kForever;;) {
    solve(rates, search);
    assert(is_optimal(rates));
    if (outflow_ == 0) {
      if (best < kForever) return epoch + best;
      set_length(rates, 2 * horizon_ + 1);
      continue;
    }
    const double time = (static_cast<double>(volume) + driving_) / static_cast<double>(outflow_);
    if (time >= best || ticks_up(time) == horizon_) return epoch + std::min(time, best);
    best = time;
    set_length(rates, ticks_up(time));
  }
}

}  // namespace contraflow::solver
