// The figures behind the search for measures. None of them is part of the simulator.
#pragma once

#include <array>
#include <cstddef>

namespace contraflow::search {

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
constexpr double kRuns = 450;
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

}  // namespace contraflow::search
