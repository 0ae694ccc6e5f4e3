#include "best_case/timing/worst_area.hpp"

#include "best_case/timing/area_flow.hpp"

namespace contraflow::solver {
namespace {

/// The shelters that would be overfull if everyone drove to the nearest of these exits.
std::vector<Vertex> overfull_shelters(const RoadGraph& graph, const WaysOut& ways) {
  PerVertex<Volume> load = graph.supply;
  for (auto v = ways.nearest_first.rbegin(); v != ways.nearest_first.rend(); ++v) {
    if (ways.first_arc[*v] != kNoArc) load[graph.head[ways.first_arc[*v]]] += load[*v];
  }
  std::vector<Vertex> overfull;
  for (const Vertex v : graph.shelters) {
    if (ways.time[v] == 0 && ways.first_arc[v] == kNoArc && load[v] > graph.room[v]) overfull.push_back(v);
  }
  return overfull;
}

}  // namespace

WorstArea::WorstArea(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, Volume allowance,
                     EvacuationTime known)
    : worst(std::move(known)),
      graph_(graph),
      rates_(rates),
      times_(times),
      allowance_(allowance),
      search_(graph.vertex_count()) {}

void WorstArea::consider(const Area& area, double least) {
  const Volume volume = volume_leaving(graph_, area) - allowance_;
  if (volume <= 0) return;
  const Ticks horizon = ticks_up(std::max(least, worst.ticks));
  AreaFlow flow(graph_, rates_, times_, area, horizon);
  if (least <= worst.ticks && flow.solve(rates_, search_) >= static_cast<double>(volume)) return;
  const double ticks = std::max(least, flow.time_for(volume, rates_, search_));
  if (ticks > worst.ticks) worst = {ticks, area, &graph_};
}

void WorstArea::consider_with_pieces(const Area& area) {
  consider(area);
  const std::vector<Area> pieces = pieces_of(graph_, area);
  for (std::size_t i = 0; pieces.size() > 1 && i < pieces.size(); ++i) consider(pieces[i]);
}

// The full shelters best take those who are farthest from any other exit. The suspects are those, with the
// first few more, and then with all.
void WorstArea::consider_overflow() {
  std::vector<Vertex> open = graph_.exits;
  Area full;
  WaysOut ways(graph_, rates_, open);
  for (int round = 0; round < graph_.tuning.timing.most_overflows; ++round) {
    const std::vector<Vertex> overfull = overfull_shelters(graph_, ways);
    if (overfull.empty()) return;
    full.insert(full.end(), overfull.begin(), overfull.end());
    const PerVertex<std::uint8_t> is_full = members_of(graph_, full);
    open.erase(std::remove_if(open.begin(), open.end(), [&](Vertex v) { return is_full[v]; }), open.end());
    ways = WaysOut(graph_, rates_, open);

    std::vector<Vertex> far_first = graph_.sources;
    std::stable_sort(far_first.begin(), far_first.end(),
                     [&](Vertex a, Vertex b) { return ways.time[a] > ways.time[b]; });
    Area area = full;
    Volume leaving = volume_leaving(graph_, full) - allowance_;
    Volume next_trial = 0;
    for (const Vertex source : far_first) {
      area.push_back(source);
      leaving += graph_.supply[source];
      if (leaving <= next_trial && source != far_first.back()) continue;
      consider(area);
      next_trial = std::max(2 * leaving, graph_.total_supply / 16);
    }
  }
}

}  // namespace contraflow::solver
