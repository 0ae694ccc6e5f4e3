#pragma once

#include "best_case/graph/topology.hpp"
#include "best_case/graph/units.hpp"
#include "best_case/timing/evacuation_time.hpp"

namespace contraflow::solver {

/// Times areas exactly, closures aside, and keeps the one that needs longest.
class WorstArea {
 public:
  /// The arguments must outlive the search.
  WorstArea(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, Volume allowance,
            EvacuationTime known = {});

  /// `least` is a time that the area is proven to need.
  void consider(const Area& area, double least = 0);
  void consider_with_pieces(const Area& area);

  /// Where shelters fill up, the time may be set by those who must drive on, which no cut shows.
  void consider_overflow();

  EvacuationTime worst;

 private:
  const RoadGraph& graph_;
  const Rates& rates_;
  const TravelTimes& times_;
  Volume allowance_;
  PathSearch<Ticks> search_;
};

}  // namespace contraflow::solver
