#pragma once

#include "base/monitor.hpp"
#include "best_case/graph/topology.hpp"
#include "best_case/graph/units.hpp"
#include "best_case/schedule/balancer.hpp"
#include "best_case/schedule/timetable.hpp"

namespace contraflow::solver {

/// Holds balanced streams to the capacities on exact travel times.
class Booking {
 public:
  /// The arguments must outlive the booking. Each slot of the streams is `fine_slots` of the booking's own.
  Booking(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, const Catchments& catchments,
          Ticks fine_length, Slot fine_slots);

  /// Books all the streams of some sources, and then finds gaps for whoever did not fit. Returns the sources
  /// of those for whom no road stays open to an exit with room.
  std::vector<CatchmentId> book(std::vector<TimedStream> streams, const Monitor& monitor);

  Schedule finish() && { return std::move(timetable_).finish(); }

 private:
  void book_as_balanced(std::vector<TimedStream> streams, const Monitor& monitor);
  void add_ways_that_stay_open();
  void add_ways(const PerVertex<Ticks>& trips, const PerVertex<Arc>& first_arcs);

  /// Offers all who wait the quickest way that has room for arriving in that slot, to be out before `end`.
  /// Returns whether any took it.
  bool send_round_full_roads(Slot arrival, Slot end);
  void drop_the_done();

  const RoadGraph& graph_;
  const Catchments& catchments_;
  const Rates& rates_;
  Rates rates_in_the_end_;
  Ticks fine_length_;
  Slot fine_slots_;
  Timetable timetable_;
  std::vector<Stream> streams_;
  std::vector<Vertex> open_exits_;
  IdVector<CatchmentId, std::uint8_t> has_a_way_;
  IdVector<CatchmentId, double> waiting_;  ///< The volume that is not booked yet.
  IdVector<CatchmentId, Slot> due_;        ///< The slot by which balancing had the source out.
  PathSearch<Ticks> search_;
  int searches_left_;
};

}  // namespace contraflow::solver
