#include "best_case/schedule/catchments.hpp"

#include <algorithm>
#include <utility>

#include "base/work.hpp"

namespace contraflow::solver {
namespace {

/// Each vertex comes before all that it sends flow to.
std::vector<Vertex> upstream_first(const RoadGraph& graph, const PerArc<Volume>& flow) {
  PerVertex<std::uint32_t> feeders(graph.vertex_count());
  for (const Arc arc : graph.arcs()) feeders[graph.head[arc]] += flow[arc] > 0 ? 1 : 0;
  std::vector<Vertex> order;
  for (const Vertex v : graph.vertices()) {
    if (feeders[v] == 0) order.push_back(v);
  }
  for (std::size_t i = 0; i < order.size(); ++i) {
    for (const Arc arc : graph.arcs_from(order[i])) {
      if (flow[arc] > 0 && --feeders[graph.head[arc]] == 0) order.push_back(graph.head[arc]);
    }
  }
  return order;
}

/// The homes that have come as far as one vertex.
struct Gathered {
  Volume volume = 0;
  Ticks longest = 0;
  Vertex any_home = kNoVertex;
  Arc onward = kNoArc;
};

Catchment catchment_at(const RoadGraph& graph, const PerVertex<Gathered>& gathered, Vertex root) {
  Catchment catchment{{}, static_cast<double>(gathered[root].volume), gathered[root].any_home};
  // Depth first, so that any run of the members are neighbours.
  for (std::vector<Catchment::Member> open{{root}}; !open.empty();) {
    Catchment::Member& member = catchment.members.emplace_back(open.back());
    open.pop_back();
    member.volume = static_cast<double>(graph.supply[member.vertex]);
    const auto index = static_cast<std::uint32_t>(catchment.members.size() - 1);
    for (const Arc arc : graph.arcs_from(member.vertex)) {
      if (gathered[graph.head[arc]].onward == graph.partner[arc])
        open.push_back({graph.head[arc], 0, graph.partner[arc], index});
    }
  }
  return catchment;
}

}  // namespace

Catchment Catchment::part(double from, double to) const {
  std::vector<Member> all = members;
  double before = 0;
  for (Member& member : all) {
    const double own = std::exchange(
        member.volume, std::max(0.0, std::min(to, before + member.volume) - std::max(from, before)));
    before += own;
  }
  std::vector<std::uint32_t> place(all.size());  // At first, whether anyone passes it.
  for (std::size_t i = all.size(); i-- > 0;) {
    if (all[i].volume > 0 || place[i] != 0) place[i] = place[all[i].next] = 1;
  }
  Catchment some{{}, 0, any_home};
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (place[i] == 0 && i > 0) continue;
    place[i] = static_cast<std::uint32_t>(some.members.size());
    some.members.emplace_back(all[i]).next = place[all[i].next];
    some.volume += all[i].volume;
  }
  return some;
}

double enough_volume(const RoadGraph& graph, const PerArc<Volume>& flow, const PerVertex<Volume>& sent) {
  const auto sum_of = [](const std::vector<Volume>& volumes) {
    double sum = 0;
    for (const Volume volume : volumes) sum += static_cast<double>(volume);
    return sum;
  };
  const ScheduleTuning& tuning = graph.tuning.schedule;
  const double legs_of_one = tuning.legs_for_a_route + sum_of(flow) / std::max(1.0, sum_of(sent));
  const double affordable = (tuning.base_legs + tuning.legs_per_arc * graph.arc_count()) / legs_of_one;
  return static_cast<double>(graph.total_supply) *
         (1 / affordable - 1 / static_cast<double>(graph.sources.size()));
}

Catchments gather_homes(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, double horizon,
                        double enough, PerArc<Volume>& flow, PerVertex<Volume>& sent) {
  const ScheduleTuning& tuning = graph.tuning.schedule;
  PerVertex<Gathered> gathered(graph.vertex_count());
  for (const Vertex source : graph.sources) gathered[source] = {graph.supply[source], 0, source};
  const auto may_take = [&](const Gathered& here, Arc arc) {
    const Vertex next = graph.head[arc];
    const Vertex neighbour = gathered[next].any_home;
    const auto longest = static_cast<double>(here.longest + graph.time[arc]);
    // Where an exit can fail, the homes must keep every other way that they had.
    const bool can_return = rates[graph.partner[arc]] > 0 && graph.timeline(graph.partner[arc]) == nullptr;
    return !graph.exit[next] && graph.timeline(arc) == nullptr &&
           (can_return || (!graph.has_closures() && graph.shelters.empty())) &&
           longest <= tuning.widest_catchment * horizon &&
           longest + static_cast<double>(times.to_exit[next]) <= tuning.farthest_catchment * horizon &&
           static_cast<double>(here.volume) <=
               tuning.catchment_load * horizon * static_cast<double>(rates[arc]) &&
           (neighbour == kNoVertex ||
            graph.node_at(neighbour).start_min == graph.node_at(here.any_home).start_min);
  };
  bool any = false;
  for (const Vertex v : enough > 0 ? upstream_first(graph, flow) : std::vector<Vertex>()) {
    Gathered& here = gathered[v];
    if (sent[v] == 0 || static_cast<double>(here.volume) >= enough) continue;
    for (const Arc arc : graph.arcs_from(v)) {
      if (flow[arc] >= sent[v] && may_take(here, arc) &&
          (here.onward == kNoArc || times.detour(graph, arc) < times.detour(graph, here.onward)))
        here.onward = arc;
    }
    if (here.onward == kNoArc) continue;
    const Vertex next = graph.head[here.onward];
    gathered[next] = {gathered[next].volume + here.volume,
                      std::max(gathered[next].longest, here.longest + graph.time[here.onward]),
                      here.any_home};
    flow[here.onward] -= sent[v];
    sent[next] += std::exchange(sent[v], 0);
    any = true;
  }
  if (any) WorkCounter::note(Shortcut::catchments);
  Catchments catchments;
  for (const Vertex v : graph.vertices()) {
    if (gathered[v].volume > 0 && gathered[v].onward == kNoArc)
      catchments.push_back(catchment_at(graph, gathered, v));
  }
  return catchments;
}

}  // namespace contraflow::solver
