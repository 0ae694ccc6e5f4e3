// The time-expanded graph of Kim and Shekhar (2005), section 4.1.1: a copy of every node for every step,
// holdover arcs that wait a step, movement arcs that drive a road, and arcs into one super destination that
// cost their step. A minimum-cost flow then gets everyone out as early as possible.
// We add a small cost for driving. Without it vehicles may shuttle to and fro instead of waiting, as in
// the paper's Table 1, and spoil the flow history.
#include "paper/paper.hpp"

#include <cassert>

#include <fmt/format.h>
// GCC sees uninitialised members in the records that LEMON fills in right after making them.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <lemon/smart_graph.h>
#include <mended_lemon/cost_scaling.h>

#include <numeric>

#include "base/message.hpp"
#include "best_case/timing/evacuation_time.hpp"
#include "contraflow/errors.hpp"

namespace contraflow::solver {
namespace {

/// The graph and the solver take about 130 bytes an arc, so this is about 4 GiB.
constexpr double kMostArcs = 30e6;

using Digraph = lemon::SmartDigraph;

class TimeExpandedGraph {
 public:
  TimeExpandedGraph(const RoadGraph& graph, const Rates& rates, Ticks step, std::int64_t horizon)
      : graph_(graph),
        step_(step),
        horizon_(horizon),
        capacity_(digraph_),
        cost_(digraph_),
        supply_(digraph_) {
    const std::int64_t copies = graph.vertex_count() * (horizon + 1);
    for (std::int64_t i = 0; i < copies; ++i) supply_[digraph_.addNode()] = 0;
    const Digraph::Node destination = digraph_.addNode();
    supply_[destination] = -graph.total_supply.count();
    for (const Vertex source : graph.sources) add_home(source);
    for (const Arc arc : graph.arcs()) add_movements(arc, rates[arc]);
    for (const Vertex v : graph.vertices()) {
      if (graph.exit[v]) {
        add_arrivals(v, destination);
      } else if (!graph.has_closures()) {
        add_holdovers(v);
      }
    }
  }

  std::optional<SteppedEvacuation> solve() const {
    using Solver = lemon::CostScaling<Digraph, std::int64_t, std::int64_t>;
    Solver solver(digraph_);
    if (solver.upperMap(capacity_).costMap(cost_).supplyMap(supply_).run() != Solver::OPTIMAL)
      return std::nullopt;

    SteppedEvacuation result{{0}, FlowHistory(graph_.network().roads.size())};
    for (const Vertex exit : graph_.exits) result.arrivals[0] += graph_.node_at(exit).evacuees;
    for (const auto& [arc, first] : movements_) {
      if (!graph_.is_road(arc)) continue;
      const Leg leg = graph_.leg_of(arc);
      for (std::int64_t t = 0; t + steps_of(arc) <= horizon_; ++t) {
        const Volume flow = solver.flow(Digraph::arcFromId(first + static_cast<int>(t)));
        if (flow == 0) continue;
        const double vehicles = static_cast<double>(flow) / kVolumePerVehicle;
        (leg.forward ? result.history[leg.road].ab : result.history[leg.road].ba) += vehicles;
      }
    }
    for (const int first : arrivals_) {
      for (int t = 0; t <= horizon_; ++t) {
        const Volume flow = solver.flow(Digraph::arcFromId(first + t));
        if (flow == 0) continue;
        result.arrivals.resize(std::max<std::size_t>(result.arrivals.size(), t + 1));
        result.arrivals[t] += static_cast<double>(flow) / kVolumePerVehicle;
      }
    }
    return result;
  }

 private:
  Digraph::Node copy_of(Vertex v, std::int64_t t) const {
    return Digraph::nodeFromId(static_cast<int>(t * graph_.vertex_count() + v));
  }

  std::int64_t steps_of(Arc arc) const { return graph_.time[arc] / step_; }

