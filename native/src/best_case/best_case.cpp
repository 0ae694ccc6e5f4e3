#include "best_case/best_case.hpp"

#include <algorithm>
#include <cmath>

#include "best_case/evaluator.hpp"
#include "best_case/responder_routes.hpp"
#include "best_case/stranding.hpp"

namespace contraflow::solver {
namespace {

bool keeps_any_road(const Network& network) {
  return std::any_of(network.roads.begin(), network.roads.end(),
                     [](const Road& road) { return road.kept.has_value(); });
}

/// The roads that the planner keeps become roads that cannot be changed.
void build_in_the_kept(Scenario& scenario) {
  for (Road& road : scenario.network.roads) {
    if (!road.kept) continue;
    const Ways ways = ways_under(road, *road.kept, scenario.reversed_capacity);
    road.ab = ways.ab;
    road.ba = ways.ba;
    road.crossover_vph = 0;
    road.reversible = false;
  }
  mark_stranded(scenario, no_reversals(scenario.network));
}

Reversals with_the_kept(Reversals plan, const Network& network) {
  for (RoadId id; id < plan.size(); ++id) {
    const Road& road = network.roads[id];
    if (road.kept && allows(road, *road.kept)) plan[id] = *road.kept;
  }
  return plan;
}

}  // namespace

BestCase::BestCase(Result& result, bool tradeoff, const Workers& workers)
    : result_(result),
      scenario_(result.scenario),
      method_(result.method),
      tradeoff_(tradeoff),
      workers_(workers) {}

Reversals BestCase::choose(const Evaluator& evaluator, const Budget& budget, const Monitor& monitor) {
  Choice choice = choose_plan(evaluator, method_, budget, workers_, monitor);
  result_.method.degree_percent = choice.degree_percent;
  return std::move(choice.plan);
}

// On a scenario of its own, since this one changes with the plan.
Reversals BestCase::choose_apart(const Budget& budget, const Monitor& monitor) {
  Scenario scenario = scenario_;
  if (keeps_any_road(scenario.network)) build_in_the_kept(scenario);
  if (total_evacuees(scenario.network) == 0)
    return with_the_kept(no_reversals(scenario.network), scenario_.network);
  if (may_cut_off(scenario.network)) scenario = scenario_to_plan_on(std::move(scenario), monitor);
  const Budget in_all = [&](const Reversals& plan) { return budget(with_the_kept(plan, scenario_.network)); };
  return with_the_kept(choose(Evaluator(scenario, method_), budget ? in_all : Budget(), monitor),
                       scenario_.network);
}

// Reversals are first chosen without the responders, and chosen again only if their routes touch one.
std::vector<Reversals> BestCase::propose(const Budget& budget, bool final, const Monitor& monitor) {
  const Network& network = scenario_.network;
  forget_responder_routes(scenario_.network);
  const bool responders = needs_responders(network);
  if (responders || may_cut_off(network) || keeps_any_road(network)) {
    const Reversals wanted = choose_apart(budget, monitor.part("", 0, responders ? 0.5 : 1));
    if (!responders || !make_way_for_responders(wanted)) return {wanted};
    const Reversals allowed = choose_apart(budget, monitor.part("", 0.5, 1));
    time_the_responders(wanted, allowed, monitor);
    return {allowed};
  }
  const Evaluator& evaluator = after_.emplace(scenario_, method_);
  const bool automatic = method_.method == Method::automatic;
  const bool levels = automatic && (tradeoff_ || !final);
  std::vector<Reversals> plans(1);
  workers_.run({[&] {
                  plans.front() = choose(evaluator, budget, monitor.part("", 0, 0.7));
                  if (final && automatic)
                    plans.front() =
                        without_idle_roads(evaluator, plans.front(), budget, monitor.part("", 0.7, 1));
                },
                [&] { assess_in_advance(evaluator, levels, method_.seed, monitor.part("", 0, 0)); }});
  if (final || !automatic) return plans;
  const std::vector<TimedPlan>& others = levels_of_effort(evaluator.problem, method_.seed, monitor);
  for (auto level = others.rbegin(); level != others.rend(); ++level) plans.push_back(level->plan);
  return plans;
}

void BestCase::accept(Reversals& given, const Monitor& monitor) {
  const Reversals wanted = given;
  if (!needs_responders(scenario_.network) || !make_way_for_responders(wanted)) return;
  reconcile(given, scenario_.network.roads, result_.reconciliation);
  time_the_responders(wanted, given, monitor);
}

// Returns whether their ways take lanes from those reversals.
bool BestCase::make_way_for_responders(const Reversals& wanted) {
  // The bound must hold whichever routes are kept.
  forget_responder_routes(without_responders_.emplace(scenario_).network);
  Responders& responders = result_.responders.emplace();
  if (!has_responder_routes(scenario_.network))
    responders.unreachable = keep_responder_routes(scenario_, wanted);
  responders.minutes = 0;
  return takes_responders_lanes(scenario_.network, wanted);
}

void BestCase::time_the_responders(const Reversals& wanted, const Reversals& allowed,
                                   const Monitor& monitor) {
  const double cost = Evaluator(scenario_, method_).goal.measure(allowed, monitor) -
                      Evaluator(*without_responders_, method_).goal.measure(wanted, monitor);
  result_.responders->minutes = std::isfinite(cost) ? std::optional(std::max(0.0, cost)) : std::nullopt;
}

void BestCase::prepare_evaluators(bool may_strand, const Monitor& monitor) {
  const Reversals& plan = result_.plan.reversals;
  Stranding& stranding = result_.stranding;
  stranding.baseline = total_stranded(scenario_.network);
  if (may_strand || may_cut_off(scenario_.network)) {
    unchanged_ = scenario_;
    mark_stranded(scenario_, plan);
    stranding.by_plan = total_stranded(scenario_.network) - stranding.baseline;
  }
  if (may_cut_off(scenario_.network)) {
    CutOffSchedules schedules =
        strand_the_cut_off(*unchanged_, scenario_, plan, method_.step_s, stranding, workers_, monitor);
    after_.emplace(scenario_, method_).adopt(plan, std::move(schedules.after));
    before_.emplace(*unchanged_, method_).adopt(no_reversals(scenario_.network), std::move(schedules.before));
  } else {
    if (!after_ || stranding.by_plan > 0) after_.emplace(scenario_, method_);
    if (stranding.by_plan > 0) before_.emplace(*unchanged_, method_);
  }
  if (without_responders_) {
    without_responders_->network.nodes = scenario_.network.nodes;
    for_bound_.emplace(*without_responders_, method_);
  }
}

// Times of plans that get different numbers out cannot be compared.
bool BestCase::wants_other_levels() const {
  const Stranding& stranding = result_.stranding;
  const bool same_people = stranding.cut_off == 0 && stranding.baseline == total_stranded(scenario_.network);
  return tradeoff_ && !result_.plan_was_given && method_.method == Method::automatic && same_people;
}

void BestCase::assess(bool may_strand, const Monitor& monitor) {
  prepare_evaluators(may_strand, monitor);
  solver::assess({before_ ? *before_ : *after_, *after_, for_bound_ ? *for_bound_ : *after_},
                 wants_other_levels(), result_, workers_, monitor);
}

// The plan that is tried with more crossovers has no budget, and minds neither responders nor the cut off.
void BestCase::advise_on_crossovers(const Monitor& monitor) const {
  const bool budget = method_.max_km || method_.max_corridors || method_.max_officers || method_.max_barriers;
  if (wants_other_levels() && !budget && after_->whole.is_continuous() && !before_ && !without_responders_)
    result_.crossover_advice = solver::advise_on_crossovers(result_, workers_, monitor);
}

}  // namespace contraflow::solver
