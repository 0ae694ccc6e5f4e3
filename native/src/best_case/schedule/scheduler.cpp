// Three stages, each mending what the last left. A steady flow chooses the routes.
// Balancing shifts vehicles in time and between routes, since at even rates the bottlenecks stand idle at the
// start and the end. Booking then holds that to the capacities on exact travel times, and whoever does not
// fit takes the earliest gaps.
#include "best_case/schedule/scheduler.hpp"
#include <algorithm>
#include "base/invariant.hpp"
#include "best_case/graph/flows.hpp"
#include "best_case/network/road_graph.hpp"
#include "best_case/schedule/balancer.hpp"
#include "best_case/schedule/booking.hpp"

namespace contraflow::solver {
namespace {

/// Gives each way of a catchment homes of its own, so that few homes have more than one route.
Streams<TimedStream> parted_by_way(const RoadGraph& graph, Streams<TimedStream> streams) {
  Catchments parts;
  for (auto stream = streams.all.begin(); stream != streams.all.end();) {
    const CatchmentId source = stream->source;
    const Catchment& whole = streams.catchments[source];
    if (whole.members.size() == 1) parts.push_back(whole);
    for (double given = 0; stream != streams.all.end() && stream->source == source; ++stream) {
      if (whole.members.size() > 1) {
        const bool is_last = stream + 1 == streams.all.end() || (stream + 1)->source != source;
        Catchment part = whole.part(given, is_last ? kForever : given + stream->volume);
        given += stream->volume;
        if ((stream->volume = part.volume) == 0) continue;
        parts.push_back(std::move(part));
      }
      Stream own = stream_on(graph, parts, CatchmentId(parts.size() - 1), std::move(stream->arcs));
      own.volume = stream->volume;
      static_cast<Stream&>(*stream) = std::move(own);
    }
  }
  const auto is_empty = [](const Stream& stream) { return stream.volume == 0; };
  streams.all.erase(std::remove_if(streams.all.begin(), streams.all.end(), is_empty), streams.all.end());
  return {std::move(parts), std::move(streams.all)};
}

/// Those who find the shelters within their reach taken by others are booked before them the next time.
Schedule book_all(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, Ticks fine_length,
                  Slot fine_slots, Streams<TimedStream> streams, const Monitor& monitor) {
  IdVector<CatchmentId, int> rank(streams.catchments.size());
  for (int attempt = 0;; ++attempt) {
    const bool last = graph.shelters.empty() || attempt + 1 == graph.tuning.schedule.most_bookings;
    std::vector<std::vector<TimedStream>> by_rank(attempt + 1);
    for (TimedStream& stream : streams.all) {
      std::vector<TimedStream>& group = by_rank[attempt - rank[stream.source]];
      last ? group.push_back(std::move(stream)) : group.push_back(stream);
    }
    Booking booking(graph, rates, times, streams.catchments, fine_length, fine_slots);
    bool placed = true;
    for (std::vector<TimedStream>& group : by_rank) {
      if (group.empty()) continue;
      for (const CatchmentId source : booking.book(std::move(group), monitor)) {
        rank[source] = attempt + 1;
        placed = false;
      }
    }
    if (placed || last) return std::move(booking).finish();
  }
}

}  // namespace

Schedule make_schedule(const RoadGraph& graph, const Rates& rates, double evacuation_ticks,
                       const Monitor& monitor) {
  const ScheduleTuning& tuning = graph.tuning.schedule;
  const TravelTimes times(graph, rates);
  ensure(times.farthest_source != kNever, "every source to be scheduled has a way out");
  if (graph.sources.empty()) return Timetable(graph, rates, times, {}, 1).finish();
  evacuation_ticks = std::max({evacuation_ticks, static_cast<double>(times.farthest_source), 1.0});

  Streams<Stream> even = even_streams(graph, rates, times, evacuation_ticks, monitor.part("", 0, 0.3));
  double legs = 0;
  for (const Stream& stream : even.all)
    legs += static_cast<double>(stream.passages.size()) + tuning.legs_for_a_route;
  const auto slots =
      static_cast<Slot>(std::clamp(tuning.slots_of_all_legs / legs, tuning.fewest_slots, tuning.most_slots));
  const auto fine_slots = static_cast<Slot>(
      std::clamp(tuning.fine_slots_of_all_legs / legs / slots, 2.0, tuning.most_fine_slots));
  const Ticks fine_length = ticks_up(evacuation_ticks / slots / fine_slots);
  Streams<TimedStream> balanced = balance(graph, rates, times, std::move(even), fine_length * fine_slots,
                                          slots, monitor.part("", 0.3, 0.8));

  return book_all(graph, rates, times, fine_length, fine_slots, parted_by_way(graph, std::move(balanced)),
                  monitor.part("", 0.8, 1));
}

// The lexicographically best flow of Megiddo, by the parametric method of Gallo, Grigoriadis and Tarjan.
// A trial time splits a part of the network at a minimum cut into those who need longer and those who do not.
// The two sides never trade flow again, so all parts bisect their own times at once, in one flow.

namespace {

struct Bracket {
  double too_short = 0;
  double enough = kForever;
  double trial = 0;
  Volume rate = 0;

  void narrow(bool stuck, int round) {
    (stuck ? too_short : enough) = trial;
    if (enough == kForever) {
      trial *= 1 + 0.1 * (round + 1) * (round + 1);
    } else {
      trial = too_short == 0 ? trial * (round == 0 ? 0.8 : 0.5) : (too_short + enough) / 2;
    }
  }
};

}  // namespace

std::vector<double> clearing_times(const RoadGraph& graph, const PerArc<Volume>& capacities, double guess,
                                   const Monitor& monitor) {
  const std::vector<Vertex>& sources = graph.sources;
  MaxFlow flow(graph);
  flow.residual = capacities;
  for (const Vertex exit : graph.exits) flow.excess[exit] = -kUnlimited;
  std::vector<Bracket> brackets(sources.size(), Bracket{0, kForever, guess, 0});

  for (int round = 0, last = graph.tuning.schedule.clearing_bisections; round < last; ++round) {
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const Volume rate = steady_rate(graph.supply[sources[i]], brackets[i].trial);
      flow.excess[sources[i]] += rate - brackets[i].rate;
      brackets[i].rate = rate;
    }
    flow.drain(monitor);
    const Area side = flow.source_side();
    const PerVertex<std::uint8_t> stuck = members_of(graph, side);
    for (const Vertex v : side) {
      for (const Arc arc : graph.arcs_from(v)) {
        if (!stuck[graph.head[arc]]) flow.residual[graph.partner[arc]] = 0;
      }
    }
    bool open_ended = false;
    for (std::size_t i = 0; i < sources.size(); ++i) {
      brackets[i].narrow(stuck[sources[i]] != 0, round);
      open_ended = open_ended || brackets[i].enough == kForever;
    }
    if (open_ended) last = round + 1 + graph.tuning.schedule.clearing_bisections;
  }
  std::vector<double> times;
  times.reserve(brackets.size());
  for (const Bracket& bracket : brackets) times.push_back(bracket.enough);
  return times;
}

}  // namespace contraflow::solver
