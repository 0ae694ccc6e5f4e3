#include "best_case/network/road_graph.hpp"
#include <cassert>
#include <set>
#include "best_case/network/travel_times.hpp"
#include "model/departures.hpp"

namespace contraflow::solver {

Timeline::Timeline(const std::vector<Closure>& closures, Ticks drive) {
  const auto start_of = [&](const Closure& closure) {
    return ticks_of_seconds(60 * closure.start_min) - drive;
  };
  const auto end_of = [](const Closure& closure) {
    return closure.end_min == Closure::kForGood ? kNever : ticks_of_seconds(60 * closure.end_min);
  };
  std::set<Ticks> changes{-kNever};
  for (const Closure& closure : closures) changes.insert({start_of(closure), end_of(closure)});
  changes.erase(kNever);
  for (const Ticks time : changes) {
    double share = 1;
    for (const Closure& closure : closures) {
      if (start_of(closure) <= time && time < end_of(closure)) share = std::min(share, closure.factor);
    }
    steps_.push_back({time, share});
  }
}

Ticks Timeline::open_between(Ticks from, Ticks to) const {
  double open = 0;
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    const Ticks overlap = std::min(to, end_of(i)) - std::max(from, steps_[i].from);
    if (overlap > 0) open += steps_[i].share * static_cast<double>(overlap);
  }
  return ticks_up(open);
}

double Timeline::least_between(Ticks from, Ticks to) const {
  double least = 1;
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    if (steps_[i].from < to && from < end_of(i)) least = std::min(least, steps_[i].share);
  }
  return least;
}

namespace {

/// In vehicles, so that a shelter that is exactly large enough stays so when counts are rounded.
constexpr double kSpareRoom = 1e-5;

/// An epoch is this long before its turning point, so that at the end of a curve someone is still to leave.
constexpr Ticks kJustBefore = 1;

/// A turn takes this many times what all the roads of its junction do, and so never limits a flow.
constexpr int kTurnMargin = 4;

}  // namespace

RoadGraph::RoadGraph(const Scenario& scenario, const Tuning& figures)
    : RoadGraph(scenario, figures, std::make_shared<RoadIndex>(scenario.network), Layout(scenario)) {}

RoadGraph::RoadGraph(const Scenario& scenario, const Tuning& figures, const std::shared_ptr<RoadIndex>& roads,
                     Layout layout)
    : Topology(layout.nodes.size(), layout.edges),
      tuning(figures),
      time(arc_count()),
      supply(vertex_count()),
      room(vertex_count()),
      exit(vertex_count()),
      scenario_(&scenario),
      roads_(roads) {
  roads->nodes = std::move(layout.nodes);
  roads->uses.resize(arc_count());
  roads->arcs.resize(road_count());
  for (std::size_t edge = 0; edge < layout.edges.size(); ++edge) {
    const std::array<Arc, 2> both{arc_of_edge(edge), partner[arc_of_edge(edge)]};
    for (std::size_t side = 0; side < 2; ++side) {
      const Arc arc = both.at(side);
      roads->uses[arc] = layout.uses[edge].at(side);
      if (!is_road(arc)) continue;
      const Road& road = network().roads[road_of(arc)];
      roads->arcs[road_of(arc)].push_back(arc);
      time[arc] = ticks_of_seconds((leg_of(arc).forward ? road.ab : road.ba).time_s);
      add_closures(arc);
    }
  }
  roads->turn_rates = rates_of_turns();
  for (NodeId id; id < network().nodes.size(); ++id) {
    const Vertex v = vertex_of(id);
    const Node& node = network().nodes[id];
    if (node.exit) {
      exit[v] = 1;
      exits.push_back(v);
      room[v] = node.holds
                    ? volume_of_vehicles(std::min(*node.holds - node.evacuees, kMaxVehicles) + kSpareRoom)
                    : kUnlimited;
      if (node.holds) shelters.push_back(v);
      if (node.evacuees > 0 && (node.start_min > 0 || !scenario.departures.empty())) {
        const double minute = unhindered_departures(scenario, node).back().end_min;
        last_ready_at_exits = std::max(last_ready_at_exits, ticks_of_seconds(60 * minute));
      }
    } else if (node.evacuees > 0) {
      supply[v] = volume_of_vehicles(node.evacuees);
      total_supply += supply[v];
      sources.push_back(v);
    }
  }
  add_latecomers();
}

void RoadGraph::add_closures(Arc arc) {
  std::vector<Closure> closures = network().roads[road_of(arc)].closures;
  if (roads_->uses[arc].lanes == Lanes::borrowed) closures.push_back({0, 0, scenario_->setup_min});
  if (closures.empty()) return;
  last_change = std::max(last_change, timelines_.emplace_back(closures, time[arc]).last_change());
  timeline_of_.resize(arc_count());
  timeline_of_[arc] = static_cast<std::uint32_t>(timelines_.size());
}

RoadGraph RoadGraph::not_ready_before(Ticks when, PerVertex<Ticks> leads) const {
  RoadGraph late = *this;
  late.epoch = std::max<Ticks>(1, when - kJustBefore);
  late.lead = std::move(leads);
  for (Ticks& ticks : late.lead) ticks = std::min(ticks, late.epoch);
  for (const Vertex source : sources) {
    const Node& node = node_at(source);
    const double minute = static_cast<double>(late.epoch - late.lead_of(source)) / kTicksPerMinute;
    late.supply[source] = volume_of_vehicles(node.evacuees - ready_before(scenario(), node, minute));
  }
  late.keep_sources_with_supply();
  return late;
}

