// The yardstick: one minimum-cost flow on the paper's time-expanded graph, at a one-minute step, with nothing
// clever.
//   textbook_solve GMNS_FOLDER HORIZON_MINUTES
// Prints the arcs, the seconds in CostScaling alone, and the step of the last arrival.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"  // LEMON fills in its records right after making them.
#endif
#include <fmt/format.h>
#include <lemon/smart_graph.h>
#include <mended_lemon/cost_scaling.h>

#include <chrono>

#include "import/formats/readers.hpp"
#include "import/gis/gdal_session.hpp"

namespace {

using namespace contraflow;
using Digraph = lemon::SmartDigraph;

/// Flow counts sixtieths of a vehicle, so that an hour's capacity in vehicles is a step's in those.
constexpr double kUnitsPerVehicle = 60;

void solve(const Network& network, int horizon) {
  Digraph graph;
  Digraph::ArcMap<std::int64_t> capacity(graph);
  Digraph::ArcMap<std::int64_t> cost(graph);
  Digraph::NodeMap<std::int64_t> supply(graph);
  const int nodes = static_cast<int>(network.nodes.size());
  for (int i = 0; i <= nodes * (horizon + 1); ++i) supply[graph.addNode()] = 0;
  const auto copy = [&](std::uint32_t node, int step) {
    return Digraph::nodeFromId(step * nodes + static_cast<int>(node));
  };
  const Digraph::Node destination = copy(0, horizon + 1);
  const auto add = [&](Digraph::Node from, Digraph::Node to, double most, int price) {
    const Digraph::Arc arc = graph.addArc(from, to);
    capacity[arc] = std::llround(most);
    cost[arc] = price;
  };
  const double everyone = kUnitsPerVehicle * total_evacuees(network);
  for (NodeId id; id < network.nodes.size(); ++id) {
    supply[copy(id, 0)] = std::llround(kUnitsPerVehicle * network.nodes[id].evacuees);
    supply[destination] -= supply[copy(id, 0)];
    for (int step = 0; step <= horizon; ++step) {
      if (network.nodes[id].exit) add(copy(id, step), destination, everyone, step);
      if (step < horizon) add(copy(id, step), copy(id, step + 1), everyone, 0);
    }
  }
  for (const Road& road : network.roads) {
    for (const auto& [way, from, to] :
         {std::tuple{road.ab, road.from, road.to}, {road.ba, road.to, road.from}}) {
      const int steps = static_cast<int>(std::ceil(way.time_s / 60));
      for (int step = 0; way.capacity_vph > 0 && step + steps <= horizon; ++step) {
        add(copy(from, step), copy(to, step + steps), way.capacity_vph, 0);
      }
    }
  }

  const auto start = std::chrono::steady_clock::now();
  using Solver = lemon::CostScaling<Digraph, std::int64_t>;
  Solver solver(graph);
  if (solver.upperMap(capacity).costMap(cost).supplyMap(supply).run() != Solver::OPTIMAL) {
    throw std::runtime_error("the horizon is too short");
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::int64_t last = 0;
  for (Digraph::ArcIt arc(graph); arc != lemon::INVALID; ++arc)
    last = std::max(last, solver.flow(arc) > 0 ? cost[arc] : 0);
  fmt::print("{} {} {}\n", graph.arcNum(), seconds.count(), last);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc != 3) throw std::runtime_error("usage: textbook_solve GMNS_FOLDER HORIZON_MINUTES");
    const io::GdalSession gdal;
    Remarks remarks;
    io::RoadSource source;
    source.path = argv[1];
    solve(io::read_gmns(source, remarks).scenario.network, std::stoi(argv[2]));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
