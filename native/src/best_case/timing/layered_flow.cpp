// A maximum flow on a time-expanded graph whose clocks are shifted: a vehicle at vertex v at time t is in the
// layer of t + (shortest time from v to an exit). An arc then climbs only by its detour, so the quickest
// ways out stay within one layer and suffer no rounding. There are no holdover arcs: people wait only at
// home. Without closures, waiting on the way never helps (Fleischer and Skutella, 2007).
#include "best_case/timing/layered_flow.hpp"

#include <numeric>

#include "base/work.hpp"

namespace contraflow::solver {
namespace {

constexpr Vertex kOutside{0};

/// Road networks have a few less.
constexpr std::size_t kEdgesPerCopy = 4;

}  // namespace

Area whole_area(const RoadGraph& graph, const TravelTimes& times) {
  Area all;
  for (const Vertex v : graph.vertices()) {
    if (!graph.is_sink(v) && times.to_exit[v] != kNever && times.from_source[v] != kNever) all.push_back(v);
  }
  return all;
}

// Detours are a fraction of the longest trip, and a layer must be shorter than they are. Where all travel
// times share a divisor, layers that divide it make the result exact.
Layers layers_for(const RoadGraph& graph, const TravelTimes& times, const Area& area, Ticks horizon,
                  Grain grain) {
  const TimingTuning& tuning = graph.tuning.timing;
  const auto junctions =
      1 + std::count_if(area.begin(), area.end(), [&](Vertex v) { return !graph.is_bend(v); });
  const Ticks farthest = std::min(times.farthest_source, horizon);
  const Layer needed = std::clamp(2 * tuning.usual_most_layers * farthest / horizon,
                                  tuning.usual_fewest_layers, tuning.usual_most_layers);
  const Layer cheap = (graph.is_plain() ? tuning.cheap_copies : tuning.cheap_copies_for_timing) / junctions;
  const auto cut_into = [&](Layer count) {
    Layers layers{(horizon + count - 1) / count, count};
    if (graph.has_closures() || graph.has_late_starters()) return layers;
    // The copies that are cheap anyway go to the two ends.
    const Layer unsteady = std::max(cheap / 2, (farthest + layers.length - 1) / layers.length);
    const Layer ending = std::max(cheap / 2, (unsteady + 1) / 2);
    if (unsteady + ending < count - 1) layers = {layers.length, count, unsteady, count - ending};
    return layers;
  };
  Layer count = std::max(grain == Grain::rough ? std::min(needed, tuning.rough_layers) : needed,
                         std::min(cheap, tuning.most_layers));
  for (; count > 2 && cut_into(count).copy_of(count) * junctions > tuning.most_copies; --count)
    WorkCounter::note(Shortcut::layers);
  Layers layers = cut_into(count);
  layers.too_few = count < tuning.fewest_layers;
  std::int64_t divisor = 0;
  for (auto time = graph.time.begin(); time != graph.time.end() && divisor != 1; ++time)
    divisor = std::gcd(divisor, time->count());
  for (Ticks exact = layers.length; exact <= std::min<Ticks>(divisor, 2 * layers.length); exact += 1) {
    const Layer exact_count = (horizon + exact - 1) / exact;
    if (divisor % exact == 0 && exact_count <= cheap) return {exact, exact_count};
  }
  layers.count = (horizon + layers.length - 1) / layers.length;
  layers.steady_end = std::max(layers.steady + 1, layers.steady_end - (count - layers.count));
  return layers;
}

// Starts from the static flow, spread evenly over time, so that only the two ends remain to be mended. Where
// trips take most of the time, those ends are all there is, and it starts from nothing.
LayeredFlow::LayeredFlow(const RoadGraph& graph, const Rates& rates, const TravelTimes& times,
                         const Area& area, Ticks horizon, const Layers& layers, const Monitor& monitor,
                         const Rates* widest)
    : graph_(graph),
      times_(times),
      inside_(members_of(graph, area)),
      horizon_(horizon),
      layers_(layers),
      hub_(graph.vertex_count(), kNoVertex),
      first_copy_(graph.vertex_count()) {
  for (const Vertex v : area) {
    if (graph.is_bend(v)) continue;
    junctions_.push_back(v);
    hub_[v] = Vertex(excess_.size());
    first_copy_[v] = std::int64_t{hub_[v]} + 1 - layers.copy_of(first_layer(v));
    excess_.resize(copy_of(v, layers.count));
  }
  StaticFlow start(graph, times);
  start.set_capacities(rates, horizon);
  if (times.farthest_source < horizon / 2) start.preflow.drain();
  if (widest != nullptr) edges_of_.resize(graph.arc_count());
  edges_.reserve(kEdgesPerCopy * excess_.size());
  residuals_.reserve(edges_.capacity());
  for (const Vertex v : junctions_) {
    for (const Arc arc : graph.arcs_from(v)) add_road(arc, rates, widest, start);
  }
  for (const Vertex v : junctions_) {
    if (graph.supply[v] > 0) add_source(v);
    if (graph.exit[v]) add_shelter(v);
  }

  const Topology& topology = topology_.emplace(excess_.size(), edges_);
  edges_ = decltype(edges_)();
  MaxFlow& flow = flow_.emplace(topology);
  flow.excess = std::move(excess_);
  for (std::size_t i = 0; i < residuals_.size(); ++i) {
    flow.residual[topology.arc_of_edge(i)] = residuals_[i].first;
    flow.residual[topology.partner[topology.arc_of_edge(i)]] = residuals_[i].second;
  }
  residuals_ = decltype(residuals_)();
  left_behind_ = flow.drain(monitor);
}

template <typename Visit>
void LayeredFlow::along_road(Arc arc, Visit visit) const {
  for (visit(arc); is_inner_bend(graph_.head[arc]); visit(arc)) arc = graph_.onward_from(arc);
}

Rate LayeredFlow::rate_of_road(Arc arc, const Rates& rates) const {
  Rate rate = kUnlimited;
  along_road(arc, [&](Arc part) { rate = std::min(rate, rates[part]); });
  return rate;
}

void LayeredFlow::add_road(Arc arc, const Rates& rates, const Rates* widest, const StaticFlow& start) {
  const Vertex v = graph_.tail(arc);
  Ticks time = 0;
  Vertex w;
  along_road(arc, [&](Arc part) {
    time += graph_.time[part];
    w = graph_.head[part];
  });
  const Rate rate = rate_of_road(arc, rates);
  if ((widest != nullptr ? rate_of_road(arc, *widest) : rate) == 0 || times_.to_exit[w] == kNever || v == w)
    return;
  const Ticks detour = time + times_.to_exit[w] - times_.to_exit[v];
  const Ticks closes = horizon_ - detour;
  if (closes <= opens(v)) return;
  const Ticks length = layers_.length;
  const Layer climb = (detour + length / 2) / length;
  const Layer first_there = std::min(first_layer(w), layers_.count - 1);
  const double flow_rate =
      static_cast<double>(std::max<Volume>(0, start.net_flow(arc))) / static_cast<double>(closes - opens(v));
  const std::size_t first_edge = edges_.size();
  for (Layer layer = first_layer(v), end = 0; layer * length < closes; layer = end) {
    end = std::min(layers_.next_after(layer), layers_.next_after(layer + climb) - climb);
    const Ticks window = graph_.open_between(arc, std::max(opens(v), layer * length) - times_.to_exit[v],
                                             std::min(closes, end * length) - times_.to_exit[v]);
    const Volume capacity = volume_within(rate, window, graph_.total_supply);
    const Vertex to = hub_[w] == kNoVertex
                          ? kOutside
                          : copy_of(w, std::clamp(layer + climb, first_there, layers_.count - 1));
    const auto flow = static_cast<Volume>(flow_rate * static_cast<double>(window));
    add_edge(copy_of(v, layer), to, capacity, std::min(flow, capacity));
    if (widest != nullptr) windows_.push_back(window);
  }
  if (widest == nullptr) return;
  roads_.push_back(arc);
  along_road(arc, [&](Arc part) { edges_of_[part] = {first_edge, edges_.size()}; });
}

void LayeredFlow::set_rates(const Rates& rates, const Monitor& monitor) {
  for (const Arc first : roads_) {
    const Rate rate = rate_of_road(first, rates);
    for (auto [edge, end] = edges_of_[first]; edge < end; ++edge) {
      const Arc arc = topology_->arc_of_edge(edge);
      flow_->add_capacity(arc, volume_within(rate, windows_[edge], graph_.total_supply) - flow_on(edge) -
                                   flow_->residual[arc]);
    }
  }
  left_behind_ = flow_->drain(monitor);
}

Volume LayeredFlow::beyond(Arc arc, Rate rate) const {
  Volume volume = 0;
  for (auto [edge, end] = edges_of_[arc]; edge < end; ++edge)
    volume += flow_on(edge) - volume_within(rate, windows_[edge], flow_on(edge));
  return volume;
}

// Those who are ready in time wait in a chain of homes, one for each layer in which more get ready. It ends
// at the hub, which feeds the layers after that.
void LayeredFlow::add_source(Vertex v) {
  Volume room = 0;
  for (Layer layer = first_layer(v); layer < layers_.count; layer = layers_.next_after(layer))
    room = std::min<Volume>(kUnlimited, room + std::max<Volume>(0, -excess_[copy_of(v, layer)]));
  const double share =
      room > 0 ? std::min(1.0, static_cast<double>(graph_.supply[v]) / static_cast<double>(room)) : 0;
  Volume ready = 0;
  Vertex home = kNoVertex;
  const auto move_to = [&](Vertex next, Volume now_ready) {
    if (home != kNoVertex) add_edge(home, next, kUnlimited, excess_[home]);
    excess_[next] += now_ready - ready;
    ready = now_ready;
    home = next;
  };
  for (Layer layer = first_layer(v); layer < layers_.count; layer = layers_.next_after(layer)) {
    const Ticks end = std::min(horizon_, layers_.next_after(layer) * layers_.length);
    const Volume now_ready = graph_.ready_by(v, end - times_.to_exit[v] - 1);
    if (now_ready > ready) {
      if (now_ready < graph_.supply[v]) excess_.push_back(0);
      move_to(now_ready < graph_.supply[v] ? Vertex(excess_.size() - 1) : hub_[v], now_ready);
    }
    if (home == kNoVertex) continue;
    const auto wanted = static_cast<double>(std::max<Volume>(0, -excess_[copy_of(v, layer)]));
    add_edge(home, copy_of(v, layer), kUnlimited,
             std::min(excess_[home], static_cast<Volume>(share * wanted)));
  }
  if (home != hub_[v]) move_to(hub_[v], graph_.supply[v]);
}

void LayeredFlow::add_shelter(Vertex v) {
  excess_[hub_[v]] = -graph_.room[v];
  for (Layer layer = first_layer(v); layer < layers_.count; layer = layers_.next_after(layer))
    add_edge(copy_of(v, layer), hub_[v], kUnlimited, std::max<Volume>(0, excess_[copy_of(v, layer)]));
}

void LayeredFlow::add_edge(Vertex from, Vertex to, Volume capacity, Volume flow) {
  edges_.push_back({from, to});
  residuals_.emplace_back(capacity - flow, flow);
  excess_[from] -= flow;
  excess_[to] += flow;
}

Area LayeredFlow::unfinished_area() const {
  PerVertex<std::uint8_t> stuck(topology_->vertex_count());
  for (const Vertex copy : flow_->source_side()) stuck[copy] = 1;
  Area unfinished;
  for (const Vertex v : junctions_) {
    const bool by_hub = graph_.supply[v] > 0 || first_layer(v) == layers_.count;
    if (stuck[by_hub ? hub_[v] : copy_of(v, (first_layer(v) + layers_.count) / 2)]) unfinished.push_back(v);
  }
  PerVertex<std::uint8_t> member = members_of(graph_, unfinished);
  for (std::size_t i = 0, junctions = unfinished.size(); i < junctions; ++i) {
    for (const Arc first : graph_.arcs_from(unfinished[i])) {
      for (Arc arc = first; is_inner_bend(graph_.head[arc]) && !member[graph_.head[arc]];
           arc = graph_.onward_from(arc)) {
        member[graph_.head[arc]] = 1;
        unfinished.push_back(graph_.head[arc]);
      }
    }
  }
  return unfinished;
}

PerVertex<Volume> LayeredFlow::left_at_home() && {
  const Volume all = graph_.total_supply;
  for (const Vertex source : graph_.sources) flow_->excess[hub_[source]] -= all;
  flow_->drain();
  PerVertex<Volume> left(graph_.vertex_count());
  for (const Vertex source : graph_.sources) left[source] = flow_->excess[hub_[source]] + all;
  return left;
}

}  // namespace contraflow::solver
