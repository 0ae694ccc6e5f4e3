// Directions as a forest with a few forks, and a local search on it. A move sends a vertex's vehicles by
// another outlet, and is priced exactly by following the old way and the new one until they meet.
//
// Invariant: every vertex with a way out has one outlet or several, whose shares add up to 1, and following
// them never leads back to it.
#pragma once

#include <vector>

#include "solve/directions/outlets.hpp"

namespace contraflow::solver {

class Forest {
 public:
  struct Split {
    OutletId outlet;
    Vertex to;
    double share = 1;
  };

  /// The outlets must outlive it. Their capacities may change between calls.
  Forest(const Outlets& outlets, const IdVector<OutletId, double>& flow);

  /// Lowers the cost, and ends with no more forks than that.
  void improve(std::size_t most_forks, const Monitor& monitor);

  simulation::Span<const Split> splits_at(Vertex v) const {
    const Split* const first = splits_.data() + outlets_.from(v).first;
    return {first, first + split_counts_[v]};
  }
  double vehicles_at(Vertex v) const { return load_[v]; }
  double vehicles_on(OutletId id) const { return carried_[id]; }

  /// Each vertex comes after all that it sends vehicles to.
  const std::vector<Vertex>& nearest_first() const { return order_; }

 private:
  /// Sending some of a vertex's vehicles by another outlet.
  struct Shift {
    OutletId from;
    OutletId to;
    double vehicles = 0;
    double gain = 0;
  };

  simulation::Span<Split> own_splits(Vertex v) {
    Split* const first = splits_.data() + outlets_.from(v).first;
    return {first, first + split_counts_[v]};
  }
  void add_split(OutletId id, double share);
  void settle();
  double price_by(OutletId id) const {
    return outlets_.marginal(id, carried_[id]) + price_[outlets_.all[id].to];
  }
  void set_price(Vertex v);
  double sent_by(OutletId id) const;

  /// Finds what one vehicle's shift does to each outlet. Returns false if it would make a circle.
  bool trace(OutletId from, OutletId to);

  // These three are of the last trace.
  double gain_of(double vehicles) const;
  double best_part_of(double vehicles) const;
  void apply(const Shift& shift);

  /// If asked, it lists the forks that it would pay to open.
  void sweep(std::vector<Shift>* openings = nullptr);
  void improve_at(Vertex v, std::vector<Shift>* openings);
  void rebalance(Vertex v);
  void sweep_until_calm(const Monitor& monitor);
  void close_forks(std::size_t most, const Monitor& monitor);
  bool open_forks(std::vector<Shift> openings, std::size_t most);
  std::size_t count_forks() const;

  const Outlets& outlets_;
  double fork_worth_;
  double least_gain_;
  std::vector<Split> splits_;  ///< Each vertex has room for as many as it has outlets, in the same place.
  PerVertex<std::uint32_t> split_counts_;
  PerVertex<double> load_;
  PerVertex<double> price_;  ///< What one more vehicle from there would cost.
  IdVector<OutletId, double> carried_;
  std::vector<Vertex> order_;
  PerVertex<std::uint32_t> rank_;

  PerVertex<std::array<double, 2>>
      parts_;  ///< Of the vehicle that is traced: on the old way, and on the new.
  std::vector<std::pair<std::uint32_t, Vertex>> ahead_;
  IdVector<OutletId, double> change_;
  IdVector<OutletId, std::uint8_t> is_changed_;
  std::vector<OutletId> changed_;
  std::vector<OutletId> crowded_;  ///< Those of them that are, or that the shift could make so.
  double plain_minutes_ = 0;       ///< What the others add to one vehicle's time.
  double gained_ = 0;              ///< In this sweep.
  /// For each outlet, what a shift to it promised when it was last traced in vain.
  IdVector<OutletId, float> broken_promise_;
};

}  // namespace contraflow::solver
