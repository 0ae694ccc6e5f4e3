#include "best_case/schedule/tolls.hpp"

namespace contraflow::solver {

Tolls::Tolls(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, Ticks slot_length,
             Slot slots)
    : graph_(graph),
      rates_(rates),
      times_(times),
      slot_length_(slot_length),
      horizon_(slots + 1),
      full_(1 - tuning_.slots_kept_free / static_cast<float>(slots)),
      vehicles_per_rate_(static_cast<float>(static_cast<double>(slot_length) / kVolumePerVehicle)),
      cost_per_tick_(tuning_.detour_cost / static_cast<float>(slot_length * slots)),
      can_fill_(arcs_that_can_fill(graph, rates)),
      row_(graph.arc_count(), kUnwatched) {
  for (const Vertex v : graph.shelters)
    shelters_[v].per_vehicle =
        static_cast<float>(kVolumePerVehicle / static_cast<double>(graph.room[v] + 1000));
  for (const Arc arc : graph.arcs()) {
    if (graph.timeline(arc) != nullptr) watch(arc);
  }
}

// A slot that is shut starts with a toll, which sends the searches round it.
void Tolls::set_closures(Arc arc, Slot from) {
  if (graph_.timeline(arc) == nullptr || row_[arc] == kUnwatched) return;
  for (Slot slot = from; slot < horizon_; ++slot) {
    const Ticks enters = slot * slot_length_ - times_.to_exit[graph_.tail(arc)];
    const auto open = static_cast<float>(graph_.open_between(arc, enters, enters + slot_length_));
    const std::size_t i = row_start(row_[arc]) + slot;
    memory_[i] = open == 0 ? 1 : 0;
    pressure_[i] = memory_[i] - full_ * open / static_cast<float>(slot_length_);
  }
}

void Tolls::fill(Vertex exit, float vehicles) {
  const auto shelter = shelters_.find(exit);
  if (shelter != shelters_.end()) shelter->second.overload += vehicles * shelter->second.per_vehicle;
}

float Tolls::toll_at(Vertex exit) const {
  const auto shelter = shelters_.find(exit);
  return shelter == shelters_.end() ? 0 : std::max(0.0F, shelter->second.overload + shelter->second.memory);
}

float Tolls::slope_at(Vertex exit) const { return toll_at(exit) > 0 ? shelters_.at(exit).per_vehicle : 0; }

void Tolls::extend(Slot slots) {
  for (const auto& [table, empty] : {std::pair{&pressure_, -full_}, std::pair{&memory_, 0.0F}}) {
    std::vector<float> wider(std::size_t{rows()} * (horizon_ + slots), empty);
    for (std::size_t row = 0; row < rows(); ++row)
      std::copy_n(&(*table)[row * horizon_], horizon_, &wider[row * (horizon_ + slots)]);
    *table = std::move(wider);
  }
  horizon_ += slots;
  for (const Arc arc : graph_.arcs()) set_closures(arc, horizon_ - slots);
}

void Tolls::watch(Arc arc) {
  if (row_[arc] != kUnwatched || !can_fill_[arc]) return;
  row_[arc] = rows();
  per_vehicle_.push_back(1 / capacity(arc));
  pressure_.resize(row_start(rows()), -full_);
  memory_.resize(pressure_.size());
  set_closures(arc, 0);
}

std::vector<Tolls::Gate> Tolls::gates_on(const Stream& stream, std::uint32_t first_row) const {
  std::vector<Gate> gates;
  for (const auto& [arc, share, ahead] : stream.passages) {
    if (row_[arc] != kUnwatched && row_[arc] >= first_row)
      gates.push_back({row_[arc], shift_of(arc, ahead), share});
  }
  return gates;
}

void Tolls::load(const std::vector<Gate>& gates, Slot begin, const float* vehicles) {
  const std::size_t count = horizon_ - begin;
  for (const Gate gate : gates) {
    float* const pressure = &pressure_[row_start(gate.row) + begin - gate.shift];
    const float per_vehicle = gate.share * per_vehicle_[gate.row];
    for (std::size_t i = 0; i < count; ++i) pressure[i] += per_vehicle * vehicles[i];
  }
  work_ += (gates.size() + 20) * count;
}

void Tolls::charge(const std::vector<Gate>& gates, Slot begin, float* tolls, float* slopes) const {
  const std::size_t count = horizon_ - begin;
  const float near = -tuning_.nearly_full;
  for (const Gate gate : gates) {
    const float* const pressure = &pressure_[row_start(gate.row) + begin - gate.shift];
    const float per_vehicle = gate.share * gate.share * per_vehicle_[gate.row];
    for (std::size_t i = 0; i < count; ++i) {
      const float toll = pressure[i] > 0 ? pressure[i] : 0;
      const float slope = pressure[i] > near ? per_vehicle : 0;
      tolls[i] += gate.share * toll;
      slopes[i] += slope;
    }
  }
}

double Tolls::remember() {
  const float remembered = tuning_.remembered;
  float worst = 0;
  for (std::uint32_t row = 0; row < rows(); ++row) {
    float over = 0;
    for (std::size_t i = row_start(row); i < row_start(row + 1); ++i) {
      const float overload = pressure_[i] - memory_[i];
      over += std::max(0.0F, overload + full_ - 1);
      memory_[i] = std::max(0.0F, memory_[i] + remembered * overload);
      pressure_[i] = overload + memory_[i];
    }
    worst = std::max(worst, over);
  }
  worst /= static_cast<float>(horizon_);
  for (auto& [exit, shelter] : shelters_) {
    shelter.memory = std::max(0.0F, shelter.memory + shelter.overload);
    worst = std::max(worst, std::min(shelter.overload, 1.0F));
  }
  return worst;
}

// Under nested limits, the one that an even price breaks the most is met exactly in the optimum. So the
// columns split there into two problems of the same kind.

void WaterFilling::add_row(std::size_t cells) {
  starts_.push_back(starts_.back() + cells);
  if (floors_.size() < starts_.back()) floors_.resize(starts_.back());
  yields_.resize(floors_.size());
}

// Newton's method on a convex, rising function: after the first step it closes in from above.
float WaterFilling::price_for(float amount, std::size_t begin, std::size_t end, float price) const {
  if (amount <= 0) return std::numeric_limits<float>::lowest() / 1e20F;
  for (int round = 0; round < 40; ++round) {
    float placed = 0;
    float rise = 0;
    std::size_t any = 0;
    for (std::size_t row = 0; row + 1 < starts_.size(); ++row) {
      for (std::size_t i = starts_[row] + begin; i < starts_[row] + std::min(end, width(row)); ++i) {
        const float yield = price > floors_[i] ? yields_[i] : 0;
        placed += yield * (price - floors_[i]);
        rise += yield;
      }
      if (begin < width(row)) any = starts_[row] + begin;
    }
    if (std::abs(placed - amount) <= 1e-4F * amount) break;
    price = rise > 0 ? price + (amount - placed) / rise : floors_[any] + amount / yields_[any];
  }
  return price;
}

const std::vector<float>& WaterFilling::prices_for(float amount, const std::vector<float>& most,
                                                   float guess) {
  std::size_t columns = 0;
  for (std::size_t row = 0; row + 1 < starts_.size(); ++row) columns = std::max(columns, width(row));
  prices_.clear();
  ends_.assign(1, columns);
  for (float before = 0; !ends_.empty();) {
    const std::size_t begin = prices_.size();
    const std::size_t end = ends_.back();
    const float until = end == columns ? amount : std::min(amount, most[end - 1]);
    const float price = price_for(until - before, begin, end, guess);
    std::size_t split = end;
    float worst = 0.002F * amount;
    float sum = before;
    for (std::size_t column = begin; column + 1 < end && !most.empty(); ++column) {
      for (std::size_t row = 0; row + 1 < starts_.size(); ++row) {
        const std::size_t i = starts_[row] + column;
        if (column < width(row)) sum += std::max(0.0F, (price - floors_[i]) * yields_[i]);
      }
      if (sum - most[column] < worst) continue;
      worst = sum - most[column];
      split = column + 1;
    }
    if (split < end) {
      ends_.push_back(split);
      continue;
    }
    prices_.resize(end, price);
    before = until;
    ends_.pop_back();
  }
  return prices_;
}

}  // namespace contraflow::solver
