#include "solve/directions/outlets.hpp"

// GCC sees uninitialised members in the records that LEMON fills in right after making them.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include "base/invariant.hpp"

namespace contraflow::solver {
namespace {

constexpr double kUnitsPerVehicle = 100;
constexpr double kUnitsPerMinute = 600;

}  // namespace

IdVector<OutletId, double> basic_flow(const Outlets& outlets) {
  using Digraph = lemon::SmartDigraph;
  Digraph digraph;
  Digraph::NodeMap<std::int64_t> supply(digraph);
  std::optional<Digraph::ArcMap<std::int64_t>> capacity(digraph);
  std::optional<Digraph::ArcMap<std::int64_t>> cost(digraph);
  std::int64_t all = 0;
  for (const double vehicles : outlets.supply)
    all += supply[digraph.addNode()] = std::llround(std::ceil(kUnitsPerVehicle * vehicles));
  const auto node = [](Vertex v) { return Digraph::nodeFromId(static_cast<int>(v)); };
  supply[node(outlets.safety())] = -all;

  std::vector<OutletId> owners;
  for (OutletId id; id < outlets.all.size(); ++id) {
    const Outlet& outlet = outlets.all[id];
    const auto add_step = [&](double vehicles, double minutes) {
      const Digraph::Arc arc = digraph.addArc(node(outlet.from), node(outlet.to));
      (*capacity)[arc] = std::llround(std::min(kUnitsPerVehicle * vehicles, static_cast<double>(all)));
      // No cost is 0, so no flow runs in a circle.
      (*cost)[arc] = 1 + std::llround(kUnitsPerMinute * minutes);
      owners.push_back(id);
    };
    double done = 0;
    double minutes = outlet.minutes;
    for (const double share : outlets.tuning.steps) {
      if (outlet.capacity == kForever) break;
      add_step((share - done) * outlet.capacity, minutes);
      done = share;
      minutes = outlets.marginal(id, (2 * share - outlets.tuning.crowded) * outlet.capacity);
    }
    add_step(kForever, minutes);
  }

  lemon::NetworkSimplex<Digraph, std::int64_t> simplex(digraph);
  simplex.upperMap(*capacity).costMap(*cost).supplyMap(supply);
  // It has its own copies now.
  capacity.reset();
  cost.reset();
  ensure(simplex.run() == decltype(simplex)::OPTIMAL, "all who can leave can be given directions");
  IdVector<OutletId, double> flow(outlets.all.size());
  for (std::size_t i = 0; i < owners.size(); ++i)
    flow[owners[i]] +=
        static_cast<double>(simplex.flow(Digraph::arcFromId(static_cast<int>(i)))) / kUnitsPerVehicle;
  return flow;
}

}  // namespace contraflow::solver
