// The figures that are reported. A run is chaotic: one more vehicle changes every queue after it. So each
// figure is that of the middle one of several draws of the drivers.
#pragma once

#include <array>
#include <memory>

#include "base/workers.hpp"
#include "contraflow/method.hpp"
#include "simulate/simulator.hpp"

namespace contraflow::simulation {

/// A plan must serve the drivers that the options describe, and both ends of their range.
enum Behaviour : std::uint8_t { kAsGiven, kAllInformed, kNeverImpatient, kBehaviours };

/// One for each behaviour.
using Scores = std::array<Score, kBehaviours>;

/// The drivers of a scenario, and how finely its size lets them be simulated. The scenario must outlive it.
class Replications {
 public:
  /// The reported runs take the first draws, so that no choice has been made by them.
  static constexpr std::uint32_t kFirstDrawOfRanking = 50;
  static constexpr std::uint32_t kFirstDrawOfSearch = 100;

  Replications(const Scenario& scenario, const MethodOptions& method);

  const Scenario& scenario() const { return unchanged_->graph.scenario(); }
  std::shared_ptr<const Streets> streets_of(const Reversals& reversals) const;

  /// In the packets of the reported runs, and in the larger ones of a search.
  const PacketSources& homes() const { return homes_; }
  const PacketSources& coarse_homes() const { return coarse_homes_; }

  Trial trial(Behaviour behaviour = kAsGiven, std::uint32_t draw = 0) const;

  /// The middle run by its 90% time, and its draw.
  struct Middle {
    Score score;
    std::uint32_t draw = 0;
  };
  Middle middle(const Streets& streets, const Plan& plan, Behaviour behaviour, const Workers& workers,
                const Monitor& monitor) const;

  /// The same with fewer draws, of the ranking's own.
  Score rough_middle(const Streets& streets, const Plan& plan, Behaviour behaviour, const Workers& workers,
                     const Monitor& monitor) const;

  /// That run, recorded. `in_full` adds its traffic and the ways that were driven.
  Simulation record_again(const Streets& streets, const Plan& plan, const Middle& middle, bool in_full,
                          const Monitor& monitor) const;

 private:
  Middle middle_of(std::uint32_t first_draw, std::uint32_t draws, const SimulationInput& setting,
                   Behaviour behaviour, const Workers& workers, const Monitor& monitor) const;

  std::shared_ptr<const Streets> unchanged_;
  RouteTree usual_;
  double usual_moves_;  ///< Those of single vehicles on their usual ways.
  PacketSources homes_;
  PacketSources coarse_homes_;
  Trial trial_;
};

}  // namespace contraflow::simulation
