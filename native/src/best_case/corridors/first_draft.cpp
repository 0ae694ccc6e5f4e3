// Slope scaling. A reversal's fixed cost is spread over the vehicles that borrow its lanes,
// which makes the choice a minimum-cost flow. Each round spreads it over as many as used it in the last, so
// that little-used reversals grow dear and their traffic moves to the well-used ones.
#include "best_case/corridors/draft.hpp"

#include "best_case/graph/flows.hpp"
#include "best_case/timing/static_flow.hpp"

namespace contraflow::solver {
namespace {

struct Borrowing {
  Arc arc;
  Volume most;
  double price;
};

}  // namespace

Reversals first_draft(const RoadGraph& graph, const TravelTimes& times, Deadline deadline,
                      const Monitor& monitor) {
  const CorridorTuning& tuning = graph.tuning.corridors;
  const Network& network = graph.network();
  const Rates own = graph.rates_under(no_reversals(network));
  const Rates best = graph.rates_at_best();
  StaticFlow sizes(graph, times);
  sizes.set_capacities(own, deadline.horizon);

  const Vertex home(graph.vertex_count());  // Those who may stay behind end here.
  const Vertex sink(home + 1);
  const auto edge_of = [&](Arc arc) {
    return Topology::Edge{graph.tail(arc), graph.is_sink(graph.head[arc]) ? sink : graph.head[arc]};
  };
  std::vector<Borrowing> borrowings;
  std::vector<Arc> open;
  std::vector<Topology::Edge> edges;
  double usual = 0;
  for (const Arc arc : graph.arcs()) {
    const Volume more = sizes.capacity_at(arc, best[arc]) - sizes.capacity_at(arc, own[arc]);
    if (more > 0) borrowings.push_back({arc, more, 0});
    if (sizes.capacity_at(arc, own[arc]) > 0) open.push_back(arc);
    usual += static_cast<double>(more);
  }
  if (borrowings.empty()) return no_reversals(network);
  usual /= static_cast<double>(borrowings.size());
  edges.reserve(borrowings.size() + open.size());
  for (const Borrowing& borrowing : borrowings) edges.push_back(edge_of(borrowing.arc));
  for (const Arc arc : open) edges.push_back(edge_of(arc));
  for (const Vertex shelter : graph.shelters) edges.push_back({shelter, sink});
  if (deadline.allowance > 0) {
    for (const Vertex source : graph.sources) edges.push_back({source, home});
    edges.push_back({home, sink});
  }

  MinCostFlow solver(sink + 1, edges, graph.tuning.min_cost);
  const std::int64_t tolerance = std::llround(tuning.draft_tolerance_m * tuning.units_per_metre);
  const auto cost_of = [&](Arc arc, double metres) {
    const double detour =
        static_cast<double>(times.detour(graph, arc)) / static_cast<double>(deadline.horizon);
    return tolerance + 1 +
           std::llround(tuning.units_per_metre * std::min(metres + tuning.detour_m * detour, 1e6));
  };
  std::size_t edge = borrowings.size();
  for (const Arc arc : open) solver.set_edge(edge++, sizes.capacity_at(arc, own[arc]), cost_of(arc, 0));
  for (const Vertex shelter : graph.shelters) solver.set_edge(edge++, graph.room[shelter], tolerance + 1);
  for (; edge < edges.size(); ++edge) solver.set_edge(edge, deadline.allowance, tolerance + 1);
  for (const Vertex source : graph.sources) solver.set_supply(source, graph.supply[source]);

  for (int round = 0; round < tuning.draft_rounds; ++round) {
    for (edge = 0; edge < borrowings.size(); ++edge) {
      Borrowing& borrowing = borrowings[edge];
      const double fixed = usual * (network.roads[graph.road_of(borrowing.arc)].length_m + tuning.fixed_m);
      if (round == 0) borrowing.price = fixed / static_cast<double>(borrowing.most);
      if (solver.flow(edge) > 0)
        borrowing.price = fixed / static_cast<double>(std::max(solver.flow(edge), borrowing.most / 16));
      solver.set_edge(edge, borrowing.most, cost_of(borrowing.arc, borrowing.price));
    }
    solver.solve(std::llround(static_cast<double>(tolerance) * graph.tuning.min_cost.coarseness(sink)),
                 monitor.part("", static_cast<double>(round) / tuning.draft_rounds, 1));
  }
  PerArc<Volume> volumes(graph.arc_count());
  for (edge = 0; edge < borrowings.size() + open.size(); ++edge)
    volumes[edge < borrowings.size() ? borrowings[edge].arc : open[edge - borrowings.size()]] +=
        solver.flow(edge);
  Reversals plan = no_reversals(network);
  for (edge = 0; edge < borrowings.size(); ++edge) {
    const Arc arc = borrowings[edge].arc;
    if (solver.flow(edge) == 0) continue;
    // Near a ban the flow may use a road both ways, which no plan can. The larger stream has it.
    Volume balance = 0;
    for (const Arc other : graph.arcs_of(graph.road_of(arc)))
      balance += graph.along(other) == graph.along(arc) ? volumes[other] : -volumes[other];
    if (balance > 0) plan[graph.road_of(arc)] = graph.along(arc);
  }
  return plan;
}

}  // namespace contraflow::solver
