#include "simulate/replications.hpp"

#include <algorithm>

#include "base/work.hpp"

namespace contraflow::simulation {
namespace {

/// Packets are as large as it takes to keep a run to about so many moves.
constexpr double kReportedMoves = 2e6;
constexpr double kSearchMoves = 2.2e5;

/// A search takes no larger ones unless the reported runs must, since their times would be several percent
/// short.
constexpr double kLargestSearchPacket = 12;

/// The draws for the drivers as they are given, and for each end of their range. A network with more states
/// than that has one of each.
constexpr std::uint32_t kDraws = 5;
constexpr std::uint32_t kDrawsOfRange = 3;
constexpr std::size_t kMostStatesForDraws = 20'000;

/// News comes less often as a run goes on, and the more so the larger the network: after the time so far,
/// times its states over this.
constexpr double kStatesForNews = 3e6;

/// Traffic is recorded in about so many slices.
constexpr int kSlices = 16;

double moves_on(const Streets& streets, const RouteTree& ways) {
  const Nodes& nodes = streets.network().nodes;
  double moves = 0;
  for (NodeId id; id < nodes.size(); ++id)
    moves += (nodes[id].evacuees + nodes[id].stranded) * (1 + ways.hops(home_at(streets, id)));
  return moves;
}

}  // namespace

Replications::Replications(const Scenario& scenario, const MethodOptions& method)
    : unchanged_(std::make_shared<Streets>(scenario, no_reversals(scenario.network))),
      usual_(usual_ways(*unchanged_)),
      usual_moves_(moves_on(*unchanged_, usual_)),
      homes_(*unchanged_, usual_, std::max(1.0, usual_moves_ / kReportedMoves)),
      coarse_homes_(*unchanged_, usual_,
                    std::max(homes_.packet(), std::min(kLargestSearchPacket, usual_moves_ / kSearchMoves))) {
  trial_.seed = method.seed;
  trial_.informed = method.informed_percent / 100;
  trial_.patience_min = method.patience_min;
  trial_.follow = method.follow_percent / 100;
  if (method.clear_percent) trial_.goal = *method.clear_percent / 100;
  trial_.refresh_growth = static_cast<double>(unchanged_->count_states()) / kStatesForNews;
  if (homes_.packet() > 1) WorkCounter::note(Shortcut::packets);
}

std::shared_ptr<const Streets> Replications::streets_of(const Reversals& reversals) const {
  return reversals == no_reversals(scenario().network) ? unchanged_
                                                       : std::make_shared<Streets>(scenario(), reversals);
}

Trial Replications::trial(Behaviour behaviour, std::uint32_t draw) const {
  Trial trial = trial_;
  trial.draw = draw;
  if (behaviour == kAllInformed) trial.informed = 1;
  if (behaviour == kNeverImpatient) trial.patience_min = kNoMinute;
  return trial;
}

Replications::Middle Replications::middle(const Streets& streets, const Plan& plan, Behaviour behaviour,
                                          const Workers& workers, const Monitor& monitor) const {
  const bool as_given =
      trial(behaviour).informed == trial_.informed && trial(behaviour).patience_min == trial_.patience_min;
  return middle_of(0, as_given ? kDraws : kDrawsOfRange, {streets, plan, homes_}, behaviour, workers,
                   monitor);
}

Score Replications::rough_middle(const Streets& streets, const Plan& plan, Behaviour behaviour,
                                 const Workers& workers, const Monitor& monitor) const {
  return middle_of(kFirstDrawOfRanking, behaviour == kAsGiven ? kDrawsOfRange : 1, {streets, plan, homes_},
                   behaviour, workers, monitor)
      .score;
}

Replications::Middle Replications::middle_of(std::uint32_t first_draw, std::uint32_t draws,
                                             const SimulationInput& setting, Behaviour behaviour,
                                             const Workers& workers, const Monitor& monitor) const {
  std::vector<Middle> runs(unchanged_->count_states() > kMostStatesForDraws ? 1 : draws);
  workers.for_each(runs.size(), [&](std::size_t i) {
    const auto draw = static_cast<std::uint32_t>(first_draw + i);
    runs[i] = {score(setting, trial(behaviour, draw), monitor), draw};
  });
  std::stable_sort(runs.begin(), runs.end(),
                   [](const Middle& a, const Middle& b) { return a.score.min_90 < b.score.min_90; });
  if (60 * runs.front().score.min_90 * trial_.refresh_growth > trial_.refresh_s)
    WorkCounter::note(Shortcut::news);
  return runs[runs.size() / 2];
}

Simulation Replications::record_again(const Streets& streets, const Plan& plan, const Middle& middle,
                                      bool in_full, const Monitor& monitor) const {
  Trial again = trial(kAsGiven, middle.draw);
  if (in_full) again.slice_min = round_slice(middle.score.min_100, kSlices);
  return record({streets, plan, homes_}, again, monitor);
}

}  // namespace contraflow::simulation
