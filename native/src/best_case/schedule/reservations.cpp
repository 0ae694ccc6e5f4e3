#include "best_case/schedule/reservations.hpp"

#include <algorithm>

namespace contraflow::solver {
namespace {

/// An arc counts as full with less than this share of its rate.
constexpr float kNextToNothing = 0.25F;

/// Keeps the division by a share finite.
constexpr float kLeastShare = 1e-12F;

}  // namespace

Reservations::Reservations(const RoadGraph& graph, const Rates& rates, const TravelTimes& times,
                           Ticks slot_length)
    : graph_(graph),
      rates_(rates),
      times_(times),
      slot_length_(slot_length),
      can_fill_(arcs_that_can_fill(graph, rates)),
      quiet_(graph.arc_count()),
      free_(graph.arc_count()) {}

// A hair less than the rate, for the rounding of thousands of single-precision bookings.
float Reservations::rate_of(Arc arc) const {
  return static_cast<float>(static_cast<double>(rates_[arc]) * (1 - 2e-5));
}

void Reservations::expect(const Stream& stream, double peak) {
  for (const Passage& passage : stream.passages)
    quiet_[passage.arc].expected += passage.share * static_cast<float>(peak);
}

bool Reservations::is_quiet(Arc arc, float more) const {
  return free_[arc].empty() && graph_.timeline(arc) == nullptr &&
         std::max(quiet_[arc].expected, quiet_[arc].booked + more) <=
             graph_.tuning.schedule.quiet_share * rate_of(arc);
}

void Reservations::open_slots(Arc arc, Slot end) {
  std::vector<float>& free = free_[arc];
  if (free.empty()) free.assign(quiet_[arc].until, rate_of(arc) - quiet_[arc].booked);
  const auto known = static_cast<Slot>(free.size());
  free.resize(std::max(known, end), rate_of(arc));
  for (Slot slot = known; slot < end && graph_.timeline(arc) != nullptr; ++slot) {
    const Ticks enters = slot * slot_length_ - times_.to_exit[graph_.tail(arc)];
    free[slot] *= static_cast<float>(graph_.timeline(arc)->least_between(enters, enters + slot_length_));
  }
}

std::pair<float*, bool> Reservations::slots_of(const Passage& passage, Slot begin, Slot end) {
  const Ticks detour = passage.ahead - times_.to_exit[graph_.tail(passage.arc)];
  std::vector<float>& free = free_[passage.arc];
  if (free.size() < static_cast<std::size_t>(end)) open_slots(passage.arc, end);
  return {&free[begin - (detour + slot_length_ - 1) / slot_length_], detour % slot_length_ != 0};
}

bool Reservations::is_full(const Passage& passage, Slot arrival) const {
  const std::vector<float>& free = free_[passage.arc];
  if (free.empty()) return false;
  const Ticks detour = passage.ahead - times_.to_exit[graph_.tail(passage.arc)];
  const auto is_taken = [&](std::size_t slot) {
    return slot < free.size() && free[slot] < kNextToNothing * rate_of(passage.arc);
  };
  return is_taken(arrival - detour / slot_length_) ||
         is_taken(arrival - (detour + slot_length_ - 1) / slot_length_);
}

std::vector<float> Reservations::free_along(const Stream& stream, Slot begin, Slot end) {
  std::vector<float> least(end - begin, std::numeric_limits<float>::max());
  float least_quiet = std::numeric_limits<float>::max();
  for (const Passage& passage : stream.passages) {
    if (!can_fill_[passage.arc]) continue;
    const float scale = 1 / std::max(passage.share, kLeastShare);
    if (is_quiet(passage.arc, 0)) {
      least_quiet = std::min(least_quiet, scale * (rate_of(passage.arc) - quiet_[passage.arc].booked));
      continue;
    }
    const auto [free, straddles] = slots_of(passage, begin, end);
    const float* const next = free + (straddles ? 1 : 0);
    float* const out = least.data();
    for (std::size_t i = 0, count = least.size(); i < count; ++i)
      out[i] = std::min(out[i], scale * std::min(free[i], next[i]));
  }
  for (float& rate : least) rate = std::min(rate, least_quiet);
  return least;
}

void Reservations::book(const Stream& stream, Slot begin, const std::vector<float>& rates) {
  std::vector<float> straddling = rates;
  straddling.push_back(0);
  for (std::size_t i = 0; i < rates.size(); ++i) straddling[i + 1] = std::max(straddling[i + 1], rates[i]);
  const float peak = *std::max_element(rates.begin(), rates.end());
  const Slot end = begin + static_cast<Slot>(rates.size());
  for (const Passage& passage : stream.passages) {
    if (!can_fill_[passage.arc]) continue;
    const float share = passage.share;
    if (Quiet& quiet = quiet_[passage.arc]; is_quiet(passage.arc, share * peak)) {
      quiet = {quiet.expected, quiet.booked + share * peak, std::max(quiet.until, end)};
      continue;
    }
    const auto [free, straddles] = slots_of(passage, begin, end);
    const std::vector<float>& taken = straddles ? straddling : rates;
    for (std::size_t i = 0; i < taken.size(); ++i) free[i] -= share * taken[i];
  }
}

}  // namespace contraflow::solver
