// In a plain graph, those who stay stuck in a flow over time are a suspect to be timed exactly, so the time
// stays proven. With closures, late starters or shelters no area need give the time, and where the flow does
// not bear the estimate out, the least horizon at which it gets everyone out is the answer.
#include "best_case/timing/evacuation_time.hpp"

#include "best_case/timing/layered_flow.hpp"

namespace contraflow::solver {
namespace {

/// The part of a network that is worth expanding: what would not be out by a much earlier horizon. The
/// smaller the network, the earlier that is.
Area busy_area(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, Ticks horizon,
               Volume allowance) {
  const TimingTuning& tuning = graph.tuning.timing;
  const double share = std::max(tuning.least_busy_margin, tuning.cheap_vertices / graph.vertex_count() / 2);
  const Ticks margin =
      std::max(ticks_up(std::min(share, 1.0) * static_cast<double>(horizon)), times.farthest_source);
  if (margin >= horizon / 2 || allowance > 0) return whole_area(graph, times);
  StaticFlow flow(graph, times);
  flow.set_capacities(rates, horizon - margin);
  flow.preflow.drain();
  return flow.preflow.source_side();
}

/// What one flow over time shows.
struct Unfinished {
  Area area;  ///< Empty if at most the allowance stays behind at the horizon, or a fraction of a layer beyond
              ///< it.
  bool too_few_layers = false;
};

Unfinished unfinished_by(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, Ticks horizon,
                         Volume allowance, Grain grain, const Monitor& monitor) {
  const Area area = busy_area(graph, rates, times, horizon, allowance);
  if (area.empty()) return {};
  const Layers layers = layers_for(graph, times, area, horizon, grain);
  const LayeredFlow flow(graph, rates, times, area, layers.count * layers.length, layers, monitor);
  return {flow.left_behind() <= allowance ? Area() : flow.unfinished_area(), layers.too_few};
}

/// The share of itself to which a time is confirmed.
double precision_of(const RoadGraph& graph, double finest, double coarsest) {
  return std::clamp(finest * graph.vertex_count() / graph.tuning.timing.cheap_vertices, finest, coarsest);
}

EvacuationTime confirm_by_areas(const RoadGraph& graph, const Rates& rates, EvacuationTime estimate,
                                Volume allowance, const Monitor& monitor) {
  const TimingTuning& tuning = graph.tuning.timing;
  const TravelTimes times(graph, rates);
  WorstArea search(graph, rates, times, allowance, std::move(estimate));
  const auto stuck_by = [&](Ticks horizon, Grain grain) {
    const Unfinished stuck = unfinished_by(graph, rates, times, horizon, allowance, grain, monitor);
    search.worst.roughly = stuck.too_few_layers;
    if (!stuck.area.empty()) search.consider_with_pieces(stuck.area);
    return !stuck.area.empty();
  };
  // Where trips are long the estimate is often too low, and a few layers find the better area as well as
  // many.
  if (has_long_trips(times, search.worst.ticks)) stuck_by(ticks_up(search.worst.ticks), Grain::rough);
  // Rounding can leave a large, innocent area stuck and hide a small, guilty one behind it. More time
  // frees the innocent first.
  for (double margin = precision_of(graph, tuning.first_margin, tuning.second_margin / 2);
       margin < tuning.most_margin;) {
    const Ticks horizon = ticks_up(search.worst.ticks * (1 + margin));
    if (!stuck_by(horizon, Grain::fine)) break;
    if (ticks_up(search.worst.ticks) <= horizon) margin = std::max(2 * margin, tuning.second_margin);
  }
  return search.worst;
}

EvacuationTime confirm_by_bisection(const RoadGraph& graph, const Rates& rates, EvacuationTime time,
                                    Volume allowance, const Monitor& monitor) {
  const TimingTuning& tuning = graph.tuning.timing;
  const TravelTimes times(graph, rates);
  const Area area = whole_area(graph, times);
  // Closures' shares are rounded to ticks in every layer.
  const Volume tolerable = allowance + graph.total_supply / 1'000'000'000;
  const auto suffices = [&](double ticks) {
    const Ticks horizon = ticks_up(ticks) + 1;
    const Layers layers = layers_for(graph, times, area, horizon, Grain::fine);
    time.roughly = layers.too_few;
    return LayeredFlow(graph, rates, times, area, horizon, layers, monitor).left_behind() <= tolerable;
  };
  const double precision = precision_of(graph, tuning.fine_precision, tuning.coarse_precision);
  const double proven = time.ticks;
  const double hopeless =
      graph.rates_in_the_end(rates) == rates
          ? kForever
          : tuning.hopeless_ratio * std::max(proven, static_cast<double>(graph.last_change));
  double too_short = proven;
  double enough = proven * (1 + precision);
  if (suffices(enough)) return time;
  do {
    too_short = enough;
    enough = proven + 3 * (enough - proven) + 1;
    if (too_short > hopeless) return {kForever, {}};
  } while (!suffices(enough));
  while (enough > too_short * (1 + precision) + 1) {
    const double middle = (too_short + enough) / 2;
    (suffices(middle) ? enough : too_short) = middle;
  }
  time.ticks = too_short;
  time.unproven = too_short - proven;
  return time;
}

}  // namespace

EvacuationTime confirm_time(const RoadGraph& graph, const Rates& rates, EvacuationTime estimate,
                            Volume allowance, const Monitor& monitor) {
  if (estimate.ticks == kForever || graph.total_supply <= allowance) return estimate;
  if (!graph.is_plain()) return confirm_by_bisection(graph, rates, std::move(estimate), allowance, monitor);
  return estimate.area.empty() ? estimate : confirm_by_areas(graph, rates, estimate, allowance, monitor);
}

EvacuationTime with_suspect(const RoadGraph& graph, const Rates& rates, EvacuationTime time,
                            const Area& suspect, Volume allowance) {
  if (time.ticks == kForever || suspect == time.area) return time;
  const TravelTimes times(graph, rates);
  const bool roughly = time.roughly;
  WorstArea search(graph, rates, times, allowance, std::move(time));
  search.consider(suspect);
  search.worst.roughly = roughly;
  return search.worst;
}

std::size_t copies_to_confirm(const RoadGraph& graph, const TravelTimes& times, Ticks horizon) {
  const Area area = whole_area(graph, times);
  const Layers layers = layers_for(graph, times, area, std::max<Ticks>(1, horizon), Grain::fine);
  return 1 + area.size() * std::min(layers.copy_of(layers.count), graph.tuning.timing.usual_most_layers);
}

Area late_area(const RoadGraph& graph, const Rates& rates, Ticks horizon, Volume allowance,
               const Monitor& monitor) {
  const TravelTimes times(graph, rates);
  WorstArea search(graph, rates, times, allowance, {static_cast<double>(horizon), {}});
  search.consider_with_pieces(
      unfinished_by(graph, rates, times, horizon, allowance, Grain::rough, monitor).area);
  return search.worst.area;
}

// Everyone else can wait until these have gone, so they have the roads to themselves.
PerVertex<Volume> cut_off_volumes(const RoadGraph& graph, const Rates& rates, const Monitor& monitor) {
  const TravelTimes in_the_end(graph, graph.rates_in_the_end(rates));
  std::vector<Vertex> threatened;
  for (const Vertex source : graph.sources) {
    if (in_the_end.to_exit[source] == kNever) threatened.push_back(source);
  }
  if (threatened.empty()) return {};
  const RoadGraph alone = graph.only(threatened);
  const TravelTimes times(alone, rates);
  const Area area = whole_area(alone, times);
  // Time enough for the last across to get out, by whatever roads are still open.
  Ticks onward = times.farthest_source;
  for (const Ticks time : in_the_end.to_exit) onward = std::max(onward, time == kNever ? 0 : time);
  const Ticks horizon = graph.last_change * 5 / 4 + 3 * onward + 1;
  const Layers layers = layers_for(alone, times, area, horizon, Grain::fine);
  return LayeredFlow(alone, rates, times, area, horizon, layers, monitor).left_at_home();
}

}  // namespace contraflow::solver
