// Scores plans in the simulator, side by side on every core, and says what one gains over another.
#pragma once

#include <atomic>

#include "model/measures.hpp"
#include "simulate/replications.hpp"

namespace contraflow::search {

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
class Judge {
 public:
  Judge(const simulation::Replications& drivers, const Workers& workers, const Monitor& monitor);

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
