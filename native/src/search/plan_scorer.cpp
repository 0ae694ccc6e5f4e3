#include "search/plan_scorer.hpp"

#include <algorithm>

namespace contraflow::search {
namespace {

using simulation::Place;
using simulation::RouteTree;
using simulation::Streets;

/// Making a plan's streets takes about as long as so many moves for each leg.
constexpr std::size_t kWorkPerLeg = 8;

Score mean_of(const Scores& scores) {
  Score mean;
  mean.vehicles = scores.front().vehicles;
  for (std::size_t i = 0; i < scores.size(); ++i) {
    mean.left_behind += kWeights.at(i) * scores.at(i).left_behind;
    mean.caught += kWeights.at(i) * scores.at(i).caught;
  }
  return mean;
}

}  // namespace

std::optional<double> gain_in_vehicles(const Score& from, const Score& to) {
  for (const double Score::*lost : {&Score::left_behind, &Score::caught}) {
    if (!Score::differ(from.*lost, to.*lost)) continue;
    const double saved = (from.*lost - to.*lost) / (kShareWorthAllTheTime * from.vehicles);
    return saved + (saved > 0 ? 1 : -1);
  }
  return std::nullopt;
}

double gain(const Score& from, const Score& to) {
  return gain_in_vehicles(from, to).value_or(share_saved(from.tail_min, to.tail_min));
}

double gain(const Scores& from, const Scores& to, const Scores& nothing) {
  // The drivers as given have the last word on whether vehicles are lost.
  const std::optional<double> as_given = gain_in_vehicles(from.front(), to.front());
  if (as_given.value_or(0) < 0) return *as_given;
  if (const std::optional<double> vehicles = gain_in_vehicles(mean_of(from), mean_of(to))) return *vehicles;
  double sum = 0;
  for (std::size_t i = 0; i < from.size(); ++i) {
    const auto slower = [&](const Scores& own) {
      return std::max(0.0, -share_saved(nothing.at(i).min_90, own.at(i).min_90) - kSlowerFrom);
    };
    sum += kWeights.at(i) * share_saved(from.at(i).tail_min, to.at(i).tail_min) +
           kSlowerPenalty * (slower(from) - slower(to));
  }
  return sum;
}

bool is_worse(const Scores& plan, const Scores& nothing) {
  if (const std::optional<double> vehicles = gain_in_vehicles(nothing.front(), plan.front()))
    return *vehicles < 0;
  for (std::size_t i = 0; i < plan.size(); ++i) {
    if (gain_in_vehicles(nothing.at(i), plan.at(i)).value_or(0) < 0 ||
        plan.at(i).min_90 > (1 + kMostSlower) * nothing.at(i).min_90)
      return true;
  }
  return false;
}

double price_of(const Network& network, const IdVector<NodeId, NodeId>& intersections, const Plan& plan) {
  double km = 0;
  for (RoadId id; id < plan.reversals.size(); ++id)
    km += plan.reversals[id] == Direction::unchanged ? 0 : network.roads[id].length_m / 1000;
  // A region's corridors are longer, and its times too.
  constexpr double kTownKm = 1000;
  double all_km = 0;
  for (const Road& road : network.roads) all_km += road.length_m / 1000;
  return kPostPrice * static_cast<double>(posts_of(network, intersections, plan).size()) +
         kDiversionPrice * static_cast<double>(plan.diversions.size()) +
         kKilometrePrice * km * kTownKm / std::max(kTownKm, all_km);
}

PlanScorer::PlanScorer(const simulation::Replications& drivers, const Workers& workers,
                       const Monitor& monitor)
    : drivers_(drivers), workers_(workers), monitor_(monitor) {}

void PlanScorer::expect_no_more_than(const Plan& plan) {
  const Streets& streets = settle_on(plan);
  const RouteTree ways = ways_round(streets, plan.diversions);
  const Nodes& nodes = streets.network().nodes;
  homes_.clear();
  for (NodeId id; id < nodes.size(); ++id) {
    if (nodes[id].evacuees + nodes[id].stranded > 0 && ways.next(home_at(streets, id)) != simulation::kNoWay)
      homes_.push_back(id);
  }
}

const Streets& PlanScorer::settle_on(const Plan& plan) {
  streets_ = streets_of(plan);
  settled_ = plan.reversals;
  return *streets_;
}

std::shared_ptr<const Streets> PlanScorer::streets_of(const Plan& plan) {
  if (streets_ && plan.reversals == settled_) return streets_;
  work_ += kWorkPerLeg * 2 * plan.reversals.size();
  return drivers_.streets_of(plan.reversals);
}

// A driver who does not know of a barrier may be on any leg when they meet it, so every leg must keep a way
// out.
bool PlanScorer::strands(const Streets& streets, const Plan& plan) const {
  const RouteTree ways = ways_round(streets, plan.diversions);
  const auto is_cut_off = [&](Place place) { return ways.next(place) == simulation::kNoWay; };
  if (std::any_of(homes_.begin(), homes_.end(),
                  [&](NodeId home) { return is_cut_off(home_at(streets, home)); }))
    return true;
  if (plan.diversions.empty()) return false;
  const RouteTree open = ways_round(streets, {});
  for (LegId leg; leg < streets.legs.size(); ++leg) {
    if (streets.graph.is_open(leg) && is_cut_off(leg) && open.next(leg) != simulation::kNoWay) return true;
  }
  return false;
}

Score PlanScorer::counted(Score score) {
  work_ += work_of(score);
  return score;
}

std::optional<Scores> PlanScorer::scores_of(const Plan& plan) {
  const std::shared_ptr<const Streets> streets = streets_of(plan);
  if (strands(*streets, plan)) return std::nullopt;
  Scores scores;
  // The last behaviour takes longest, so it starts first.
  workers_.for_each(scores.size(), [&](std::size_t i) {
    const auto behaviour = static_cast<Behaviour>(scores.size() - 1 - i);
    scores.at(behaviour) = counted(simulation::score({*streets, plan, drivers_.coarse_homes()},
                                                     drivers_.trial(behaviour, draw_), monitor_));
  });
  return scores;
}

std::optional<Score> PlanScorer::race(const Plan& plan, Behaviour behaviour, const Score& rival) {
  const std::shared_ptr<const Streets> streets = streets_of(plan);
  if (strands(*streets, plan)) return std::nullopt;
  return counted(simulation::race({*streets, plan, drivers_.coarse_homes()}, drivers_.trial(behaviour, draw_),
                                  rival, monitor_));
}

Simulation PlanScorer::record(const Plan& plan, Behaviour behaviour) {
  Simulation run = simulation::record({*streets_of(plan), plan, drivers_.coarse_homes()},
                                      drivers_.trial(behaviour, draw_), monitor_);
  counted(run);
  return run;
}

}  // namespace contraflow::search
