// solve(): the order of the work. Mostly the plan is chosen while the unchanged network is being timed. It
// must be known first where it changes the scenario: by the routes kept for responders, or by who is
// stranded.
#include "solve/engine/engine.hpp"

#include <fmt/format.h>

#include <cmath>

#include "model/options.hpp"
#include "model/validation.hpp"
#include "solve/directions/director.hpp"
#include "solve/directions/districts.hpp"
#include "solve/directions/posts.hpp"
#include "solve/engine/assessment.hpp"
#include "solve/engine/barriers.hpp"
#include "solve/engine/choosing.hpp"
#include "solve/engine/crossover_advice.hpp"
#include "solve/engine/cut_off.hpp"
#include "solve/engine/pockets.hpp"
#include "solve/engine/responder_routes.hpp"
#include "solve/engine/stranding.hpp"
#include "solve/engine/turn_search.hpp"

namespace contraflow::solver {
namespace {

/// The share of the work that the simulation takes.
constexpr double kSimulationShare = 0.3;

class Engine {
 public:
  Engine(Scenario scenario, const SolveOptions& options)
      : options_(options), workers_(options.threads), scenario_(result_.scenario) {
    scenario_ = std::move(scenario);
    result_.method = static_cast<const MethodOptions&>(options);
    result_.plan_was_given = options.plan.has_value();
    if (options.plan) plan_.emplace(options.plan->begin(), options.plan->end());
  }

  Result run(const Monitor& monitor) && {
    Ledger ledger;
    const Ledger::Opening opening(&ledger);
    Stopwatch watch;
    const bool given = result_.plan_was_given;
    if (given) reconcile(*plan_, scenario_.network.roads, result_.reconciliation);
    result_.lifted_bans = lift_stranding_bans(scenario_.network);
    settle(scenario_);
    result_.stranding.without_a_way = total_stranded(scenario_.network);

    const bool responders = needs_responders(scenario_.network);
    const bool choose_first = !given && (responders || may_cut_off(scenario_.network));
    const double chosen_by = choose_first ? 0.4 : 0;
    const Monitor choosing = monitor.part("Choosing roads to reverse", 0, chosen_by);
    if (!given) forget_responder_routes(scenario_.network);
    if (choose_first) plan_ = choose_beforehand(choosing.part("", 0, responders ? 0.5 : 1));
    if (responders) make_way_for_responders(choosing.part("", 0.5, 1));
    const Monitor assessing = monitor.part("Timing the evacuation", chosen_by, 1);
    prepare_evaluators(assessing);
    watch.lap("conditions");

    Stages stages;
    stages.make_plan = [&](const Monitor& part) {
      Plan plan = plan_ ? *plan_ : choose(*after_, part.part("", 0, 0.7));
      watch.lap("corridors");
      // Where roads close for good, who is cut off has been settled by this plan's routes.
      if (given || options_.method != Method::automatic || before_) return plan;
      return without_idle_roads(*after_, std::move(plan), options_, part.part("Finding routes", 0.7, 1));
    };
    stages.follow_before = [&](const Monitor& part) {
      if (simulates())
        direct(before_ ? *before_ : *after_, unchanged_plan(scenario_.network), result_.before, part);
    };
    stages.follow_after = [&](const Monitor& part) {
      watch.lap("routes");
      result_.after.staffing = staff(scenario_.network, result_.plan);
      if (simulates() && result_.plan != unchanged_plan(scenario_.network))
        direct(*after_, result_.plan, result_.after, part.part("Simulating real drivers", 0, 1));
    };
    stages.following_share = simulates() ? kSimulationShare : 0;
    stages.other_levels = wants_other_levels();
    assess({before_ ? *before_ : *after_, *after_, roomiest_ ? *roomiest_ : *after_}, stages, result_,
           workers_, assessing);
    if (simulates() && !result_.after.driving) {
      result_.after.driving = result_.before.driving;
      result_.after.staffing = result_.before.staffing;
    }
    watch.lap(simulates() ? "simulation" : "routes");

    workers_.run({[&] {
                    if (simulates())
                      result_.districts = districts_of(scenario_, result_.plan, *result_.after.driving);
                    if (wants_advice())
                      result_.crossover_advice =
                          advise_on_crossovers(result_, workers_, monitor.part("Trying crossovers", 1, 1));
                  },
                  [&] {
                    result_.barriers =
                        barriers_for(scenario_, result_.plan, result_.corridors, result_.after.history);
                    result_.pockets = pockets_of(scenario_);
                    watch.lap("officers");
                  }});
    watch.lap(wants_advice() ? "crossovers" : "officers");
    result_.work = ledger.total();
    result_.timings = watch.timings();
    return std::move(result_);
  }

 private:
  Plan choose(const Evaluator& evaluator, const Monitor& monitor) {
    Choice choice = choose_plan(evaluator, options_, workers_, monitor);
    result_.method.degree_percent = choice.degree_percent;
    return std::move(choice.plan);
  }

