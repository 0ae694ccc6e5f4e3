#include "best_case/corridors/draft.hpp"

#include <cassert>

namespace contraflow::solver {

namespace {

Deadline earlier(Deadline deadline, double margin) {
  deadline.horizon -= std::llround(margin * static_cast<double>(deadline.leeway));
  return deadline;
}

}  // namespace

Draft::Draft(const RoadGraph& graph, const Stretches& stretches, const Scopes& scopes,
             const TravelTimes& times, const Reversals& plan, const std::vector<Deadline>& deadlines,
             double weight)
    : graph_(&graph),
      stretches_(&stretches),
      scopes_(&scopes),
      scope_(&scopes.all_roads),
      times_(&times),
      deadlines_(deadlines),
      reversals_(graph, weight),
      rate_if_reversed_(graph.arc_count()),
      search_(graph.vertex_count()) {
  const Reversals whole = stretches.completed(plan);
  rates_ = graph.rates_under(whole);
  for (RoadId id; id < plan.size(); ++id) reversals_.set(id, whole[id]);
  guide_by({});
  for (const Deadline deadline : deadlines) follow(graph, times, deadline);
}

void Draft::guide_by(Reversals guide) {
  guide_ = std::move(guide);
  for (const Arc arc : graph_->arcs()) {
    if (graph_->is_road(arc) && graph_->network().roads[graph_->road_of(arc)].reversible)
      rate_if_reversed_[arc] = graph_->rate_under(arc, best_direction_for(arc));
  }
}

Direction Draft::best_direction_for(Arc arc) const {
  if (!guide_.empty()) return guide_[graph_->road_of(arc)];
  return allows(graph_->network().roads[graph_->road_of(arc)], graph_->along(arc)) ? graph_->along(arc)
                                                                                   : Direction::unchanged;
}

bool Draft::follow(const RoadGraph& whose, const TravelTimes& times, Deadline deadline) {
  assert(changes_.empty());
  for (const auto& [graph, known] : followed_) {
    if (graph == &whose && known.allowance == deadline.allowance) return false;
  }
  followed_.emplace_back(&whose, deadline);
  deadline = earlier(deadline, margins_ ? tuning().static_margin : 0);
  deadline.horizon -= hurry_;
  flows_.emplace_back(whose, times, rates_, deadline);
  return true;
}

void Draft::hurry(double lateness) {
  assert(changes_.empty());
  const auto horizon = static_cast<double>(deadlines_.front().horizon);
  if (lateness > tuning().missed_a_closure && graph_->has_closures()) {
    closures_narrowed_ += closures_narrowed_ / 2 + ticks_up(tuning().closure_narrowing * horizon);
  } else {
    hurry_ += ticks_up(std::min(lateness, tuning().missed_a_closure) * horizon);
  }
  aim_flows();
}

void Draft::keep_to_main_roads(bool keep) {
  scope_ = keep && deadlines_.front().allowance == 0 ? &scopes_->main_roads : &scopes_->all_roads;
}

void Draft::set_horizon(Ticks horizon) {
  assert(changes_.empty() && watched_.empty());
  deadlines_.front().horizon = horizon;
  for (auto& [graph, deadline] : followed_) {
    if (deadline.allowance == deadlines_.front().allowance) deadline.horizon = horizon;
  }
  aim_flows();
}

void Draft::aim_flows() {
  for (std::size_t i = 0; i < flows_.size(); ++i)
    flows_[i].set_horizon(
        rates_, earlier(followed_[i].second, margins_ ? tuning().static_margin : 0).horizon - hurry_,
        closures_narrowed_);
}

void Draft::apply(RoadId road, Direction direction) {
  reversals_.set(road, direction);
  for (const Arc arc : graph_->arcs_of(road)) {
    rates_[arc] = graph_->rate_under(arc, direction);
    for (TrialFlow& flow : flows_) flow.set_rate(arc, rates_[arc]);
    if (!watched_.empty()) stale_.push_back(arc);
  }
}

void Draft::set(RoadId road, Direction direction) {
  if (reversals_.plan()[road] == direction) return;
  stretches_->for_stretch(road, direction, [&](RoadId part, Direction its_direction) {
    changes_.emplace_back(part, reversals_.plan()[part]);
    apply(part, its_direction);
  });
}

void Draft::commit() {
  changes_.clear();
  for (TrialFlow& flow : flows_) flow.commit();
}

void Draft::undo() {
  for (TrialFlow& flow : flows_) flow.undo_flow();
  // Straight back to each road's first direction: the restored flow need not fit any in between.
  std::stable_sort(changes_.begin(), changes_.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  for (std::size_t i = 0; i < changes_.size(); ++i) {
    if (i == 0 || changes_[i].first != changes_[i - 1].first) apply(changes_[i].first, changes_[i].second);
  }
  changes_.clear();
}

std::pair<const TrialFlow*, Volume> Draft::blocked_flow() {
  for (TrialFlow& flow : flows_) {
    if (const Volume missing = flow.settle(*scope_); missing != 0) return {&flow, missing};
  }
  return {nullptr, 0};
}

std::pair<const AreaFlow*, double> Draft::late_area() {
  // Most trials fail a static flow first, so the areas hear of changes only here.
  for (const Arc arc : stale_) {
    for (Watched& area : watched_) area.flow.set_rate(arc, rates_[arc]);
  }
  stale_.clear();
  for (Watched& area : watched_) {
    const double shortfall = area.volume - area.flow.solve(rates_, search_);
    if (shortfall > 0) return {&area.flow, shortfall};
  }
  return {nullptr, 0};
}

bool Draft::watch_if_late(const RoadGraph& whose, const TravelTimes& times, const Area& area,
                          Deadline deadline) {
  const auto volume = static_cast<double>(volume_leaving(whose, area) - deadline.allowance);
  AreaFlow flow(whose, rates_, times, area, deadline.horizon);
  if (flow.solve(rates_, search_) >= volume) return false;
  flow.set_horizon(rates_, earlier(deadline, margins_ ? tuning().area_margin : 0).horizon);
  watched_.push_back({std::move(flow), volume, deadline.horizon});
  return true;
}

void Draft::give_up_margins() {
  assert(changes_.empty());
  late_area();
  margins_ = false;
  aim_flows();
  for (Watched& area : watched_) area.flow.set_horizon(rates_, area.horizon);
}

std::size_t Draft::work() const {
  std::size_t work = search_.work();
  for (const TrialFlow& flow : flows_) work += flow.work();
  return work;
}

}  // namespace contraflow::solver
