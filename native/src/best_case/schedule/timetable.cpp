#include "best_case/schedule/timetable.hpp"
#include <algorithm>
#include <cassert>
#include <optional>
#include <tuple>
#include "model/departures.hpp"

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

namespace {

/// A shelter takes this much too many, so that rounding cannot leave a trace of a vehicle without one.
constexpr double kSpareRoom = 1e-3 * kVolumePerVehicle;

/// The largest rectangle under the part of a histogram that `within` covers.
Block largest_block(const std::vector<float>& heights, const Block& within) {
  const auto height = [&](Slot i) { return i < within.end ? std::min<double>(heights[i], within.rate) : 0; };
  Block best;
  std::vector<Slot> rising;
  for (Slot i = within.begin; i <= within.end; ++i) {
    while (!rising.empty() && height(rising.back()) >= height(i)) {
      const double rate = height(rising.back());
      rising.pop_back();
      const Block block{rising.empty() ? within.begin : rising.back() + 1, i, rate};
      if (block.size() > best.size()) best = block;
    }
    rising.push_back(i);
  }
  return best;
}

}  // namespace

Timetable::Timetable(const RoadGraph& graph, const Rates& rates, const TravelTimes& times,
                     const Catchments& catchments, Ticks slot_length)
    : graph_(graph),
      catchments_(catchments),
      slot_length_(slot_length),
      reservations_(graph, rates, times, slot_length),
      booked_(catchments.size()),
      room_(graph.vertex_count(), kForever) {
  for (const Vertex shelter : graph.shelters)
    room_[shelter] = static_cast<double>(graph.room[shelter]) + kSpareRoom;
}

double Timetable::send(const Stream& stream, double volume, const std::vector<Block>& wanted) {
  double& room_at_exit = room_[graph_.head[stream.arcs.back()]];
  if (wanted.empty() || volume <= 0 || room_at_exit <= 0) return volume;
  const double turned_away = std::max(0.0, volume - room_at_exit);
  volume = std::min(volume, room_at_exit);
  assert(std::adjacent_find(wanted.begin(), wanted.end(),
                            [](const Block& a, const Block& b) { return a.end > b.begin; }) == wanted.end());
  const Slot begin = wanted.front().begin;
  std::vector<float> free = reservations_.free_along(stream, begin, wanted.back().end);
  std::vector<float> taken(free.size());
  const auto length = static_cast<double>(slot_length_);
  const auto minute_of = [&](Slot slot) {
    return static_cast<double>((begin + slot) * slot_length_ - stream.trip) / kTicksPerMinute;
  };
  std::optional<Readiness> ready;
  if (graph_.has_late_starters()) {
    const auto slots = static_cast<Slot>(free.size());
    ready.emplace(graph_, catchments_[stream.source], booked_[stream.source].routes,
                  begin * slot_length_ - stream.trip, slot_length_, slots);
    for (Slot i = 0; i < slots && !ready->has_any(i); ++i) free[i] = 0;
  }
  const double given = volume;
  const double least =
      std::min(graph_.tuning.schedule.least_gap_share * volume, graph_.tuning.schedule.least_gap_volume);
  for (const Block& whole : wanted) {
    const Block within{whole.begin - begin, whole.end - begin, whole.rate};
    for (Slot i = within.begin; i < within.end; ++i)
      free[i] = std::min(free[i], static_cast<float>(whole.rate));
    while (volume > 0) {
      Block block = largest_block(free, within);
      const double worthwhile = std::min(least, whole.size() * length / 2);
      if (block.size() * length <= worthwhile) break;
      const Block gap = block;
      if (ready) block = ready->part_of(gap);
      const double room = block.size() * length;
      if (room <= worthwhile) {  // Too few are ready for this gap, but there may be a later one.
        std::fill(free.begin() + gap.begin, free.begin() + gap.end, 0);
        continue;
      }
      // The rates of the blocks are rounded, and what that leaves over is not worth a row of its own.
      const double sent = room > volume - 1e-6 * given ? volume : room;
      block.rate *= sent / room;
      for (Slot i = block.begin; i < block.end; ++i) {
        free[i] -= static_cast<float>(block.rate);
        taken[i] += static_cast<float>(block.rate);
      }
      if (ready) ready->take(block);
      route_of(stream).departures.push_back(
          {minute_of(block.begin), minute_of(block.end), sent / kVolumePerVehicle});
      volume -= sent;
    }
  }
  if (volume < given) reservations_.book(stream, begin, taken);
  room_at_exit -= given - volume;
  return volume + turned_away;
}