  void add_arc(Digraph::Node from, Digraph::Node to, Volume capacity, std::int64_t cost) {
    const Digraph::Arc arc = digraph_.addArc(from, to);
    capacity_[arc] = std::min(capacity, graph_.total_supply).count();
    cost_[arc] = cost;
  }

  void add_movements(Arc arc, Rate rate) {
    assert(graph_.time[arc] % step_ == 0);
    if (rate == 0) return;
    movements_.emplace_back(arc, digraph_.arcNum());
    for (std::int64_t t = 0; t + steps_of(arc) <= horizon_; ++t) {
      add_arc(copy_of(graph_.tail(arc), t), copy_of(graph_.head[arc], t + steps_of(arc)),
              volume_within(rate, graph_.open_between(arc, t * step_, (t + 1) * step_), graph_.total_supply),
              std::max<std::int64_t>(1, steps_of(arc)));
    }
  }

  // Under closures people wait only at home, which is then apart from the node that others drive through.
  // Those who are not ready by the horizon are left with no arc, so that the solve fails.
  void add_home(Vertex v) {
    Volume ready = 0;
    Digraph::Node home = lemon::INVALID;
    for (std::int64_t t = 0; t <= horizon_; ++t) {
      const Digraph::Node now = graph_.has_closures() ? digraph_.addNode() : copy_of(v, t);
      if (graph_.has_closures()) add_arc(now, copy_of(v, t), kUnlimited, 0);
      if (graph_.has_closures() && t > 0) add_arc(home, now, kUnlimited, 0);
      home = now;
      supply_[home] = (graph_.ready_by(v, (t + 1) * step_ - 1) - ready).count();
      ready += supply_[home];
    }
    supply_[digraph_.addNode()] = (graph_.supply[v] - ready).count();
  }

  void add_holdovers(Vertex v) {
    const std::optional<double>& holds = graph_.node_at(v).holds;
    // A junction with several vertices has its room only once.
    if (holds && v != RoadGraph::vertex_of(graph_.node_of(v))) return;
    const Volume room = holds ? std::max(volume_of_vehicles(*holds), graph_.supply[v]) : kUnlimited;
    for (std::int64_t t = 0; t < horizon_; ++t) add_arc(copy_of(v, t), copy_of(v, t + 1), room, 0);
  }

  void add_arrivals(Vertex exit, Digraph::Node destination) {
    const Digraph::Node door = digraph_.addNode();
    supply_[door] = 0;
    arrivals_.push_back(digraph_.arcNum());
    // One step of delay must outweigh the driving that a vehicle could save by it.
    const std::int64_t cost_per_step = horizon_ + graph_.vertex_count();
    for (std::int64_t t = 0; t <= horizon_; ++t)
      add_arc(copy_of(exit, t), door, kUnlimited, t * cost_per_step);
    add_arc(door, destination, graph_.room[exit], 0);
  }

