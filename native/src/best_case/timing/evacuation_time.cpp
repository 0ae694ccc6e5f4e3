// Everyone can be out by T exactly when every set of sources could be, alone (Klinz's criterion). So the
// evacuation time is that of the worst area, and any area proves a lower bound. Cuts suggest areas; AreaFlow
// times them. Invariant: the time in hand is one that the area in hand needs, and never too high.
#include "best_case/timing/evacuation_time.hpp"
#include <algorithm>
#include "best_case/timing/area_flow.hpp"

namespace contraflow::solver {
namespace {

/// The areas that hold up the static flow as its horizon grows, each with the horizon that it needs, the
/// worst first.
std::vector<EvacuationTime> static_suspects(const RoadGraph& graph, const Rates& rates,
                                            const TravelTimes& times, Volume allowance, StaticFlow flow,
                                            Ticks horizon) {
  std::vector<EvacuationTime> suspects;
  for (flow.set_capacities(rates, horizon); flow.preflow.drain() > allowance;
       flow.set_capacities(rates, horizon)) {
    const Area stuck = flow.preflow.source_side();
    const PerVertex<std::uint8_t> member = members_of(graph, stuck);
    horizon += 1;
    // An allowance is shared by all, so then the pieces cannot be judged apart.
    for (Area& area : allowance == 0 ? pieces_of(graph, stuck) : std::vector<Area>{stuck}) {
      const double ticks =
          cut_time(graph, rates, times, area, member, volume_leaving(graph, area) - allowance);
      if (ticks == kForever) return {{kForever, {}}};
      horizon = std::max(horizon, ticks_up(ticks));
      suspects.push_back({ticks, std::move(area)});
    }
  }
  std::stable_sort(suspects.begin(), suspects.end(),
                   [](const auto& a, const auto& b) { return a.ticks > b.ticks; });
  return suspects;
}

/// Returns false if someone never gets out.
bool consider_the_first(const std::vector<EvacuationTime>& suspects, std::size_t most, const RoadGraph& graph,
                        WorstArea& search) {
  for (std::size_t i = 0; i < std::min(suspects.size(), most); ++i) {
    if (suspects[i].ticks == kForever) return false;
    if (suspects[i].ticks < graph.tuning.timing.near_miss * suspects[0].ticks) break;
    search.consider(suspects[i].area, suspects[i].ticks);
  }
  return true;
}

EvacuationTime raised_by(const RoadGraph& graph, const Rates& rates, Volume allowance, EvacuationTime known) {
  if (known.ticks == kForever || graph.total_supply <= allowance) return known;
  const TravelTimes times(graph, rates);
  if (times.farthest_source == kNever) return {kForever, {}};
  const Ticks from =
      std::max(allowance == 0 && graph.lead.empty() ? graph.epoch + times.farthest_source : graph.epoch,
               static_cast<Ticks>(graph.tuning.timing.well_before * known.ticks));
  WorstArea search(graph, rates, times, allowance, std::move(known));
  const auto suspects = static_suspects(graph, rates, times, allowance, {graph, times}, from);
  if (!consider_the_first(suspects, graph.tuning.timing.most_suspects, graph, search)) return {kForever, {}};
  if (graph.epoch == 0 && !graph.shelters.empty()) search.consider_overflow();
  return search.worst;
}

}  // namespace

EvacuationTime estimate_time(const RoadGraph& graph, const Rates& rates, Volume allowance) {
  EvacuationTime worst = raised_by(graph, rates, allowance, {});
  for (const RoadGraph& late : graph.latecomers) worst = raised_by(late, rates, allowance, std::move(worst));
  const auto last_ready = static_cast<double>(graph.last_ready_at_exits);
  return allowance == 0 && last_ready > worst.ticks ? EvacuationTime{last_ready, {}, &graph} : worst;
}

EvacuationTime estimate_near(const RoadGraph& graph, const Rates& rates, Volume allowance,
                             const StaticFlow& start, Ticks horizon) {
  if (!graph.is_plain() || graph.total_supply <= allowance) return estimate_time(graph, rates, allowance);
  const TravelTimes times(graph, rates);
  if (times.farthest_source == kNever) return {kForever, {}};
  StaticFlow flow(graph, times);
  flow.start_from(start);
  const Ticks from = ticks_up(graph.tuning.timing.well_before * static_cast<double>(horizon));
  WorstArea search(graph, rates, times, allowance);
  if (!consider_the_first(static_suspects(graph, rates, times, allowance, std::move(flow), from),
                          graph.tuning.timing.most_suspects, graph, search))
    return {kForever, {}};
  return search.worst;
}

NearbyEstimator::NearbyEstimator(const RoadGraph& graph, const TravelTimes& times, const Rates& rates,
                                 double ticks, Volume allowance)
    : graph_(graph),
      times_(times),
      allowance_(allowance),
      from_(ticks_up(graph.tuning.timing.well_before * ticks)),
      flow_(graph, times) {
  flow_.set_capacities(rates, from_);
  flow_.preflow.drain();
}

double NearbyEstimator::estimate(const Rates& rates) const {
  if (!graph_.is_plain()) return estimate_time(graph_, rates, allowance_).ticks;
  if (strands_anyone(graph_, rates)) return kForever;
  WorstArea search(graph_, rates, times_, allowance_);
  consider_the_first(static_suspects(graph_, rates, times_, allowance_, flow_, from_), 1, graph_, search);
  return search.worst.ticks;
}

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
