// Cutting planes around the annealer. Its tests are quick but lenient, so after each spell the plan is
// examined in full; any area found late joins the tests, and the plan is repaired. Only a plan in which none
// is found is returned. Only the last dropping of corridors uses the whole 1% of slack, so a corridor can be
// longer than it need be.
#include "best_case/corridors/corridor_planner.hpp"

#include <array>

#include "base/work.hpp"
#include "best_case/corridors/local_search.hpp"

namespace contraflow::solver {
namespace {

/// Areas that a static flow can only just clear are the ones that detours make late.
bool watch_tight_areas(Draft& draft, Deadline deadline) {
  const RoadGraph& graph = draft.graph();
  const CorridorTuning& tuning = graph.tuning.corridors;
  const TravelTimes times(graph, draft.rates());
  StaticFlow flow(graph, times);
  flow.start_from(draft.main_flow());
  bool found = false;
  for (const double share : tuning.tight_shares) {
    flow.set_capacities(draft.rates(), ticks_up(share * static_cast<double>(deadline.horizon)));
    if (flow.preflow.drain() <= deadline.allowance) break;
    const Area stuck = flow.preflow.source_side();
    for (const Area& area : deadline.allowance == 0 ? pieces_of(graph, stuck) : std::vector<Area>{stuck}) {
      found = draft.watch_if_late(draft.graph(), draft.times(), area, deadline) || found;
    }
  }
  return found;
}

enum class Scrutiny { estimate, rough_flow, confirmation };

enum class Verdict { in_time, late, late_over_time };

/// Unless the plan meets all its deadlines, the draft now fails its tests.
Verdict examine(const CorridorProblem& problem, Draft& draft, Scrutiny scrutiny, const Monitor& monitor) {
  for (const Deadline deadline : draft.deadlines()) {
    monitor.check();
    const auto estimate = [&] {
      return estimate_near(problem.graph, draft.rates(), deadline.allowance, draft.main_flow(),
                           deadline.horizon);
    };
    // A trial asks only whether it is in time, and leaves the tests as they are.
    if (scrutiny == Scrutiny::estimate) {
      if (estimate().ticks > static_cast<double>(deadline.horizon)) return Verdict::late;
      continue;
    }
    if (watch_tight_areas(draft, deadline)) return Verdict::late;
    const auto late = [&](const EvacuationTime& time) {
      const double lateness = time.ticks - static_cast<double>(deadline.horizon);
      if (lateness <= 0 || time.area.empty()) return lateness > 0;
      const TravelTimes& times = problem.times_of(*time.graph);
      const bool newly_followed = draft.follow(*time.graph, times, deadline);
      if (draft.watch_if_late(*time.graph, times, time.area, deadline) || newly_followed) return true;
      // No test sees what a closure or a shelter has made late, so all of them must aim earlier.
      if (!problem.graph.is_plain()) draft.hurry(lateness / static_cast<double>(deadline.horizon));
      return !problem.graph.is_plain();
    };
    const TimeModel& model = deadline.allowance > 0 ? problem.goal : problem.whole;
    if (late(scrutiny == Scrutiny::confirmation ? model.proof(draft.rates()) : estimate()))
      return Verdict::late;
    // Confirming then takes long.
    if (problem.graph.is_plain() && has_long_trips(problem.times, static_cast<double>(deadline.horizon))) {
      const Area area =
          late_area(problem.graph, draft.rates(), deadline.horizon, deadline.allowance, monitor);
      if (!area.empty() && draft.watch_if_late(draft.graph(), draft.times(), area, deadline))
        return Verdict::late_over_time;
    }
    if (scrutiny == Scrutiny::confirmation && late(model.continuous(draft.rates(), monitor)))
      return Verdict::late_over_time;
  }
  return Verdict::in_time;
}

/// The draft's confirmed plan, less the corridors that only the margins of its tests were asking for.
Reversals without_idle_corridors(const CorridorProblem& problem, Draft& draft, const Monitor& monitor) {
  const CorridorTuning& tuning = problem.graph.tuning.corridors;
  Reversals confirmed = draft.reversals().plan();
  const auto corridors = corridors_of(problem.graph.network(), confirmed);
  draft.give_up_margins();
  std::size_t estimates_left = tuning.roads_to_estimate / confirmed.size();
  const std::size_t most_work = draft.work() + static_cast<std::size_t>(problem.full_work());
  for (int attempt = 0; attempt < 2; ++attempt) {
    for (auto corridor = corridors.rbegin(); corridor != corridors.rend(); ++corridor) {
      if (estimates_left == 0 || draft.work() > most_work) break;
      for (const RoadId road : *corridor) draft.set(road, Direction::unchanged);
      const bool passes = draft.passes();
      estimates_left -= passes ? 1 : 0;
      const bool idle = passes && examine(problem, draft, Scrutiny::estimate, monitor) == Verdict::in_time;
      idle ? draft.commit() : draft.undo();
    }
    if (draft.reversals().plan() == confirmed) break;
    if (examine(problem, draft, Scrutiny::confirmation, monitor) == Verdict::in_time)
      return draft.reversals().plan();
    for (const auto& corridor : corridors) {
      for (const RoadId road : corridor) draft.set(road, confirmed[road]);
    }
    draft.commit();
  }
  return confirmed;
}

SearchResult search(const CorridorProblem& problem, Draft draft, double work, Random random,
                    const Monitor& monitor) {
  const CorridorTuning& tuning = problem.graph.tuning.corridors;
  CorridorAnnealer annealer(draft, random);
  const auto full_work = static_cast<std::size_t>(problem.full_work());
  const std::size_t examinations =
      std::min(tuning.roads_to_examine / draft.graph().road_count(), tuning.most_examinations);
  const std::size_t most_work = tuning.most_work_in_all * full_work;
  std::size_t flows_left = std::max<std::size_t>(
      1, tuning.copies_to_examine /
             copies_to_confirm(problem.graph, problem.times, draft.deadlines().front().horizon));
  double done = 0;
  // Near bans, repairs can undo each other. The plan that the search began with may still be in time.
  const Reversals start = draft.reversals().plan();
  const auto make_pass = [&] {
    if (annealer.make_pass(most_work, monitor)) return true;
    if (work == 0) return false;
    draft.guide_by(start);
    bool passes = annealer.make_pass(most_work, monitor);
    if (!passes) {
      draft.give_up_margins();
      passes = annealer.make_pass(most_work, monitor);
    }
    draft.guide_by({});
    return passes;
  };
  for (std::size_t round = 0; make_pass(); ++round) {
    if (round == examinations || flows_left == 0 || annealer.work_done() > most_work) {
      WorkCounter::note(Shortcut::corridor_search);
      return {draft.reversals().plan(), false, true};
    }
    const double share = round < tuning.spells.size() ? tuning.spells[round] : 0;
    const Monitor part = monitor.part("", 0.9 * done, 0.9 * (done + share));
    if (round == 0) annealer.prune(static_cast<std::size_t>(work), true, part);
    if (share * work > 0) annealer.anneal(static_cast<std::size_t>(share * work), 1 - done, part);
    done += share;
    const bool last_spell = work == 0 || round + 1 >= tuning.spells.size();
    // Pruning uses up the slack that the tests cannot see, so it stops while there is work left to mend that.
    if (last_spell && round + 1 < tuning.spells.size() + tuning.most_prunings &&
        annealer.work_done() < most_work / 2)
      annealer.prune(static_cast<std::size_t>(work), false, part);
    const Verdict verdict =
        examine(problem, draft, last_spell && work > 0 ? Scrutiny::confirmation : Scrutiny::rough_flow, part);
    if (verdict == Verdict::in_time && last_spell)
      return {work == 0 ? draft.reversals().plan() : without_idle_corridors(problem, draft, part), true};
    flows_left -= verdict == Verdict::late_over_time ? 1 : 0;
  }
  return {draft.reversals().plan(), false, annealer.work_done() > most_work};
}

}  // namespace

CorridorProblem::CorridorProblem(const TimeModel& goal_model, const TimeModel& whole_model)
    : goal(goal_model),
      whole(whole_model),
      graph(goal.graph),
      stretches(graph.network(), graph.junctions()),
      scopes{Scope::all_roads(graph), Scope::main_roads(graph)},
      times(graph, graph.rates_at_best()) {
  for (const RoadGraph& late : graph.latecomers) late_times.emplace_back(late, graph.rates_at_best());
}

std::vector<Deadline> CorridorProblem::deadlines(Ticks horizon, double reachable,
                                                 const Monitor& monitor) const {
  std::vector<Deadline> all{{horizon, goal.allowance, std::max<Ticks>(0, horizon - ticks_up(reachable))}};
  if (goal.allowance > 0) {
    all.push_back(
        {ticks_up(whole.continuous(graph.rates_under(no_reversals(graph.network())), monitor).ticks)});
  }
  return all;
}

Draft CorridorProblem::draft_of(const Reversals& plan, const std::vector<Deadline>& all,
                                double weight) const {
  Draft draft(graph, stretches, scopes, times, plan, all, weight);
  if (!graph.has_late_starters()) return draft;
  // Latecomers who would only just make it under this plan, or even the best, are likely to matter.
  for (const Rates& rates : {graph.rates_at_best(), draft.rates()}) {
    const RoadGraph* worst = estimate_time(graph, rates, goal.allowance).graph;
    if (worst != nullptr) draft.follow(*worst, times_of(*worst), all.front());
  }
  return draft;
}

double CorridorProblem::full_work() const {
  const CorridorTuning& tuning = graph.tuning.corridors;
  return tuning.base_work +
         tuning.work_per_road * static_cast<double>(std::min(graph.road_count(), tuning.most_roads_for_work));
}

SearchResult least_effort_plan(const CorridorProblem& problem, const Reversals& start,
                               const std::vector<Deadline>& deadlines, double work, Random random,
                               const Monitor& monitor) {
  return search(problem, problem.draft_of(start, deadlines, 1), work, random, monitor);
}

}  // namespace contraflow::solver