  const RoadGraph& graph_;
  Ticks step_;
  std::int64_t horizon_;
  Digraph digraph_;
  Digraph::ArcMap<std::int64_t> capacity_;
  Digraph::ArcMap<std::int64_t> cost_;
  Digraph::NodeMap<std::int64_t> supply_;
  std::vector<std::pair<Arc, int>> movements_;  ///< A road's arc, and the id of its movement arc at step 0.
  std::vector<int> arrivals_;                   ///< The id of the arc into each exit at step 0.
};

}  // namespace

Scenario in_whole_steps(Scenario scenario, double step_s) {
  const Ticks step = ticks_of_seconds(step_s);
  for (Road& road : scenario.network.roads) {
    for (Way* way : {&road.ab, &road.ba}) {
      const std::int64_t steps = (ticks_of_seconds(way->time_s) + step - 1) / step;
      way->time_s = static_cast<double>(steps * step) / kTicksPerSecond;
    }
  }
  return scenario;
}

std::optional<SteppedEvacuation> solve_time_expanded(const RoadGraph& graph, const Rates& rates,
                                                     double step_s, std::int64_t horizon) {
  const auto open_arcs = std::count_if(rates.begin(), rates.end(), [](Rate rate) { return rate > 0; });
  const auto steps = static_cast<double>(horizon + 1);
  const double arcs = steps * static_cast<double>(open_arcs + graph.vertex_count());
  // The solver multiplies costs by 16 times its node count, and adds them up along paths.
  const double largest_cost = steps * (steps + graph.vertex_count()) * 16 * steps * graph.vertex_count();
  if (arcs > kMostArcs || largest_cost > 1e18) {
    throw InputError(
        say("A step of {:g} s is too fine for this network: its time-expanded graph would have {} steps "
            "and {:.0f} million arcs, more than the solver can hold in memory. Use a longer <step>, or "
            "leave <step> out for continuous time.",
            step_s, horizon + 1, std::ceil(arcs / 1e6)));
  }
  return TimeExpandedGraph(graph, rates, ticks_of_seconds(step_s), horizon).solve();
}

// Step k stands for the whole interval from k to k + 1, hence the minus one.
std::int64_t SteppedModel::last_step_of(double ticks) const {
  const double steps = ticks / static_cast<double>(ticks_of_seconds(step_s_));
  return std::max<std::int64_t>(0, static_cast<std::int64_t>(std::ceil(steps - 1e-9)) - 1);
}

std::optional<SteppedEvacuation> SteppedModel::solve(const Rates& rates, const Monitor& monitor) const {
  // The continuous time is a lower bound that is nearly always met, so one solve is the rule.
  const EvacuationTime least = evacuation_time(graph, rates, 0, monitor);
  if (least.ticks == kForever) return std::nullopt;
  std::int64_t too_short = last_step_of(least.ticks - least.unproven) - 1;
  std::optional<SteppedEvacuation> best;
  for (std::int64_t stride = 1; !best || best->last_step() > too_short + 1; stride *= 2) {
    monitor.check();
    const std::int64_t horizon = best ? (too_short + best->last_step()) / 2 : too_short + stride;
    if (auto solved = solve_time_expanded(graph, rates, step_s_, horizon)) {
      best = std::move(solved);
    } else {
      too_short = horizon;
    }
  }
  return best;
}

const std::optional<SteppedEvacuation>& SteppedModel::stepped(const Rates& rates,
                                                              const Monitor& monitor) const {
  std::unique_lock lock(solved_mutex_);
  auto& once = solved_[rates];
  lock.unlock();
  return once.get([&] { return solve(rates, monitor); });
}

double SteppedModel::minutes_of(double ticks) const {
  return ticks == kForever ? kForever : minute_of(last_step_of(ticks));
}

Ticks SteppedModel::horizon_within(double share, double ticks) const {
  const auto last_step = static_cast<std::int64_t>(static_cast<double>(last_step_of(ticks)) * (1 + share));
  return (last_step + 1) * ticks_of_seconds(step_s_);
}

double SteppedModel::minutes_under(const Rates& rates, const Monitor& monitor) const {
  const auto& evacuation = stepped(rates, monitor);
  if (!evacuation) return kForever;
  return std::max(minute_of(evacuation->last_step()),
                  minutes_of(static_cast<double>(graph.last_ready_at_exits)));
}

void SteppedModel::describe(const Rates& rates, Outcome& outcome, const Monitor& monitor) const {
  const auto& evacuation = stepped(rates, monitor);
  if (!evacuation)
    throw InputError(say("In whole steps not everyone gets out before the roads close. Leave out <step>."));
  const double all = std::accumulate(evacuation->arrivals.begin(), evacuation->arrivals.end(), 0.0);
  double out = 0;
  for (std::int64_t step = 0; step <= evacuation->last_step(); ++step) {
    if (out < (0.9 - 1e-9) * all) outcome.minutes_90 = minute_of(step);
    out += evacuation->arrivals[step];
    outcome.out_by_minute.emplace(minute_of(step), out);
  }
  outcome.history = evacuation->history;
}

}  // namespace contraflow::solver
