#include "search/validation.hpp"

#include <algorithm>

#include "model/junctions.hpp"
#include "search/plan_scorer.hpp"

namespace contraflow::search {
namespace {

Plan only(const Network& network, const Plan& plan, bool (*wanted)(MeasureKind)) {
  Plan part{no_reversals(network)};
  for (const Measure& measure : measures_of(network, intersections_of(network), plan)) {
    if (wanted(measure.kind)) part = with(std::move(part), measure);
  }
  return part;
}

Plan with_all_of(Plan plan, const Plan& fixed) {
  for (RoadId id; id < fixed.reversals.size(); ++id) {
    if (fixed.reversals[id] != Direction::unchanged) plan.reversals[id] = fixed.reversals[id];
  }
  return with(std::move(plan), {MeasureKind::divert, fixed.diversions, fixed.officers});
}

}  // namespace

Plan control_of(const Plan& plan) {
  return {Reversals(plan.reversals.size(), Direction::unchanged), plan.diversions, plan.officers};
}

Plan corridors_alone(const Network& network, const Plan& plan) {
  return only(network, plan, [](MeasureKind kind) { return kind == MeasureKind::reverse; });
}

const Validation::Entry& Validation::entry_of(const Plan& plan, const Monitor& monitor) {
  const auto known =
      std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) { return entry.plan == plan; });
  if (known != entries_.end()) return *known;
  Entry entry{plan, {}};
  const auto streets = drivers_.streets_of(plan.reversals);
  workers_.for_each(entry.scores.size(), [&](std::size_t i) {
    const auto middle = drivers_.middle(*streets, plan, static_cast<Behaviour>(i), workers_, monitor);
    entry.scores.at(i) = middle.score;
    if (i == simulation::kAsGiven) entry.draw = middle.draw;
  });
  return entries_.emplace_back(std::move(entry));
}

Plan Validation::best_of(const std::vector<Plan>& plans, const Plan& fixed, const Monitor& monitor) {
  const Network& network = drivers_.scenario().network;
  const IdVector<NodeId, NodeId> intersections = intersections_of(network);
  const Scores& nothing = scores_of(fixed, monitor);
  Plan best = fixed;
  const auto consider = [&](const Plan& plan) {
    if (plan == best) return;
    const Scores& rival = scores_of(best, monitor);
    const Scores& own = scores_of(plan, monitor);
    const double extra = price_of(network, intersections, plan) - price_of(network, intersections, best);
    // What a plan does for the other behaviours may cost the drivers as given a little, and no more.
    const double ahead = gain_in_vehicles(rival.front(), own.front())
                             .value_or(share_saved(rival.front().min_90, own.front().min_90));
    if (!is_worse(own, nothing) && ahead > -2 * kMostSlower &&
        (ahead > 2 * kMostSlower + std::max(0.0, extra) || gain(rival, own, nothing) > extra))
      best = plan;
  };
  for (const Plan& plan : plans) consider(plan);
  // Barriers are what can slow the informed down.
  if (best == fixed) consider(with_all_of({plans.front().reversals, {}, plans.front().officers}, fixed));
  const Plan whole = best == fixed ? plans.front() : best;
  consider(with_all_of(control_of(whole), fixed));
  consider(with_all_of(corridors_alone(network, whole), fixed));
  return best;
}

std::array<Driving, 2> Validation::report(const Plan& plan, const Monitor& monitor) {
  const Network& network = drivers_.scenario().network;
  // The whole plan comes first, since only its run is recorded in full.
  const std::array<Plan, 4> plans{plan, corridors_alone(network, plan), control_of(plan),
                                  Plan{no_reversals(network)}};
  std::array<const Entry*, 4> entries{};
  for (std::size_t i = 0; i < plans.size(); ++i) entries.at(i) = &entry_of(plans.at(i), monitor);
  const auto first_of = [&](std::size_t i) {
    return static_cast<std::size_t>(std::find(entries.begin(), entries.end(), entries.at(i)) -
                                    entries.begin());
  };
  std::array<std::shared_ptr<const Simulation>, 4> runs;
  workers_.for_each(runs.size(), [&](std::size_t i) {
    if (first_of(i) != i) return;
    const Entry& entry = *entries.at(i);
    Simulation run = drivers_.record_again(*drivers_.streets_of(entry.plan.reversals), entry.plan,
                                           {entry.scores.front(), entry.draw}, i == 0, monitor);
    run.range_90 = {entry.scores[simulation::kAllInformed].min_90,
                    entry.scores[simulation::kNeverImpatient].min_90};
    runs.at(i) = std::make_shared<const Simulation>(std::move(run));
  });
  return {{{runs.at(first_of(3)), runs.at(first_of(2))}, {runs.at(first_of(1)), runs.front()}}};
}

}  // namespace contraflow::search
