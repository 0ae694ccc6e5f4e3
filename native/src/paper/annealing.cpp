// Simulated annealing (Kim and Shekhar 2005, section 4.2). The state is the plan, starting from the unchanged
// network; a move puts one road into another of its three states; the objective is the evacuation time.
#include "paper/paper.hpp"

#include <cmath>

#include "base/random.hpp"

namespace contraflow::solver {
namespace {

Direction another_state(const Road& road, Direction now, Random& random) {
  std::vector<Direction> others;
  for (const Direction state : {Direction::unchanged, Direction::ab, Direction::ba}) {
    if (state != now && allows(road, state)) others.push_back(state);
  }
  return others[random.below(others.size())];
}

TimedPlan anneal(const TimeModel& model, const std::vector<RoadId>& flippable,
                 const AnnealingSchedule& schedule, Random random, const Monitor& monitor) {
  const Network& network = model.graph.network();
  TimedPlan state{no_reversals(network)};
  state.minutes = model.estimate(state.plan);
  TimedPlan best = state;
  double temperature = schedule.temperature;
  double iterations = schedule.iterations;
  for (int round = 0; round < schedule.rounds && !flippable.empty(); ++round) {
    for (long move = 0; move < std::lround(iterations); ++move) {
      monitor.report((round + static_cast<double>(move) / iterations) / schedule.rounds);
      const RoadId id = flippable[random.below(flippable.size())];
      const Direction before = state.plan[id];
      state.plan[id] = another_state(network.roads[id], before, random);
      const double minutes = model.estimate(state.plan);
      if (minutes < state.minutes || random.unit() < std::exp((state.minutes - minutes) / temperature)) {
        state.minutes = minutes;
        if (minutes < best.minutes) best = state;
      } else {
        state.plan[id] = before;
      }
    }
    temperature *= schedule.cooling;
    iterations *= schedule.growth;
  }
  return best;
}

}  // namespace

TimedPlan plan_by_annealing(const TimeModel& model, const AnnealingSchedule& schedule, std::uint64_t seed,
                            const Workers& workers, const Monitor& monitor) {
  const Network& network = model.graph.network();
  std::vector<RoadId> flippable;
  for (RoadId id; id < network.roads.size(); ++id) {
    if (allows(network.roads[id], Direction::ab) || allows(network.roads[id], Direction::ba))
      flippable.push_back(id);
  }
  // The unchanged network competes too, in case a run's estimate flattered its plan.
  std::vector<TimedPlan> results(1 + schedule.runs,
                                 {no_reversals(network), model.estimate(no_reversals(network))});
  workers.for_each(schedule.runs, [&](std::size_t run) {
    const double share = 0.9 / schedule.runs;
    const Monitor part =
        monitor.part("", share * static_cast<double>(run), share * static_cast<double>(run + 1));
    results[1 + run] = anneal(model, flippable, schedule, Random(seed, run), part);
  });
  return quickest_of(model, std::move(results), monitor.part("", 0.9, 1));
}

}  // namespace contraflow::solver
