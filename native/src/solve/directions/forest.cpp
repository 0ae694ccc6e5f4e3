#include "solve/directions/forest.hpp"

#include <algorithm>
#include <utility>

#include "base/invariant.hpp"
#include "base/ledger.hpp"

namespace contraflow::solver {
namespace {

constexpr double kRounding = 1e-9;
constexpr int kBisections = 10;

/// A shift that gained nothing is traced again once it promises this many times as much.
constexpr double kBetterPromise = 2;

/// A fork is swapped by opening this many too many, and closing the least useful again.
constexpr std::size_t kSpareForks = 4;

/// Openings along one diversion are all alike, so this many are looked at for each that may be taken.
constexpr std::size_t kOpeningsTried = 40;

}  // namespace

Forest::Forest(const Outlets& outlets, const IdVector<OutletId, double>& flow)
    : outlets_(outlets),
      fork_worth_(outlets.tuning.least_fork_worth * outlets.vehicle_minutes),
      least_gain_(outlets.tuning.least_gain * outlets.vehicle_minutes),
      splits_(outlets.all.size()),
      split_counts_(outlets.supply.size()),
      price_(split_counts_.size()),
      rank_(split_counts_.size()),
      parts_(split_counts_.size()),
      change_(outlets.all.size()),
      is_changed_(change_.size()) {
  for (Vertex v; v < split_counts_.size(); ++v) {
    double all = 0;
    for (const OutletId id : outlets.from(v)) all += flow[id];
    for (const OutletId id : outlets.from(v)) {
      if (flow[id] > 0) add_split(id, flow[id] / all);
    }
    if (all == 0 && outlets.quickest[v]) add_split(*outlets.quickest[v], 1);
  }
  settle();
}

void Forest::add_split(OutletId id, double share) {
  const Outlet& outlet = outlets_.all[id];
  splits_[outlets_.from(outlet.from).first + split_counts_[outlet.from]++] = {id, outlet.to, share};
}

void Forest::settle() {
  PerVertex<std::uint32_t> feeders(split_counts_.size());
  for (Vertex v; v < feeders.size(); ++v) {
    for (const Split& split : splits_at(v)) ++feeders[split.to];
  }
  order_.clear();
  for (Vertex v; v < feeders.size(); ++v) {
    if (feeders[v] == 0) order_.push_back(v);
  }
  load_ = outlets_.supply;
  carried_.assign(outlets_.all.size(), 0);
  for (std::size_t i = 0; i < order_.size(); ++i) {
    for (const Split& split : splits_at(order_[i])) {
      load_[split.to] += carried_[split.outlet] = split.share * load_[order_[i]];
      if (--feeders[split.to] == 0) order_.push_back(split.to);
    }
  }
  ensure(order_.size() == feeders.size(), "no direction leads in a circle");
  std::reverse(order_.begin(), order_.end());
  for (std::uint32_t i = 0; i < order_.size(); ++i) {
    rank_[order_[i]] = i;
    set_price(order_[i]);
  }
}

void Forest::set_price(Vertex v) {
  double price = 0;
  for (const Split& split : splits_at(v)) price += split.share * price_by(split.outlet);
  price_[v] = price;
}

double Forest::sent_by(OutletId id) const {
  const Vertex v = outlets_.all[id].from;
  for (const Split& split : splits_at(v)) {
    if (split.outlet == id) return split.share * std::max(0.0, load_[v]);
  }
  return 0;
}

// The ranks may be out of date, which only makes the two ways meet later.
bool Forest::trace(OutletId from, OutletId to) {
  for (const OutletId id : changed_) {
    change_[id] = 0;
    is_changed_[id] = 0;
  }
  changed_.clear();
  const auto change = [&](OutletId id, double by) {
    change_[id] += by;
    if (std::exchange(is_changed_[id], 1) == 0) changed_.push_back(id);
  };
  const auto reach = [&](Vertex next, double old_part, double new_part) {
    std::array<double, 2>& parts = parts_[next];
    if (parts[0] == 0 && parts[1] == 0) {
      ahead_.emplace_back(rank_[next], next);
      std::push_heap(ahead_.begin(), ahead_.end());
    }
    parts = {parts[0] + old_part, parts[1] + new_part};
  };
  const Vertex start = outlets_.all[from].from;
  change(from, -1);
  change(to, 1);
  // Up to the first fork there are just two ways to follow, which needs no heap.
  std::array<Vertex, 2> at{outlets_.all[from].to, outlets_.all[to].to};
  while (at[0] != at[1] && at[1] != start) {
    const std::size_t behind = rank_[at[1]] > rank_[at[0]] ? 1 : 0;
    if (split_counts_[at[behind]] != 1) break;
    const Split& split = *splits_at(at[behind]).first;
    change(split.outlet, behind == 1 ? 1 : -1);
    at[behind] = split.to;
  }
  if (at[1] == start) return false;
  reach(at[0], 1, 0);
  reach(at[1], 0, 1);
  bool circle = false;
  while (!ahead_.empty()) {
    std::pop_heap(ahead_.begin(), ahead_.end());
    const Vertex v = ahead_.back().second;
    ahead_.pop_back();
    const auto [old_part, new_part] = std::exchange(parts_[v], {});
    circle = circle || v == start;
    if (circle || (old_part > 0 && std::abs(old_part - new_part) < kRounding)) continue;
    for (const Split& split : splits_at(v)) {
      change(split.outlet, split.share * (new_part - old_part));
      reach(split.to, split.share * old_part, split.share * new_part);
    }
  }
  Ledger::count(Step::search, changed_.size());
  const double most = sent_by(from);
  plain_minutes_ = 0;
  crowded_.clear();
  for (const OutletId id : changed_) {
    if (outlets_.is_crowded(id, carried_[id] + most * std::max(0.0, change_[id]))) {
      crowded_.push_back(id);
    } else {
      plain_minutes_ += change_[id] * outlets_.all[id].minutes;
    }
  }
  return !circle;
}

double Forest::gain_of(double vehicles) const {
  double gain = -vehicles * plain_minutes_;
  for (const OutletId id : crowded_)
    gain += outlets_.cost(id, carried_[id]) - outlets_.cost(id, carried_[id] + vehicles * change_[id]);
  return gain;
}

double Forest::best_part_of(double vehicles) const {
  const auto is_too_many = [&](double part) {
    double slope = plain_minutes_;
    for (const OutletId id : crowded_)
      slope += change_[id] * outlets_.marginal(id, carried_[id] + part * change_[id]);
    return slope >= 0;
  };
  if (!is_too_many(vehicles)) return vehicles;
  double few = 0;
  for (int i = 0; i < kBisections; ++i) {
    const double middle = (few + vehicles) / 2;
    (is_too_many(middle) ? vehicles : few) = middle;
  }
  return few;
}

void Forest::apply(const Shift& shift) {
  const Vertex v = outlets_.all[shift.from].from;
  const auto place_of = [&](OutletId id) {
    const simulation::Span<Split> splits = own_splits(v);
    return std::find_if(splits.begin(), splits.end(), [&](const Split& split) { return split.outlet == id; });
  };
  const bool whole = shift.vehicles >= sent_by(shift.from);
  const double share = whole ? place_of(shift.from)->share : shift.vehicles / load_[v];
  if (place_of(shift.to) == own_splits(v).end()) add_split(shift.to, 0);
  place_of(shift.to)->share += share;
  place_of(shift.from)->share -= share;
  if (whole) {
    *place_of(shift.from) = *(own_splits(v).end() - 1);
    --split_counts_[v];
  }
  if (split_counts_[v] == 1) own_splits(v).first->share = 1;
  for (const OutletId id : changed_) {
    carried_[id] += shift.vehicles * change_[id];
    load_[outlets_.all[id].to] += shift.vehicles * change_[id];
  }
  set_price(v);
}

void Forest::rebalance(Vertex v) {
  const auto cheaper = [&](const Split& a, const Split& b) {
    return price_by(a.outlet) < price_by(b.outlet);
  };
  const auto [cheap, dear] = std::minmax_element(splits_at(v).begin(), splits_at(v).end(), cheaper);
  Shift shift{dear->outlet, cheap->outlet};
  if (shift.from == shift.to || !trace(shift.from, shift.to)) return;
  const double sent = sent_by(shift.from);
  shift.vehicles = best_part_of(sent);
  if (sent - shift.vehicles < outlets_.tuning.least_share * load_[v]) shift.vehicles = sent;
  gained_ += std::max(0.0, gain_of(shift.vehicles));
  if (shift.vehicles > 0 || sent == 0) apply(shift);
}

void Forest::improve_at(Vertex v, std::vector<Shift>* openings) {
  const auto sign_at = [&](OutletId id) { return outlets_.all[id].is_usual ? 0 : outlets_.tuning.sign_cost; };
  for (const OutletId other : outlets_.from(v)) {
    const OutletId own = splits_at(v).first->outlet;
    if (other == own) continue;
    const double vehicles = std::max(0.0, load_[v]);
    const double signs = vehicles > kRounding ? sign_at(own) - sign_at(other) : 0;
    // The cost is convex, so no shift gains more than its first vehicle would at that rate.
    const double saving = price_[v] - price_by(other);
    const double promise = saving * std::max(vehicles, kRounding) + signs;
    const double least = vehicles <= kRounding ? kRounding * kRounding : signs > 0 ? 0 : least_gain_;
    const bool may_open = openings != nullptr && saving * vehicles > fork_worth_;
    if (promise <= least || (!may_open && promise <= kBetterPromise * broken_promise_[other]) ||
        !trace(own, other))
      continue;
    if (const double gain = gain_of(vehicles) + signs; vehicles <= kRounding || gain > kRounding) {
      gained_ += gain;
      apply({own, other, vehicles});
      continue;
    }
    broken_promise_[other] = static_cast<float>(promise);
    if (!may_open) continue;
    const double part = best_part_of(vehicles);
    if (const double gain = gain_of(part); gain > fork_worth_) openings->push_back({own, other, part, gain});
  }
}

void Forest::sweep(std::vector<Shift>* openings) {
  gained_ = 0;
  for (const Vertex v : order_) {
    set_price(v);
    if (split_counts_[v] > 1) rebalance(v);
    if (split_counts_[v] == 1) improve_at(v, openings);
  }
  settle();
}

void Forest::sweep_until_calm(const Monitor& monitor) {
  for (int i = 0; i < outlets_.tuning.sweeps; ++i) {
    monitor.check();
    sweep();
    if (gained_ <= outlets_.tuning.calm * outlets_.vehicle_minutes) break;
  }
}

std::size_t Forest::count_forks() const {
  return std::count_if(split_counts_.begin(), split_counts_.end(),
                       [](std::uint32_t count) { return count > 1; });
}

// Half of those too many go at a time, so that the boundaries between catchments can make up for them.
void Forest::close_forks(std::size_t most, const Monitor& monitor) {
  for (;;) {
    std::vector<Shift> closings;
    for (Vertex v; v < split_counts_.size(); ++v) {
      if (split_counts_[v] < 2) continue;
      const simulation::Span<const Split> splits = splits_at(v);
      Shift best{{}, {}, 0, -kForever};
      for (const Split& from : splits) {
        for (const Split& to : splits) {
          if (from.outlet == to.outlet || !trace(from.outlet, to.outlet)) continue;
          if (const double gain = gain_of(sent_by(from.outlet)); gain > best.gain)
            best = {from.outlet, to.outlet, 0, gain};
        }
      }
      closings.push_back(best);
    }
    std::stable_sort(closings.begin(), closings.end(),
                     [](const Shift& a, const Shift& b) { return a.gain > b.gain; });
    const std::size_t must_go = (closings.size() - std::min(most, closings.size()) + 1) / 2;
    std::size_t closed = 0;
    for (Shift& shift : closings) {
      if (closed >= must_go && -shift.gain > fork_worth_) break;
      shift.vehicles = sent_by(shift.from);
      trace(shift.from, shift.to);
      if (closed >= must_go && -gain_of(shift.vehicles) > fork_worth_) continue;
      apply(shift);
      ++closed;
    }
    if (closed == 0) return;
    settle();
    sweep_until_calm(monitor);
  }
}

bool Forest::open_forks(std::vector<Shift> openings, std::size_t most) {
  std::stable_sort(openings.begin(), openings.end(),
                   [](const Shift& a, const Shift& b) { return a.gain > b.gain; });
  const std::size_t before = count_forks();
  std::size_t forks = before;
  for (std::size_t i = 0; i < openings.size() && forks < most && i / kOpeningsTried < most - before; ++i) {
    Shift& shift = openings[i];
    const simulation::Span<const Split> splits = splits_at(outlets_.all[shift.from].from);
    if (splits.size() > 1 || splits.first->outlet != shift.from || !trace(shift.from, shift.to)) continue;
    shift.vehicles = best_part_of(sent_by(shift.from));
    if (gain_of(shift.vehicles) < std::max(fork_worth_, shift.gain / 2)) continue;
    apply(shift);
    ++forks;
  }
  settle();
  return forks > before;
}

void Forest::improve(std::size_t most_forks, const Monitor& monitor) {
  broken_promise_.assign(outlets_.all.size(), 0);
  settle();
  close_forks(most_forks, monitor);
  for (int swap = 0; swap < outlets_.tuning.swaps; ++swap) {
    std::vector<Shift> openings;
    sweep(&openings);
    if (most_forks == 0 || !open_forks(std::move(openings), most_forks + kSpareForks)) break;
    sweep_until_calm(monitor);
    close_forks(most_forks, monitor);
  }
}

}  // namespace contraflow::solver