// A queue starts when vehicles reach it faster than it clears, and far homes set off earlier to be there
// then. So each turn of a departure curve is taken twice: on the homes' clock, and on the exits'.
void RoadGraph::add_latecomers() {
  const std::vector<double> minutes = turning_minutes(scenario());
  if (minutes.empty()) return;
  const PerVertex<Ticks> to_exit = WaysOut(*this, rates_at_best(), exits).time;
  double usual_trip = 0;
  for (const Vertex source : sources) {
    const double share = static_cast<double>(supply[source]) / static_cast<double>(total_supply);
    usual_trip += to_exit[source] == kNever ? 0 : share * static_cast<double>(to_exit[source]);
  }
  const std::size_t count = std::min(minutes.size(), tuning.timing.most_turns);
  std::vector<RoadGraph> graphs;
  for (std::size_t i = 1; i <= count; ++i) {
    const Ticks turn = ticks_of_seconds(60 * minutes[i * minutes.size() / count - 1]);
    if (!scenario().departures.empty() && i < count)
      graphs.push_back(not_ready_before(turn + ticks_up(usual_trip), to_exit));
    graphs.push_back(not_ready_before(turn, {}));
  }
  latecomers = std::move(graphs);
}

void RoadGraph::keep_sources_with_supply() {
  const auto empty = [&](Vertex v) { return supply[v] == 0; };
  sources.erase(std::remove_if(sources.begin(), sources.end(), empty), sources.end());
  total_supply = 0;
  for (const Vertex source : sources) total_supply += supply[source];
}

RoadGraph RoadGraph::only(const std::vector<Vertex>& chosen) const {
  RoadGraph graph = *this;
  graph.supply.assign(vertex_count(), 0);
  for (const Vertex source : chosen) graph.supply[source] = supply[source];
  graph.keep_sources_with_supply();
  return graph;
}

Volume RoadGraph::ready_by(Vertex source, Ticks when) const {
  if (!has_late_starters()) return when < 0 ? 0 : supply[source];
  const double minute = static_cast<double>(when + 1) / kTicksPerMinute;
  return std::min(supply[source], volume_of_vehicles(ready_before(scenario(), node_at(source), minute)));
}

Rates RoadGraph::rates_in_the_end(Rates rates) const {
  for (const Arc arc : arcs()) {
    if (shuts_for_good(arc)) rates[arc] = 0;
  }
  return rates;
}

Rates RoadGraph::rates_of_turns() const {
  Rates rates(arc_count());
  for (const Arc arc : arcs()) {
    if (roads_->uses[arc].lanes != Lanes::turn) continue;
    for (const Leg leg : junctions().leaving(node_of(head[arc]))) {
      const Road& road = network().roads[leg.road];
      rates[arc] +=
          kTurnMargin * rate_of_vph(road.ab.capacity_vph + road.ba.capacity_vph + road.crossover_vph);
    }
  }
  return rates;
}

Rate RoadGraph::rate_of(Arc arc, const Ways& ways) const {
  if (is_sink(tail(arc)) || tail(arc) == head[arc]) return 0;
  const auto [lanes, leg] = roads_->uses[arc];
  const Rate rate = rate_of_vph((leg.forward ? ways.ab : ways.ba).capacity_vph);
  if (lanes == Lanes::all) return rate;
  const Road& road = network().roads[leg.road];
  const Rate own = std::min(rate, rate_of_vph((leg.forward ? road.ab : road.ba).capacity_vph));
  return lanes == Lanes::own ? own : rate - own;
}

Rate RoadGraph::rate_under(Arc arc, Direction direction) const {
  return rate_of(arc, ways_under(network().roads[road_of(arc)], direction, scenario_->reversed_capacity));
}

Rates RoadGraph::rates_under(const Reversals& plan) const {
  Rates rates = roads_->turn_rates;
  for (RoadId id; id < plan.size(); ++id) {
    const Ways ways = ways_under(network().roads[id], plan[id], scenario_->reversed_capacity);
    for (const Arc arc : arcs_of(id)) rates[arc] = rate_of(arc, ways);
  }
  return rates;
}

Rates RoadGraph::rates_at_best() const {
  Rates rates = roads_->turn_rates;
  for (RoadId id; id < road_count(); ++id) {
    const Ways ways = ways_at_best(network().roads[id], scenario_->reversed_capacity);
    for (const Arc arc : arcs_of(id)) rates[arc] = rate_of(arc, ways);
  }
  return rates;
}

Volume RoadGraph::allowance_for(double share) const {
  return volume_of_vehicles((1 - share) * total_evacuees(network()));
}

Volume volume_leaving(const RoadGraph& graph, const Area& area) {
  Volume supply = 0;
  for (const Vertex v : area) {
    assert(!graph.is_sink(v));
    supply += graph.supply[v] - graph.room[v];
  }
  return supply;
}

PerVertex<std::uint8_t> members_of(const RoadGraph& graph, const Area& area) {
  PerVertex<std::uint8_t> member(graph.vertex_count());
  for (const Vertex v : area) member[v] = 1;
  return member;
}

std::vector<Area> pieces_of(const RoadGraph& graph, const Area& area) {
  PerVertex<std::uint8_t> unplaced = members_of(graph, area);
  std::vector<Area> pieces;
  for (const Vertex start : area) {
    if (!unplaced[start] || graph.supply[start] == 0) continue;
    Area& piece = pieces.emplace_back(Area{start});
    unplaced[start] = 0;
    for (std::size_t i = 0; i < piece.size(); ++i) {
      for (const Arc arc : graph.arcs_from(piece[i])) {
        if (!unplaced[graph.head[arc]]) continue;
        unplaced[graph.head[arc]] = 0;
        piece.push_back(graph.head[arc]);
      }
    }
  }
  return pieces;
}

}  // namespace contraflow::solver
