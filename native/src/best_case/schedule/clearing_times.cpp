// The lexicographically best flow of Megiddo, by the parametric method of Gallo, Grigoriadis and Tarjan.
// A trial time splits a part of the network at a minimum cut into those who need longer and those who do not.
// The two sides never trade flow again, so all parts bisect their own times at once, in one flow.
#include "best_case/schedule/clearing_times.hpp"

#include "best_case/graph/max_flow.hpp"
#include "best_case/network/area.hpp"

namespace contraflow::solver {
namespace {

struct Bracket {
  double too_short = 0;
  double enough = kForever;
  double trial = 0;
  Volume rate = 0;

  void narrow(bool stuck, int round) {
    (stuck ? too_short : enough) = trial;
    if (enough == kForever) {
      trial *= 1 + 0.1 * (round + 1) * (round + 1);
    } else {
      trial = too_short == 0 ? trial * (round == 0 ? 0.8 : 0.5) : (too_short + enough) / 2;
    }
  }
};

}  // namespace

std::vector<double> clearing_times(const RoadGraph& graph, const PerArc<Volume>& capacities, double guess,
                                   const Monitor& monitor) {
  const std::vector<Vertex>& sources = graph.sources;
  MaxFlow flow(graph);
  flow.residual = capacities;
  for (const Vertex exit : graph.exits) flow.excess[exit] = -kUnlimited;
  std::vector<Bracket> brackets(sources.size(), Bracket{0, kForever, guess, 0});

  for (int round = 0, last = graph.tuning.schedule.clearing_bisections; round < last; ++round) {
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const Volume rate = steady_rate(graph.supply[sources[i]], brackets[i].trial);
      flow.excess[sources[i]] += rate - brackets[i].rate;
      brackets[i].rate = rate;
    }
    flow.drain(monitor);
    const Area side = flow.source_side();
    const PerVertex<std::uint8_t> stuck = members_of(graph, side);
    for (const Vertex v : side) {
      for (const Arc arc : graph.arcs_from(v)) {
        if (!stuck[graph.head[arc]]) flow.residual[graph.partner[arc]] = 0;
      }
    }
    bool open_ended = false;
    for (std::size_t i = 0; i < sources.size(); ++i) {
      brackets[i].narrow(stuck[sources[i]] != 0, round);
      open_ended = open_ended || brackets[i].enough == kForever;
    }
    if (open_ended) last = round + 1 + graph.tuning.schedule.clearing_bisections;
  }
  std::vector<double> times;
  times.reserve(brackets.size());
  for (const Bracket& bracket : brackets) times.push_back(bracket.enough);
  return times;
}

}  // namespace contraflow::solver
