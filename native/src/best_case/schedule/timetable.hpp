#pragma once

#include <vector>
#include "best_case/schedule/stream.hpp"

namespace contraflow::solver {

/// What is still free of every arc's rate, slot by slot. A vehicle that straddles two slots takes up both,
/// so whatever is booked here fits on exact travel times too. A path's slots are those of its arrivals.
class Reservations {
 public:
  /// The arguments must outlive the reservations.
  Reservations(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, Ticks slot_length);

  /// Tells it that a stream will want up to this rate. Most arcs could take the peaks of all their streams at
  /// once, and for those it keeps no slots, but only the sum.
  void expect(const Stream& stream, double peak);

  /// The rate that the stream could still take in each slot from `begin` up to `end`.
  std::vector<float> free_along(const Stream& stream, Slot begin, Slot end);

  /// Takes a rate for each slot from `begin` on.
  void book(const Stream& stream, Slot begin, const std::vector<float>& rates);

  /// Whether next to nothing of the arc is free for those who arrive in that slot.
  bool is_full(const Passage& passage, Slot arrival) const;

 private:
  /// An arc without slots.
  struct Quiet {
    float expected = 0;
    float booked = 0;  ///< The sum of the peaks.
    Slot until = 0;
  };

  float rate_of(Arc arc) const;
  bool is_quiet(Arc arc, float more) const;
  void open_slots(Arc arc, Slot end);

  /// Its free rates from the first slot that those arrivals touch, and whether they straddle two.
  std::pair<float*, bool> slots_of(const Passage& passage, Slot begin, Slot end);

  const RoadGraph& graph_;
  const Rates& rates_;
  const TravelTimes& times_;
  Ticks slot_length_;
  PerArc<std::uint8_t> can_fill_;
  PerArc<Quiet> quiet_;
  PerArc<std::vector<float>> free_;  ///< It has a rate for each slot, as far as anyone has asked.
};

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
