// A city has more homes than can be scheduled one by one, and neighbours mostly leave the same way. So they
// are gathered into catchments, which have one timetable each: its homes set off so that their vehicles reach
// the exit together, in the shares of their numbers.
#pragma once

#include <vector>

#include "best_case/network/travel_times.hpp"

namespace contraflow::solver {

using CatchmentId = Id<struct CatchmentTag>;

/// A tree of roads, whose homes are ready on the same curve.
struct Catchment {
  struct Member {
    Vertex vertex;
    double volume = 0;
    Arc onward = kNoArc;
    std::uint32_t next = 0;  ///< The member to which that arc leads.
  };

  Vertex root() const { return members.front().vertex; }

  /// The share of its vehicles that is ready to leave at that time.
  double ready_by(const RoadGraph& graph, Ticks when) const {
    return static_cast<double>(graph.ready_by(any_home, when)) / static_cast<double>(graph.supply[any_home]);
  }

  /// The volume from `from` up to `to`, counting through the members.
  Catchment part(double from, double to) const;

  std::vector<Member> members;  ///< The root is the first, and each of the others comes after its next.
  double volume = 0;
  Vertex any_home;
};

using Catchments = IdVector<CatchmentId, Catchment>;

/// A catchment grows until it has this volume. That is nothing, or less, where the budget allows each home
/// its own.
double enough_volume(const RoadGraph& graph, const PerArc<Volume>& flow, const PerVertex<Volume>& sent);

/// Gathers the sources along a steady flow without cycles, as far as it takes to bring the legs of all their
/// routes within the budget. `sent` is what each vertex puts into the flow. Afterwards a catchment's root
/// puts in what all its members did, and `flow` is without their ways there.
Catchments gather_homes(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, double horizon,
                        double enough, PerArc<Volume>& flow, PerVertex<Volume>& sent);

}  // namespace contraflow::solver
