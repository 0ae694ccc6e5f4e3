// Scores plans in the simulator, side by side on every core, and says what one gains over another.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include "model/plan.hpp"
#include "simulate/replications.hpp"

namespace contraflow::search {

// The figures behind the search for measures. None of them is part of the simulator.

/// How much each behaviour counts: the drivers as given, all informed, and none losing patience.
constexpr std::array<double, 3> kWeights{0.6, 0.15, 0.25};

/// A plan may be this share slower than doing nothing for one behaviour, and no more. The search starts to
/// count it against a plan from the smaller share, and that many times over.
constexpr double kMostSlower = 0.005;
constexpr double kSlowerFrom = 0.003;
constexpr double kSlowerPenalty = 2;

/// The share of the time that each must save to earn its place.
constexpr double kPostPrice = 0.002;
constexpr double kDiversionPrice = 0.004;
constexpr double kKilometrePrice = 0.0002;

/// Saving this share of the vehicles from the hazard counts as all the time, once it is more than chance.
constexpr double kShareWorthAllTheTime = 0.01;

/// The search may take as much work as so many runs, and no more than that many moves.
constexpr double kRuns = 500;
constexpr double kMostWork = 5e8;

/// The rows of the ranking are timed for as long as they take no more moves than this.
constexpr double kMostWorkOfRanking = 3e8;

/// Each round simulates so many candidates of each kind once, and then the best so many in full.
constexpr std::size_t kReversalsTried = 8;
constexpr std::size_t kDiversionsTried = 4;
constexpr std::size_t kOfficersTried = 6;
constexpr std::size_t kConfirmed = 6;

/// A candidate that has failed is tried again after so many rounds.
constexpr int kRoundsOfRest = 4;

using simulation::Behaviour;
using simulation::Scores;

/// What the second run gains in vehicles that get out, or else that escape the hazard, as a share of the
/// time. It outweighs any time. Nothing if both are the same but for chance.
std::optional<double> gain_in_vehicles(const Score& from, const Score& to);

/// As log(from / to) for small changes, but by arithmetic alone, so that every platform chooses the same
/// plan.
inline double share_saved(double from, double to) {
  return from + to > 0 ? 2 * (from - to) / (from + to) : 0;
}

/// The same for the time, unless vehicles are gained or lost.
double gain(const Score& from, const Score& to);

/// The same over all behaviours. Being slower than `nothing` for any of them counts against a plan.
double gain(const Scores& from, const Scores& to, const Scores& nothing);

/// Whether a plan leaves more behind, has more caught, or else is slower for some behaviour without saving
/// anyone.
bool is_worse(const Scores& plan, const Scores& nothing);

/// The share of the time that a plan must save to be worth its posts, barriers and kilometres.
double price_of(const Network& network, const IdVector<NodeId, NodeId>& intersections, const Plan& plan);

inline std::size_t work_of(const Score& score) { return score.moves + score.searched / 2; }

/// It simulates in a search's packets, and counts its work.
class PlanScorer {
 public:
  PlanScorer(const simulation::Replications& drivers, const Workers& workers, const Monitor& monitor);

  /// From now on every plan meets other drivers, so that none stays ahead by luck.
  void draw_again() { ++draw_; }

  /// The streets of this plan are kept, for the many that differ from it only in their traffic control.
  const simulation::Streets& settle_on(const Plan& plan);

  /// Nothing for a plan that leaves some place with no way out, where the unchanged roads have one.
  std::optional<Scores> scores_of(const Plan& plan);
  std::optional<Score> race(const Plan& plan, Behaviour behaviour, const Score& rival);
  Simulation record(const Plan& plan, Behaviour behaviour);

  /// From now on, only the homes that can leave under this plan must.
  void expect_no_more_than(const Plan& plan);

  double work() const { return static_cast<double>(work_); }

 private:
  std::shared_ptr<const simulation::Streets> streets_of(const Plan& plan);
  bool strands(const simulation::Streets& streets, const Plan& plan) const;
  Score counted(Score score);

  const simulation::Replications& drivers_;
  const Workers& workers_;
  const Monitor& monitor_;
  std::vector<NodeId> homes_;  ///< Those that must have a way out.
  Reversals settled_;
  std::shared_ptr<const simulation::Streets> streets_;
  std::uint32_t draw_ = simulation::Replications::kFirstDrawOfSearch;
  std::atomic<std::size_t> work_{0};
};

}  // namespace contraflow::search
