#pragma once

#include <vector>

#include "best_case/schedule/readiness.hpp"
#include "best_case/schedule/reservations.hpp"

namespace contraflow::solver {

/// A schedule in the making. It holds only what is ready, and fits the roads and shelters, so it is feasible
/// however it is filled.
class Timetable {
 public:
  /// The arguments must outlive the timetable.
  Timetable(const RoadGraph& graph, const Rates& rates, const TravelTimes& times,
            const Catchments& catchments, Ticks slot_length);

  void expect(const Stream& stream, double peak) { reservations_.expect(stream, peak); }

  /// Sends up to `volume` along the stream, within these blocks, which are in order and do not overlap.
  /// Returns what did not fit.
  double send(const Stream& stream, double volume, const std::vector<Block>& wanted);

  /// The same, at any rate, to be out before the slot `end`.
  double send(const Stream& stream, double volume, Slot end);

  bool has_room(Vertex exit) const { return room_[exit] > 0; }

  bool is_full(const Passage& passage, Slot arrival) const { return reservations_.is_full(passage, arrival); }

  Schedule finish() &&;

 private:
  /// A catchment's ways, each with the departures of the home that takes longest on it.
  struct Booked {
    std::vector<std::vector<Arc>> ways;
    Schedule routes;
  };

  Route& route_of(const Stream& stream);
  void add_routes(const Catchment& catchment, const std::vector<Arc>& way, const Route& together,
                  PerVertex<Schedule>& of_homes) const;

  const RoadGraph& graph_;
  const Catchments& catchments_;
  Ticks slot_length_;
  Reservations reservations_;
  IdVector<CatchmentId, Booked> booked_;
  PerVertex<double> room_;
};

}  // namespace contraflow::solver
