// Augmenting paths by breadth-first search from the excess, wide ones first. Invariant: undoing the logged
// pushes restores the committed flow.
#include "best_case/corridors/trial_flow.hpp"
#include <algorithm>
#include <cassert>
#include "base/work.hpp"

namespace contraflow::solver {

Scope::Scope(const RoadGraph& graph, const PerArc<std::uint8_t>& is_main) {
  for (const Vertex v : graph.vertices()) {
    first_.push_back(steps_.size());
    bool on_main_road = false;
    for (const Arc arc : graph.arcs_from(v)) on_main_road = on_main_road || is_main[arc] != 0;
    for (const Arc arc : graph.arcs_from(v)) {
      if (!on_main_road || is_main[arc] || graph.is_within_junction(arc) || graph.exit[graph.head[arc]])
        steps_.push_back({arc, graph.head[arc]});
    }
  }
  first_.push_back(steps_.size());
}

Scope Scope::all_roads(const RoadGraph& graph) { return {graph, PerArc<std::uint8_t>(graph.arc_count())}; }

Scope Scope::main_roads(const RoadGraph& graph) {
  const Roads& roads = graph.network().roads;
  const auto capacity_of = [](const Road& road) {
    return std::max(road.ab.capacity_vph, road.ba.capacity_vph);
  };
  std::vector<double> capacities{0};
  for (const Road& road : roads) capacities.push_back(capacity_of(road));
  const auto middle = capacities.begin() + static_cast<std::ptrdiff_t>(capacities.size() / 2);
  std::nth_element(capacities.begin(), middle, capacities.end());
  PerArc<std::uint8_t> is_main(graph.arc_count());
  for (RoadId id; id < roads.size(); ++id) {
    if (!roads[id].reversible && capacity_of(roads[id]) <= *middle) continue;
    for (const Arc arc : graph.arcs_of(id)) is_main[arc] = is_main[graph.partner[arc]] = 1;
  }
  return {graph, is_main};
}

namespace {

constexpr std::size_t kSearchesPerDrain = 2;
constexpr std::size_t kFewScraps = 4;

}  // namespace

TrialFlow::TrialFlow(const RoadGraph& graph, const TravelTimes& times, const Rates& rates, Deadline deadline)
    : graph_(&graph),
      flow_(graph, times),
      allowance_(deadline.allowance),
      seen_(graph.vertex_count()),
      via_(graph.vertex_count()) {
  set_horizon(rates, deadline.horizon);
}

void TrialFlow::set_horizon(const Rates& rates, Ticks horizon, Ticks closures_narrowed) {
  flow_.narrow_closures(closures_narrowed);
  flow_.set_capacities(rates, horizon);
  flow_.preflow.drain();
  for (const Vertex v : graph_->vertices()) note_excess(v);
  commit();
}

void TrialFlow::note_excess(Vertex v) {
  if (flow_.preflow.excess[v] > 0) loaded_.push_back(v);
}

void TrialFlow::push(Arc arc, Volume amount) {
  assert(amount <= flow_.preflow.residual[arc]);
  flow_.preflow.push(arc, amount);
  pushes_.emplace_back(arc, amount);
}

void TrialFlow::set_rate(Arc arc, Rate rate) {
  const Volume overflow = flow_.net_flow(arc) - flow_.capacity_at(arc, rate);
  if (overflow > 0) {
    push(graph_->partner[arc], overflow);
    note_excess(graph_->tail(arc));
  }
  flow_.set_rate(arc, rate);
}

void TrialFlow::commit() {
  WorkCounter::count(Step::push, pushes_.size());
  pushes_.clear();
  drained_ = false;
  committed_loaded_ = loaded_;
}

void TrialFlow::undo_flow() {
  for (const auto& [arc, amount] : pushes_) flow_.preflow.push(arc, -amount);
  WorkCounter::count(Step::push, pushes_.size());
  pushes_.clear();
  drained_ = false;
  loaded_ = committed_loaded_;
}

Volume TrialFlow::gather_excess() {
  const PerVertex<Volume>& excess = flow_.preflow.excess;
  std::sort(loaded_.begin(), loaded_.end());
  loaded_.erase(std::unique(loaded_.begin(), loaded_.end()), loaded_.end());
  loaded_.erase(std::remove_if(loaded_.begin(), loaded_.end(), [&](Vertex v) { return excess[v] <= 0; }),
                loaded_.end());
  Volume total = 0;
  for (const Vertex v : loaded_) total += excess[v];
  return total;
}

Volume TrialFlow::augment_to(Vertex end) {
  Volume amount = -flow_.preflow.excess[end];
  Vertex start = end;
  for (; via_[start] != kNoArc && amount > 0; start = graph_->tail(via_[start])) {
    amount = std::min(amount, flow_.preflow.residual[via_[start]]);
    ++work_;
  }
  amount = std::min(amount, flow_.preflow.excess[start]);
  if (amount <= 0) return 0;
  for (Vertex v = end; v != start; v = graph_->tail(via_[v])) push(via_[v], amount);
  return amount;
}

void TrialFlow::drain() {
  const PerArc<Volume> before = flow_.preflow.residual;
  flow_.preflow.drain();
  for (const Arc arc : graph_->arcs()) {
    if (flow_.preflow.residual[arc] < before[arc])
      pushes_.emplace_back(arc, before[arc] - flow_.preflow.residual[arc]);
  }
  for (const Vertex v : graph_->vertices()) note_excess(v);
  work_ += graph_->vertex_count();
  drained_ = true;
}

void TrialFlow::start_search() {
  ++stamp_;
  reached_.clear();
  scanned_ = 0;
  cut_.clear();
}

// Takes the search on over the arcs with a residual capacity of at least `width`. Returns what it moved.
Volume TrialFlow::search_on(const Scope& scope, Volume width, Volume wanted) {
  const RoadGraph& graph = *graph_;
  const PerVertex<Volume>& excess = flow_.preflow.excess;
  const PerArc<Volume>& residual = flow_.preflow.residual;
  for (const Vertex v : loaded_) {
    if (excess[v] < width || seen_[v] == stamp_) continue;
    seen_[v] = stamp_;
    via_[v] = kNoArc;
    reached_.push_back(v);
  }
  Volume moved = 0;
  // Once paths fill up, the rest of the tree is mostly out of date: go only so much farther.
  std::size_t limit = graph.vertex_count();
  const auto follow = [&](Arc arc, Vertex w) {
    if (seen_[w] == stamp_) return;
    if (residual[arc] < width) return cut_.push_back(arc);
    via_[w] = arc;
    if (excess[w] >= 0 || !graph.is_sink(w)) {
      seen_[w] = stamp_;
      reached_.push_back(w);
    }
    if (excess[w] >= 0) return;
    moved += augment_to(w);
    limit = std::min(limit, scanned_ + scanned_ / 2 + 64);
  };
  narrow_.swap(cut_);
  cut_.clear();
  for (const Arc arc : narrow_) follow(arc, graph.head[arc]);
  const std::size_t before = scanned_;
  for (; scanned_ < std::min(reached_.size(), limit) && moved < wanted; ++scanned_) {
    for (const auto [arc, head] : scope.from(reached_[scanned_])) follow(arc, head);
  }
  work_ += scanned_ - before + narrow_.size() / 4;
  WorkCounter::count(Step::search, scanned_ - before);
  return moved;
}

// What must leave the vertices just reached, less all that could.
Volume TrialFlow::shortfall_of_reached() {
  Volume shortfall = -allowance_;
  for (const Vertex v : loaded_) shortfall += on_source_side(v) ? flow_.preflow.excess[v] : 0;
  const auto is_inside = [&](Arc arc) { return on_source_side(graph_->head[arc]); };
  cut_.erase(std::remove_if(cut_.begin(), cut_.end(), is_inside), cut_.end());
  for (const Arc arc : cut_) shortfall -= flow_.preflow.residual[arc];
  return shortfall;
}

Volume TrialFlow::settle(const Scope& scope) {
  Volume missing = gather_excess() - allowance_;
  Volume largest = 0;
  for (const Vertex v : loaded_) largest = std::max(largest, flow_.preflow.excess[v]);
  start_search();
  const std::size_t most_work = work_ + (drained_ ? 0 : kSearchesPerDrain * graph_->vertex_count());
  for (Volume width = std::max<Volume>(1, std::min(largest, missing) / 2); missing > 0;) {
    // Excess that is scattered takes a search for every scrap, and push-relabel moves it all at once.
    if (work_ >= most_work && scanned_ == 0 && loaded_.size() > kFewScraps) {
      drain();
      missing = gather_excess() - allowance_;
      if (missing <= 0) break;
      search_on(scope, 1, missing);
      return missing;
    }
    const Volume moved = search_on(scope, width, missing);
    missing -= moved;
    if (moved > 0) {
      width = std::clamp<Volume>(missing / 2, 1, width);
      start_search();
      continue;
    }
    // A cut that falls short proves the matter, and spares us every narrow path across it.
    if (const Volume shortfall = shortfall_of_reached(); shortfall > 0) return shortfall;
    width = std::max<Volume>(1, width / 4);
  }
  return 0;
}

}  // namespace contraflow::solver
