#include "simulate/recording.hpp"
#include <algorithm>
#include <cmath>
#include <utility>

namespace contraflow::simulation {

// For a goal of 90% the tail runs from 78% to 97%, and for one of 100% from 97%.
Scorer::Scorer(double vehicles, std::size_t packets, double goal)
    : tail_from_(std::max(0.0, goal - std::clamp(1.2 * (1 - goal), 0.03, 0.12))),
      tail_to_(goal + 0.7 * std::min(0.1, 1 - goal)) {
  score_.vehicles = vehicles;
  arrivals_.reserve(packets);
}

double Scorer::in_tail(double before, double after, double all) const {
  return std::max(0.0, std::min(after, tail_to_ * all) - std::max(before, tail_from_ * all));
}

void Scorer::add(const Trip& trip, double now_s) {
  if (trip.margin_min < 0) score_.caught += trip.vehicles;
  if (!trip.exit) {
    score_.left_behind += trip.vehicles;
    return;
  }
  score_.margin_min = std::min(score_.margin_min, trip.margin_min);
  score_.min_100 = std::max(score_.min_100, trip.end_min);
  if (trip.vehicles == 0) return;
  arrivals_.emplace_back(trip.end_min, trip.vehicles);
  tail_so_far_s_ += now_s * in_tail(out_, out_ + trip.vehicles, score_.vehicles - score_.left_behind);
  out_ += trip.vehicles;
}

Score Scorer::best_possible(double now_s) const {
  Score best = score_;
  const double all = score_.vehicles - score_.left_behind;
  if (all > 0) best.tail_min = (tail_so_far_s_ + now_s * in_tail(out_, all, all)) / in_tail(0, all, all) / 60;
  return best;
}

Score Scorer::close() && {
  std::sort(arrivals_.begin(), arrivals_.end());
  double before = 0;
  for (const auto& [minute, vehicles] : arrivals_) {
    if (before < (0.9 - 1e-9) * out_) score_.min_90 = minute;
    score_.tail_min += minute * in_tail(before, before + vehicles, out_) / in_tail(0, out_, out_);
    before += vehicles;
  }
  return score_;
}

namespace {

/// A packet waits behind another even on an empty road, so only a wait for more than one is a queue.
constexpr double kPacketsToQueue = 1.5;

/// Slices whose traffic and queue differ by less than this share make one spell.
constexpr double kSameSlice = 0.15;

/// Traffic that lasts for longer than this many slices counts in the last.
constexpr double kMostSlices = 400;

}  // namespace

Recorder::Recorder(const Streets& streets, const Trial& trial, double packet)
    : streets_(streets),
      packet_(packet),
      slice_s_(60 * trial.slice_min),
      blocked_(count_places(streets)),
      slices_(slice_s_ > 0 ? streets.legs.size() : 0),
      turn_at_(streets.graph.movements.size()) {
  run_.legs.resize(streets.legs.size());
  run_.steps.emplace_back();
}

Recorder::Slice& Recorder::slice_at(LegId leg, double second) {
  const auto index = static_cast<std::size_t>(std::min(second / slice_s_, kMostSlices));
  if (index >= slices_[leg].size()) slices_[leg].resize(index + 1);
  return slices_[leg][index];
}

void Recorder::end(std::uint32_t packet, Trip trip) {
  if (packet < last_steps_.size()) trip.last_step = last_steps_[packet];
  run_.trips.push_back(trip);
}

void Recorder::enter(std::uint32_t packet, LegId leg, double vehicles, double now_s) {
  if (slice_s_ > 0) {
    if (packet >= last_steps_.size()) last_steps_.resize(2 * packet + 1);
    run_.steps.push_back({leg, std::exchange(last_steps_[packet], run_.steps.size())});
  }
  run_.legs[leg].vehicles += vehicles;
  if (slice_s_ > 0) slice_at(leg, now_s).entered += static_cast<float>(vehicles);
}

void Recorder::leave(const Packet& packet, LegId leg, const Passage& passage) {
  const Streets::Street& street = streets_.legs[leg];
  LegRecord& record = run_.legs[leg];
  const bool blocked = blocked_[leg];
  blocked_[leg] = false;
  const double minute = passage.left_s / 60;
  record.last_min = minute;
  record.busy_min += passage.takes_s / 60;
  record.otherwise_until_min = std::max(record.otherwise_until_min + passage.otherwise_s / 60, minute);
  const double delay_s = passage.left_s - packet.entered_s - passage.free_s;
  if (delay_s <= std::max(street.drive_s, kPacketsToQueue * packet_ / street.per_s)) return;

  record.queue_from_min = std::min(record.queue_from_min, (packet.entered_s + passage.free_s) / 60);
  record.queue_until_min = minute;
  record.most_queued = std::max(record.most_queued, std::min(passage.on_leg, std::max(1.0, street.room)));
  record.delay_min += packet.vehicles * delay_s / 60;
  if (!blocked) {
    record.limiting_until_min = minute;
    record.limiting_min += passage.takes_s / 60;
    record.otherwise_min += passage.otherwise_s / 60;
  }
  if (packet.entered_s <= street.hazard_s && street.hazard_s < passage.left_s)
    record.queued_at_hazard += packet.vehicles;
  for (double from = packet.entered_s;
       slice_s_ > 0 && from < std::min(passage.left_s, kMostSlices * slice_s_);) {
    const double until = std::min(passage.left_s, slice_s_ * (std::floor(from / slice_s_ + 1e-9) + 1));
    slice_at(leg, (from + until) / 2).queued +=
        static_cast<float>(packet.vehicles * (until - from) / slice_s_);
    from = until;
  }
}

void Recorder::turn(TurnId turn, double vehicles, double now_s) {
  if (turn_at_[turn] == 0) {
    const auto [in, out] = streets_.graph.movements[turn];
    run_.turns.push_back({leg_of(in), leg_of(out), 0, now_s / 60});
    turn_at_[turn] = run_.turns.size();
  }
  Turn& record = run_.turns[turn_at_[turn] - 1];
  record.vehicles += vehicles;
  record.last_min = std::max(record.last_min, now_s / 60);
}

void Recorder::list_traffic() {
  const double slice_min = slice_s_ / 60;
  for (LegId leg; leg < slices_.size(); ++leg) {
    const auto near = [](double a, double b) { return std::abs(a - b) <= kSameSlice * b; };
    Slice level;
    for (std::size_t i = 0; i < slices_[leg].size(); ++i) {
      const Slice slice = slices_[leg][i];
      const double start = static_cast<double>(i) * slice_min;
      const bool same = near(slice.entered, level.entered) && near(slice.queued, level.queued);
      if (!same) level = slice;
      if (slice.entered == 0 && slice.queued == 0) continue;
      if (!same)
        run_.traffic.push_back(
            {leg_of(leg), start, start, 0, std::min<double>(slice.queued, streets_.legs[leg].room)});
      run_.traffic.back().end_min = start + slice_min;
      run_.traffic.back().vehicles += slice.entered;
    }
  }
}

Simulation Recorder::close(const Score& score) && {
  static_cast<Score&>(run_) = score;
  std::stable_sort(run_.trips.begin(), run_.trips.end(),
                   [](const Trip& a, const Trip& b) { return a.end_min < b.end_min; });
  const std::vector<Turn> as_first_taken = std::exchange(run_.turns, {});
  for (const std::uint32_t number : turn_at_) {
    if (number > 0) run_.turns.push_back(as_first_taken[number - 1]);
  }
  list_traffic();
  return std::move(run_);
}

}  // namespace contraflow::simulation
