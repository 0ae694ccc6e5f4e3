#pragma once

#include <map>
#include <vector>
#include "best_case/schedule/stream.hpp"

namespace contraflow::solver {

/// The loads of the busy arcs slot by slot, and the tolls that push traffic off the overloaded ones.
/// A toll is the present overload, as a share of capacity, plus what past overloads have added up to:
/// the price of an augmented Lagrangian. A path's slots are those of its arrivals.
class Tolls {
 public:
  /// A watched arc on a stream's way, where a share of its vehicles is `shift` slots earlier than at the
  /// exit.
  struct Gate {
    std::uint32_t row;
    Slot shift;
    float share;
  };

  /// The arguments must outlive the tolls. The horizon starts just after `slots`.
  Tolls(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, Ticks slot_length, Slot slots);

  Slot horizon() const { return horizon_; }
  void extend(Slot slots);

  /// Rounded up, and no more than the horizon.
  Slot slots_for(Ticks time) const {
    return static_cast<Slot>(std::min<std::int64_t>(horizon_, (time + slot_length_ - 1) / slot_length_));
  }

  /// Vehicles a slot.
  float capacity(Arc arc) const { return static_cast<float>(rates_[arc]) * vehicles_per_rate_; }

  /// What it costs, in the units of a toll, to take this long from a vertex to an exit.
  float detour_cost(Vertex from, Ticks trip) const {
    return cost_per_tick_ * static_cast<float>(trip - times_.to_exit[from]);
  }

  /// Starts to keep the arc's load, at nothing, unless it is kept already or cannot fill up.
  void watch(Arc arc);
  std::uint32_t rows() const { return static_cast<std::uint32_t>(per_vehicle_.size()); }

  /// The gates of a stream among the rows from `first_row` on.
  std::vector<Gate> gates_on(const Stream& stream, std::uint32_t first_row = 0) const;

  /// Adds vehicles that arrive in the slots from `begin` to the horizon.
  void load(const std::vector<Gate>& gates, Slot begin, const float* vehicles);

  /// Adds, for the same arrivals, the tolls and how fast each rises with a vehicle more.
  void charge(const std::vector<Gate>& gates, Slot begin, float* tolls, float* slopes) const;

  /// For a vehicle that enters the arc with `trip` still to drive.
  float toll(Arc arc, Slot arrival, Ticks trip) const {
    if (row_[arc] == kUnwatched) return 0;
    return std::max(0.0F, pressure_[row_start(row_[arc]) + arrival - shift_of(arc, trip)]);
  }

  /// These load and charge the vehicles that end at an exit, whose toll rises if it is a shelter that
  /// overfills.
  void fill(Vertex exit, float vehicles);
  float toll_at(Vertex exit) const;
  float slope_at(Vertex exit) const;

  /// The share of a catchment's vehicles that may have set off by the end of so many slots.
  float ready_after(const Catchment& source, Slot slots) const {
    return graph_.has_late_starters() ? static_cast<float>(source.ready_by(graph_, slots * slot_length_ - 1))
                                      : 1;
  }
  const RoadGraph& graph() const { return graph_; }

  /// Makes a part of the present overloads lasting. Returns the worst that an arc has over all its slots,
  /// as a share of what it can carry in them.
  double remember();

  /// Slots of gates loaded so far: a measure of time that is the same on every machine.
  std::size_t work() const { return work_; }

 private:
  static constexpr std::uint32_t kUnwatched = ~0U;

  struct Shelter {
    float per_vehicle = 0;
    float overload = -1;
    float memory = 0;
  };

  void set_closures(Arc arc, Slot from);
  std::size_t row_start(std::uint32_t row) const { return std::size_t{row} * horizon_; }
  Slot shift_of(Arc arc, Ticks trip) const {
    return static_cast<Slot>((trip - times_.to_exit[graph_.tail(arc)] + slot_length_ / 2) / slot_length_);
  }

  const RoadGraph& graph_;
  const BalancingTuning& tuning_ = graph_.tuning.balancing;
  const Rates& rates_;
  const TravelTimes& times_;
  Ticks slot_length_;
  Slot horizon_;
  float full_;  ///< The share of capacity that loads aim at, to leave room for the rounding of detours.
  float vehicles_per_rate_;
  float cost_per_tick_;
  PerArc<std::uint8_t> can_fill_;
  PerArc<std::uint32_t> row_;
  std::vector<float> per_vehicle_;  ///< Per row: one over its capacity.
  std::vector<float> pressure_;     ///< Per row and slot: the toll, where it is positive.
  std::vector<float> memory_;       ///< Per row and slot: the lasting part of the pressure.
  std::map<Vertex, Shelter> shelters_;
  std::size_t work_ = 0;
};

/// Shares an amount among rows of cells. A cell takes yield * (price - floor), if that is positive.
class WaterFilling {
 public:
  void clear() { starts_.assign(1, 0); }

  /// Adds a row, whose floors and yields are to be filled in. That may move the rows before it.
  void add_row(std::size_t cells);
  float* floors(std::size_t row) { return &floors_[starts_[row]]; }
  float* yields(std::size_t row) { return &yields_[starts_[row]]; }

  /// A price for each column, as even as can be while the columns up to each take no more than `most` says.
  /// An empty `most` sets no limit. `guess` is about the last price.
  const std::vector<float>& prices_for(float amount, const std::vector<float>& most, float guess);

 private:
  float price_for(float amount, std::size_t begin, std::size_t end, float price) const;
  std::size_t width(std::size_t row) const { return starts_[row + 1] - starts_[row]; }

  std::vector<std::size_t> starts_{0};
  std::vector<float> floors_;
  std::vector<float> yields_;
  std::vector<float> prices_;
  std::vector<std::size_t> ends_;
};

}  // namespace contraflow::solver