double Timetable::send(const Stream& stream, double volume, Slot end) {
  const std::int64_t begin = (stream.trip + slot_length_ - 1) / slot_length_;
  return begin < end ? send(stream, volume, {{static_cast<Slot>(begin), end, kUnlimited}}) : volume;
}

Route& Timetable::route_of(const Stream& stream) {
  auto& [ways, routes] = booked_[stream.source];
  const auto known = std::find(ways.begin(), ways.end(), stream.arcs);
  if (known != ways.end()) return routes[known - ways.begin()];
  ways.push_back(stream.arcs);
  routes.emplace_back().minutes = static_cast<double>(stream.trip) / kTicksPerMinute;
  return routes.back();
}

void Timetable::add_routes(const Catchment& catchment, const std::vector<Arc>& way, const Route& together,
                           PerVertex<Schedule>& of_homes) const {
  const auto is_road = [&](Arc arc) { return graph_.is_road(arc); };
  const auto trunk = std::make_shared<std::vector<Leg>>();
  trunk->reserve(way.size());
  for (const Arc arc : way) {
    if (is_road(arc)) trunk->push_back(graph_.leg_of(arc));
  }
  const std::vector<Approach> approaches = approaches_to(graph_, catchment, way);
  for (std::size_t i = 0; i < approaches.size(); ++i) {
    const Catchment::Member& home = catchment.members[i];
    if (home.volume == 0) continue;
    std::vector<Leg> own;
    std::size_t at = i;
    for (; !approaches[at].joins; at = catchment.members[at].next) {
      if (is_road(catchment.members[at].onward)) own.push_back(graph_.leg_of(catchment.members[at].onward));
    }
    const auto skipped = std::count_if(way.begin(), way.begin() + approaches[at].joins.value_or(0), is_road);
    Route route{graph_.node_of(home.vertex), graph_.node_of(graph_.head[way.back()]),
                static_cast<double>(approaches[i].trip) / kTicksPerMinute,
                Legs(std::move(own), trunk, skipped), together.departures};
    const double later = together.minutes - route.minutes;
    for (Departure& departure : route.departures)
      departure = {departure.start_min + later, departure.end_min + later,
                   departure.vehicles * (home.volume / catchment.volume)};
    // With a set-up time, two ways may differ in their lanes alone.
    Schedule& routes = of_homes[home.vertex];
    const auto same = std::find_if(routes.begin(), routes.end(), [&](const Route& other) {
      return other.minutes == route.minutes && other.legs == route.legs;
    });
    if (same == routes.end()) {
      routes.push_back(std::move(route));
    } else {
      same->departures.insert(same->departures.end(), route.departures.begin(), route.departures.end());
    }
  }
}

Schedule Timetable::finish() && {
  PerVertex<Schedule> of_homes(graph_.vertex_count());
  for (CatchmentId id; id < booked_.size(); ++id) {
    const Booked booked = std::move(booked_[id]);
    for (std::size_t i = 0; i < booked.ways.size(); ++i)
      add_routes(catchments_[id], booked.ways[i], booked.routes[i], of_homes);
  }
  Schedule schedule;
  for (NodeId id; id < graph_.network().nodes.size(); ++id) {
    const Vertex v = RoadGraph::vertex_of(id);
    const Node& node = graph_.network().nodes[id];
    if (node.exit && node.evacuees > 0)
      schedule.push_back({id, id, 0, {}, unhindered_departures(graph_.scenario(), node)});
    for (Route& route : of_homes[v]) {
      std::sort(route.departures.begin(), route.departures.end(), [](const Departure& a, const Departure& b) {
        return std::tie(a.start_min, a.end_min, a.vehicles) < std::tie(b.start_min, b.end_min, b.vehicles);
      });
      schedule.push_back(std::move(route));
    }
  }
  return schedule;
}

}  // namespace contraflow::solver
