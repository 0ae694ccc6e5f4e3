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

}  // namespace contraflow::solver
