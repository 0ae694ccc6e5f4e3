#include "best_case/schedule/stream.hpp"
#include <algorithm>

namespace contraflow::solver {

std::vector<Approach> approaches_to(const RoadGraph& graph, const Catchment& catchment,
                                    const std::vector<Arc>& way) {
  const std::vector<Catchment::Member>& members = catchment.members;
  std::vector<std::pair<Vertex, std::size_t>> places;
  for (std::size_t i = 1; i < members.size(); ++i) places.emplace_back(members[i].vertex, i);
  std::sort(places.begin(), places.end());
  std::vector<Approach> approaches(members.size());
  Ticks ahead = 0;
  for (auto i = static_cast<std::uint32_t>(way.size()); i-- > 0;) {
    const Vertex v = graph.head[way[i]];
    const auto place = std::lower_bound(places.begin(), places.end(), std::pair(v, std::size_t{0}));
    if (place != places.end() && place->first == v) approaches[place->second] = {ahead, i + 1};
    ahead += graph.time[way[i]];
  }
  approaches.front() = {ahead, 0};
  for (std::size_t i = 1; i < members.size(); ++i) {
    if (!approaches[i].joins)
      approaches[i].trip = graph.time[members[i].onward] + approaches[members[i].next].trip;
  }
  return approaches;
}

Stream stream_on(const RoadGraph& graph, const Catchments& catchments, CatchmentId source,
                 std::vector<Arc> way) {
  const Catchment& catchment = catchments[source];
  const std::vector<Approach> approaches = approaches_to(graph, catchment, way);
  Stream stream{source, std::move(way), {}, approaches.front().trip};
  stream.passages.reserve(stream.arcs.size() + approaches.size() - 1);
  Ticks ahead = stream.trip;
  for (const Arc arc : stream.arcs) {
    stream.passages.push_back({arc, 1, ahead});
    ahead -= graph.time[arc];
  }
  std::vector<double> volumes(approaches.size());
  for (std::size_t i = approaches.size(); i-- > 1;) {
    if (approaches[i].joins) continue;
    const Catchment::Member& member = catchment.members[i];
    volumes[member.next] += volumes[i] += member.volume;
    if (volumes[i] == 0) continue;
    stream.passages.push_back(
        {member.onward, static_cast<float>(volumes[i] / catchment.volume), approaches[i].trip});
    stream.trip = std::max(stream.trip, approaches[i].trip);
  }
  return stream;
}

Stream stream_along(const RoadGraph& graph, const PerVertex<Arc>& first_arcs, const Catchments& catchments,
                    CatchmentId source) {
  std::vector<Arc> way;
  for (Vertex v = catchments[source].root(); first_arcs[v] != kNoArc; v = graph.head[first_arcs[v]])
    way.push_back(first_arcs[v]);
  return stream_on(graph, catchments, source, std::move(way));
}

// No route turns back along the edge that it came by. Of equal arcs in a row, the first is kept.
PerArc<std::uint8_t> arcs_that_can_fill(const RoadGraph& graph, const Rates& rates) {
  PerArc<std::uint8_t> can_fill(graph.arc_count());
  for (const Arc arc : graph.arcs()) {
    const Vertex v = graph.tail(arc);
    const Vertex w = graph.head[arc];
    Rate before = graph.supply[v] > 0 ? kUnlimited : 0;
    Rate after = graph.exit[w] ? kUnlimited : 0;
    for (const Arc out : graph.arcs_from(v)) before += out != arc ? rates[graph.partner[out]] : 0;
    for (const Arc out : graph.arcs_from(w)) after += out != graph.partner[arc] ? rates[out] : 0;
    const bool narrowest = rates[arc] < before && rates[arc] <= after;
    can_fill[arc] =
        rates[arc] > 0 && graph.is_road(arc) && (narrowest || graph.timeline(arc) != nullptr) ? 1 : 0;
  }
  return can_fill;
}

// Each slot counts those ready at its start against those booked by its end, so the limit holds in between.

Readiness::Readiness(const RoadGraph& graph, const Catchment& source, const Schedule& booked,
                     Ticks first_leaves, Ticks slot_length, Slot slots) {
  const auto length = static_cast<double>(slot_length);
  const auto slots_until = [&](double minute) {
    return (minute * kTicksPerMinute - static_cast<double>(first_leaves)) / length;
  };
  for (const Route& route : booked) {
    for (const Departure& departure : route.departures)
      slots = std::max(slots, static_cast<Slot>(std::ceil(slots_until(departure.end_min))));
  }
  // The change, from each slot to the next, in what sets off in it.
  std::vector<double> changes(slots + 2);
  const auto change_at = [&](double at, double rate) {
    const auto slot = static_cast<Slot>(std::clamp<double>(std::floor(at), 0, slots));
    const double late = std::min(at - slot, 1.0);
    changes[slot] += rate * (1 - late);
    changes[slot + 1] += rate * late;
  };
  for (const Route& route : booked) {
    for (const Departure& departure : route.departures) {
      const double rate = departure.vehicles * kVolumePerVehicle /
                          ((departure.end_min - departure.start_min) * kTicksPerMinute);
      change_at(slots_until(departure.start_min), rate);
      change_at(slots_until(departure.end_min), -rate);
    }
  }
  // Once all are ready, no rounding may keep the last of them at home.
  unbooked_.assign(slots, kUnlimited);
  double leaving = 0;
  double left = 0;
  for (Slot i = 0; i < slots; ++i) {
    const double ready = source.ready_by(graph, first_leaves + i * slot_length);
    if (ready == 1) break;
    leaving += changes[i];
    left += leaving;
    unbooked_[i] = ready * source.volume / length - left;
  }
  find_least();
}

void Readiness::find_least() {
  least_from_ = unbooked_;
  for (std::size_t i = unbooked_.size(); i-- > 1;)
    least_from_[i - 1] = std::min(least_from_[i - 1], least_from_[i]);
}

Block Readiness::part_of(const Block& block) const {
  Block best;
  // The starts that are tried lie closest together at the two ends.
  const Slot slots = block.end - block.begin;
  for (Slot delay = 0; delay < slots; delay += 1 + std::min(delay, slots - delay - 1) / 2) {
    Block part{block.begin + delay, block.end, block.rate};
    if (part.size() <= best.size()) break;
    for (Slot i = part.begin; i < part.end; ++i)
      part.rate = std::min(part.rate, least_from_[i] / (i + 1 - part.begin));
    if (part.size() > best.size()) best = part;
  }
  return best;
}

void Readiness::take(const Block& block) {
  for (Slot i = block.begin; i < static_cast<Slot>(unbooked_.size()); ++i)
    unbooked_[i] -= block.rate * (std::min(i + 1, block.end) - block.begin);
  find_least();
}

}  // namespace contraflow::solver
