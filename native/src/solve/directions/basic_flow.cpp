#include "solve/directions/outlets.hpp"

// GCC sees uninitialised members in the records that LEMON fills in right after making them.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <numeric>

#include "base/invariant.hpp"

namespace contraflow::solver {
namespace {

/// Flows have 32 bits, since this graph is the largest thing that a region's run holds.
using Units = std::int32_t;
constexpr double kMostUnits = 1e9;
constexpr double kMostUnitsPerVehicle = 100;
constexpr double kUnitsPerMinute = 600;

}  // namespace

IdVector<OutletId, double> basic_flow(const Outlets& outlets) {
  using Digraph = lemon::SmartDigraph;
  Digraph digraph;
  Digraph::NodeMap<Units> supply(digraph);
  std::optional<Digraph::ArcMap<Units>> capacity(digraph);
  std::optional<Digraph::ArcMap<std::int64_t>> cost(digraph);
  const double everyone = std::accumulate(outlets.supply.begin(), outlets.supply.end(), 0.0);
  const double per_vehicle = std::min(kMostUnitsPerVehicle, kMostUnits / std::max(1.0, everyone));
  Units all = 0;
  for (const double vehicles : outlets.supply)
    all += supply[digraph.addNode()] = static_cast<Units>(std::ceil(per_vehicle * vehicles));
  const auto node = [](Vertex v) { return Digraph::nodeFromId(static_cast<int>(v)); };
  supply[node(outlets.safety())] = -all;

  std::vector<OutletId> owners;
  for (OutletId id; id < outlets.all.size(); ++id) {
    const Outlet& outlet = outlets.all[id];
    const auto add_step = [&](double vehicles, double minutes) {
      const Digraph::Arc arc = digraph.addArc(node(outlet.from), node(outlet.to));
      (*capacity)[arc] =
          static_cast<Units>(std::round(std::min(per_vehicle * vehicles, static_cast<double>(all))));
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

  lemon::NetworkSimplex<Digraph, Units, std::int64_t> simplex(digraph);
  simplex.upperMap(*capacity).costMap(*cost).supplyMap(supply);
  // It has its own copies now.
  capacity.reset();
  cost.reset();
  ensure(simplex.run() == decltype(simplex)::OPTIMAL, "all who can leave can be given directions");
  IdVector<OutletId, double> flow(outlets.all.size());
  for (std::size_t i = 0; i < owners.size(); ++i)
    flow[owners[i]] +=
        static_cast<double>(simplex.flow(Digraph::arcFromId(static_cast<int>(i)))) / per_vehicle;
  return flow;
}

}  // namespace contraflow::solver
