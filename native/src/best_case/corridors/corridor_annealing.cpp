// Annealing over whole paths. A move drops a corridor or trims a stretch of one, and lets the repairer grow
// what the critical cut then asks for; or it joins two corridors. Invariant: between moves the draft passes
// its tests, so the objective is effort alone.
#include "best_case/corridors/local_search.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace contraflow::solver {

bool CorridorAnnealer::make_pass(std::size_t work, const Monitor& monitor) {
  const std::size_t start = work_done();
  for (int attempt = 0;
       attempt < tuning_.most_repairs && work_done() - start <= work / tuning_.most_work_in_all / 2;
       ++attempt) {
    repairer_.release_all();
    if (repairer_.repair(kForever, work, random_, monitor)) {
      draft_.commit();
      return true;
    }
    draft_.undo();
  }
  return false;
}

RoadId CorridorAnnealer::any_reversed_road() {
  const std::vector<RoadId>& roads = draft_.reversals().roads();
  return roads[random_.below(roads.size())];
}

std::vector<RoadId> CorridorAnnealer::any_corridor() {
  std::vector<RoadId> smallest = draft_.reversals().corridor_of(any_reversed_road());
  for (std::size_t more = random_.below(tuning_.most_corridors_drawn); more > 0; --more) {
    std::vector<RoadId> other = draft_.reversals().corridor_of(any_reversed_road());
    if (other.size() < smallest.size()) smallest = std::move(other);
  }
  return smallest;
}

std::vector<RoadId> CorridorAnnealer::roads_to_drop() {
  const ReversalGraph& reversals = draft_.reversals();
  std::vector<RoadId> roads = any_corridor();
  if (random_.unit() < tuning_.whole_chance && roads.size() < tuning_.too_many_roads_to_drop) return roads;

  // Otherwise it drops a run between forks or ends, or the first part of one.
  RoadId road = roads[random_.below(roads.size())];
  NodeId end = reversals.ends_of(road).at(random_.below(2));
  for (const RoadId passed : reversals.run_from(road, end)) {
    road = passed;
    end = reversals.other_end(road, end);
  }
  roads = reversals.run_from(road, end);
  if (random_.unit() < tuning_.trim_chance) {
    const double share = random_.unit();
    roads.resize(1 + static_cast<std::size_t>(share * share * static_cast<double>(roads.size())));
  }
  return roads;
}

void CorridorAnnealer::try_move(double slack_m, std::size_t work) {
  const ReversalGraph& reversals = draft_.reversals();
  const double most_effort = reversals.effort() + slack_m;
  repairer_.release_all();
  if (random_.unit() < tuning_.join_chance) {
    // Drawn apart, since compilers differ in the order in which they work out arguments.
    const bool downstream = random_.below(2) == 0;
    if (!repairer_.join(any_corridor(), downstream, reversals.corridor_m() + slack_m)) return;
  } else {
    do {
      const std::vector<RoadId> roads = roads_to_drop();
      for (const RoadId road : roads) draft_.set(road, Direction::unchanged);
      // Else the repair would mostly put back what was dropped.
      if (random_.unit() < tuning_.hold_chance) repairer_.hold(roads[random_.below(roads.size())]);
    } while (!reversals.roads().empty() && random_.unit() < tuning_.twice_chance);
  }
  repairer_.repair(most_effort, work, random_, {}) ? draft_.commit() : draft_.undo();
}

void CorridorAnnealer::anneal(std::size_t work, double heat, const Monitor& monitor) {
  const ReversalGraph& reversals = draft_.reversals();
  const std::size_t start = work_done();
  const auto most_moves = static_cast<double>(tuning_.most_moves_per_road * (reversals.roads().size() + 5));
  Reversals best = reversals.plan();
  double least = reversals.effort();
  draft_.keep_to_main_roads(true);
  for (int moves = 0; !reversals.roads().empty(); ++moves) {
    const double done = std::max(static_cast<double>(work_done() - start) / static_cast<double>(work + 1),
                                 moves / most_moves);
    if (done >= 1) break;
    if (moves % 16 == 0) monitor.report(done);
    try_move(-heat * tuning_.hottest_m * (1 - done) * std::log(1 - random_.unit()), work);
    if (reversals.effort() >= least) continue;
    least = reversals.effort();
    best = reversals.plan();
  }
  draft_.keep_to_main_roads(false);
  for (RoadId id; id < best.size(); ++id) {
    if (best[id] != reversals.plan()[id]) draft_.set(id, best[id]);
  }
  [[maybe_unused]] const bool passes = draft_.passes();  // This also settles the flows.
  assert(passes);
  draft_.commit();
}

bool CorridorAnnealer::try_dropping(const std::vector<RoadId>& roads) {
  const double before = draft_.reversals().effort();
  for (const RoadId road : roads) draft_.set(road, Direction::unchanged);
  const bool fine = draft_.reversals().effort() <= before && draft_.passes();
  fine ? draft_.commit() : draft_.undo();
  return fine;
}

void CorridorAnnealer::prune(std::size_t work, bool on_main_roads, const Monitor& monitor) {
  draft_.keep_to_main_roads(on_main_roads);
  const std::size_t start = work_done();
  const auto may_go_on = [&] { return work_done() - start < work; };
  const ReversalGraph& reversals = draft_.reversals();
  const RoadGraph& graph = draft_.graph();
  const auto corridors = corridors_of(graph.network(), reversals.plan());
  for (auto corridor = corridors.rbegin(); corridor != corridors.rend() && may_go_on(); ++corridor) {
    monitor.check();
    try_dropping(*corridor);
  }
  std::vector<RoadId> open = reversals.roads();
  while (!open.empty() && may_go_on()) {
    const RoadId road = open.back();
    open.pop_back();
    for (const NodeId end : reversals.ends_of(road)) {
      if (reversals.plan()[road] == Direction::unchanged || reversals.count_at(end) != 1) continue;
      monitor.check();
      // Doubles the bite while that works; what is left of the run gets another turn.
      const std::vector<RoadId> run = reversals.run_from(road, end);
      std::size_t dropped = 0;
      for (std::size_t bite = 1; dropped < run.size(); bite *= 2) {
        const std::size_t until = std::min(run.size(), dropped + bite);
        if (!try_dropping({&run[dropped], run.data() + until})) break;
        // A whole stretch goes at once.
        dropped = until;
        while (dropped < run.size() && reversals.plan()[run[dropped]] == Direction::unchanged) ++dropped;
      }
      if (dropped > 0 && dropped < run.size()) open.push_back(run[dropped]);
    }
  }
  draft_.keep_to_main_roads(false);
}

}  // namespace contraflow::solver