  Plan choose_beforehand(const Monitor& monitor) {
    const Scenario scenario =
        may_cut_off(scenario_.network) ? scenario_to_plan_on(scenario_, monitor) : scenario_;
    return choose(Evaluator(scenario, options_), monitor);
  }

  /// What they cost is the time of the plan that keeps their routes, less that of the one that need not.
  void make_way_for_responders(const Monitor& monitor) {
    // The bound must hold whichever routes are kept.
    Scenario& free = without_responders_.emplace(scenario_);
    forget_responder_routes(free.network);
    const Plan wanted = *plan_;
    Responders& responders = result_.responders.emplace();
    if (!has_responder_routes(scenario_.network))
      responders.unreachable = keep_responder_routes(scenario_, wanted);
    responders.minutes = 0;
    if (!takes_responders_lanes(scenario_.network, wanted)) return;

    if (result_.plan_was_given) {
      reconcile(*plan_, scenario_.network.roads, result_.reconciliation);
    } else {
      plan_ = choose_beforehand(monitor);
    }
    const double cost = Evaluator(scenario_, options_).goal.measure(*plan_, monitor) -
                        Evaluator(free, options_).goal.measure(wanted, monitor);
    responders.minutes = std::isfinite(cost) ? std::optional(std::max(0.0, cost)) : std::nullopt;
  }

  void prepare_evaluators(const Monitor& monitor) {
    Stranding& stranding = result_.stranding;
    stranding.baseline = total_stranded(scenario_.network);
    if (plan_) {
      unchanged_ = scenario_;
      mark_stranded(scenario_, *plan_);
      stranding.by_plan = total_stranded(scenario_.network) - stranding.baseline;
    }
    if (may_cut_off(scenario_.network)) {
      CutOffSchedules schedules =
          strand_the_cut_off(*unchanged_, scenario_, *plan_, options_.step_s, stranding, workers_, monitor);
      after_.emplace(scenario_, options_).adopt(*plan_, std::move(schedules.after));
      before_.emplace(*unchanged_, options_)
          .adopt(unchanged_plan(scenario_.network), std::move(schedules.before));
    } else {
      after_.emplace(scenario_, options_);
      if (stranding.by_plan > 0) before_.emplace(*unchanged_, options_);
    }
    if (without_responders_) {
      without_responders_->network.nodes = scenario_.network.nodes;
      roomiest_.emplace(*without_responders_, options_);
    }
  }

  /// Times of plans that get different numbers out cannot be compared.
  bool wants_other_levels() const {
    const Stranding& stranding = result_.stranding;
    const bool same_people =
        stranding.cut_off == 0 && stranding.baseline == total_stranded(scenario_.network);
    return options_.tradeoff && !result_.plan_was_given && options_.method == Method::automatic &&
           same_people;
  }

  /// The plan that is tried with more crossovers has no budget, and minds neither responders nor the cut off.
  bool wants_advice() const {
    const bool budget = options_.max_km || options_.max_corridors || options_.max_officers;
    return wants_other_levels() && !budget && !options_.step_s && !before_ && !without_responders_;
  }

  bool simulates() const { return !options_.no_simulation && !options_.step_s; }

  void direct(const Evaluator& evaluator, const Plan& plan, Outcome& outcome, const Monitor& monitor) const {
    direct_drivers(scenario_, evaluator.graph, plan, options_, outcome, workers_, monitor);
  }

  const SolveOptions& options_;
  const Workers workers_;
  Result result_;
  Scenario& scenario_;
  std::optional<Plan> plan_;           ///< It is set if the plan is known before the assessment.
  std::optional<Scenario> unchanged_;  ///< It strands only those whom the unchanged roads strand.
  std::optional<Scenario> without_responders_;
  std::optional<Evaluator> before_;
  std::optional<Evaluator> after_;
  std::optional<Evaluator> roomiest_;
};

void check(const SolveOptions& options, const Network& network) {
  PlanOptions all;
  static_cast<MethodOptions&>(all) = static_cast<const MethodOptions&>(options);
  all.threads = options.threads;
  check_options(all);
  if (options.plan && options.plan->size() != network.roads.size()) {
    throw InputError(fmt::format("The plan has {} directions for {} roads. Give one for each.",
                                 options.plan->size(), network.roads.size()));
  }
}

}  // namespace

Result solve_scenario(Scenario scenario, const SolveOptions& options, const Monitor& monitor) {
  validate(scenario);
  check(options, scenario.network);
  return Engine(std::move(scenario), options).run(monitor);
}

}  // namespace contraflow::solver

contraflow::Solution contraflow::solve(const Evacuation& evacuation, const SolveOptions& options,
                                       const Progress& progress) {
  return Solution(solver::solve_scenario(evacuation.scenario(), options, Monitor(progress)));
}
