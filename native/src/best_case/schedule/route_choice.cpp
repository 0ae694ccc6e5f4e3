// Routes come from a steady flow. An arc whose quickest trip takes L can be in use for only H - L if all must
// be out by H, so it counts for that share of its capacity.
#include "best_case/schedule/scheduler.hpp"

#include <algorithm>
#include <cassert>
#include <optional>

#include "base/invariant.hpp"
#include "best_case/graph/flows.hpp"

namespace contraflow::solver {
namespace {

/// Of the arcs that the flow uses, the shortest with more than `least` left; else the one with most left.
Arc next_arc(const RoadGraph& graph, const TravelTimes& times, const PerArc<Volume>& flow,
             const PerArc<Volume>& left, Volume least, Vertex v) {
  const auto rank = [&](Arc arc) {
    return std::pair(-std::min(left[arc], least + 1), times.detour(graph, arc));
  };
  Arc best = kNoArc;
  for (const Arc arc : graph.arcs_from(v)) {
    if (flow[arc] > 0 && (best == kNoArc || rank(arc) < rank(best))) best = arc;
  }
  ensure(best != kNoArc, "flow is conserved");
  return best;
}

class RouteChooser {
 public:
  RouteChooser(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, double evacuation_ticks);

  Streams<Stream> run(const Monitor& monitor) &&;

 private:
  PerArc<Volume> capacities() const;
  void time_the_districts(const Monitor& monitor);
  void solve(const Monitor& monitor);
  PerArc<Volume> flows() const;
  Streams<Stream> decompose_into_paths() const;

  const RoadGraph& graph_;
  const ScheduleTuning& tuning_ = graph_.tuning.schedule;
  const Rates& rates_;
  const TravelTimes& times_;
  Ticks tolerance_;
  double least_horizon_;
  double horizon_;
  std::vector<Arc> open_;
  PerArc<Volume> capacities_;
  std::vector<double> queues_;  ///< Per source: the ticks that its district needs.
  std::vector<Volume> rates_sent_;
  /// An edge for staying at each source, then one for each open arc, then one into each shelter.
  std::optional<MinCostFlow> flow_;
};

RouteChooser::RouteChooser(const RoadGraph& graph, const Rates& rates, const TravelTimes& times,
                           double evacuation_ticks)
    : graph_(graph),
      rates_(rates),
      times_(times),
      tolerance_(ticks_up(
          static_cast<double>(tuning_.route_tolerance) *
          std::min(tuning_.most_coarseness, graph.tuning.min_cost.coarseness(graph.vertex_count())))),
      least_horizon_(evacuation_ticks),
      horizon_(evacuation_ticks),
      rates_sent_(graph.sources.size()) {
  std::vector<Topology::Edge> edges;
  const Vertex sink(graph.vertex_count());
  for (const Vertex source : graph.sources) edges.push_back({source, sink});
  for (const Arc arc : graph.arcs()) {
    if (rates[arc] == 0 || times.through(graph, arc) == kNever) continue;
    open_.push_back(arc);
    edges.push_back({graph.tail(arc), graph.is_sink(graph.head[arc]) ? sink : graph.head[arc]});
  }
  for (const Vertex shelter : graph.shelters) edges.push_back({shelter, sink});
  flow_.emplace(sink + 1, edges, graph.tuning.min_cost);
}

Streams<Stream> RouteChooser::run(const Monitor& monitor) && {
  time_the_districts(monitor);
  solve(monitor);
  return decompose_into_paths();
}

PerArc<Volume> RouteChooser::capacities() const {
  PerArc<Volume> capacities(graph_.arc_count());
  for (const Arc arc : open_) {
    const double open =
        static_cast<double>(graph_.open_between(arc, 0, ticks_up(horizon_))) / std::ceil(horizon_);
    const double busy = std::max(open - static_cast<double>(times_.through(graph_, arc)) / horizon_,
                                 tuning_.least_busy_share);
    capacities[arc] = std::llround(busy * static_cast<double>(rates_[arc] * kSteadySpan));
  }
  return capacities;
}

void RouteChooser::time_the_districts(const Monitor& monitor) {
  capacities_ = capacities();
  queues_ = clearing_times(graph_, capacities_, horizon_, monitor);
  const double longest = *std::max_element(queues_.begin(), queues_.end());
  horizon_ = std::max(least_horizon_, horizon_ + (longest - horizon_) * tuning_.horizon_damping);
}

void RouteChooser::solve(const Monitor& monitor) {
  // Shelters hold volumes, so then every rate must stand for the same time.
  const bool sheltered = !graph_.shelters.empty();
  // Every arc costs the tolerance too, and a coarse one over a long route would outweigh any queue.
  const Ticks tolerances = ticks_up(
      (static_cast<double>(tolerance_) / static_cast<double>(tuning_.route_tolerance) - 1) * horizon_);
  std::size_t edge = 0;
  for (; edge < graph_.sources.size(); ++edge) {
    const Vertex source = graph_.sources[edge];
    const double span = sheltered ? horizon_ : queues_[edge];
    rates_sent_[edge] = steady_rate(graph_.supply[source], span);
    flow_->set_supply(source, rates_sent_[edge]);
    // Nobody takes a detour that is much longer than the queue it avoids: staying in that is an edge too.
    const Ticks staying = ticks_up(span) + times_.to_exit[source] / 2 + 8 * tolerance_ + tolerances;
    flow_->set_edge(edge, rates_sent_[edge], staying.count());
  }
  for (const Arc arc : open_)
    flow_->set_edge(edge++, capacities_[arc], (times_.detour(graph_, arc) + tolerance_).count() + 1);
  for (const Vertex shelter : graph_.shelters)
    flow_->set_edge(edge++, steady_rate(graph_.room[shelter], horizon_), tolerance_.count() + 1);
  flow_->solve(tolerance_.count(), monitor);
}

PerArc<Volume> RouteChooser::flows() const {
  PerArc<Volume> flows(graph_.arc_count());
  for (std::size_t i = 0; i < open_.size(); ++i) flows[open_[i]] = flow_->flow(graph_.sources.size() + i);
  return flows;
}

// A path decomposition. The farthest sources choose first, and get the shortest paths of the flow.
Streams<Stream> RouteChooser::decompose_into_paths() const {
  PerArc<Volume> left = flows();
  PerVertex<Volume> sent(graph_.vertex_count());
  PerVertex<double> queues(graph_.vertex_count());
  for (std::size_t i = 0; i < graph_.sources.size(); ++i) {
    sent[graph_.sources[i]] = rates_sent_[i] - flow_->flow(i);
    queues[graph_.sources[i]] = queues_[i];
  }
  PerVertex<Volume> ending(graph_.vertex_count());
  for (const Vertex exit : graph_.exits) ending[exit] = kUnlimited;
  for (std::size_t i = 0; i < graph_.shelters.size(); ++i)
    ending[graph_.shelters[i]] = flow_->flow(graph_.sources.size() + open_.size() + i);

  const double enough = enough_volume(graph_, left, sent);
  Streams<Stream> streams{gather_homes(graph_, rates_, times_, least_horizon_, enough, left, sent), {}};
  const PerArc<Volume> flow = left;
  // What is sent to a shelter must be exact.
  const double least_volume = graph_.shelters.empty() ? tuning_.least_route_share * std::max(0.0, enough) : 0;
  Catchments& catchments = streams.catchments;
  std::stable_sort(catchments.begin(), catchments.end(), [&](const Catchment& a, const Catchment& b) {
    return times_.to_exit[a.root()] > times_.to_exit[b.root()];
  });
  std::vector<Arc> path;
  for (CatchmentId id; id < catchments.size(); ++id) {
    const Vertex root = catchments[id].root();
    double queue = 0;
    for (const Catchment::Member& member : catchments[id].members)
      queue = std::max(queue, queues[member.vertex]);
    const auto add = [&](Stream stream, double share) {
      stream.volume = share * catchments[id].volume;
      stream.due = std::min(horizon_, static_cast<double>(stream.trip) + queue);
      streams.all.push_back(std::move(stream));
    };
    if (sent[root] == 0) add(stream_along(graph_, times_.way_out, catchments, id), 1);
    const Volume share_of_root = std::llround(
        std::ceil(static_cast<double>(sent[root]) * std::min(1.0, least_volume / catchments[id].volume)));
    for (Volume unplaced = sent[root]; unplaced > 0;) {
      Volume amount = unplaced;
      const Volume least = std::min(unplaced, share_of_root);
      path.clear();
      for (Vertex v = root; ending[v] == 0; v = graph_.head[path.back()]) {
        path.push_back(next_arc(graph_, times_, flow, left, least / 2, v));
        amount = std::min(amount, left[path.back()]);
      }
      amount = std::max(amount, least);
      if (unplaced - amount < least / 2) amount = unplaced;
      amount = std::min(amount, ending[graph_.head[path.back()]]);
      ending[graph_.head[path.back()]] -= amount;
      for (const Arc arc : path) left[arc] -= amount;
      unplaced -= amount;
      add(stream_on(graph_, catchments, id, path),
          static_cast<double>(amount) / static_cast<double>(sent[root]));
    }
  }
  return streams;
}

}  // namespace

Streams<Stream> even_streams(const RoadGraph& graph, const Rates& rates, const TravelTimes& times,
                             double evacuation_ticks, const Monitor& monitor) {
  assert(!graph.sources.empty());
  return RouteChooser(graph, rates, times, evacuation_ticks).run(monitor);
}

}  // namespace contraflow::solver
