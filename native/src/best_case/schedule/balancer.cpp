// The flow over time as a linear programme over paths and slots, solved as traffic assignments are: each
// source in turn steps toward its cheapest choices under the tolls, and searches under the tolls offer it new
// paths. While the overloads will not go, the horizon grows. Invariant: every source's vehicles are all on
// its paths, and arrive by the horizon.
#include "best_case/schedule/balancer.hpp"

#include <cassert>

#include "base/random.hpp"
#include "best_case/graph/topology.hpp"
#include "best_case/graph/units.hpp"

namespace contraflow::solver {
namespace {

class Balancer {
 public:
  Balancer(const RoadGraph& graph, const Rates& rates, const TravelTimes& times, Ticks slot_length,
           Slot slots)
      : graph_(graph),
        rates_(rates),
        times_(times),
        tolls_(graph, rates, times, slot_length, slots),
        search_(graph.vertex_count()),
        ahead_(graph.vertex_count()) {}

  void start_from(Streams<Stream> streams) {
    catchments_ = std::move(streams.catchments);
    for (const Catchment& catchment : catchments_) sources_.emplace_back(catchment);
    for (Stream& stream : streams.all) {
      if (tolls_.slots_for(stream.trip) >= tolls_.horizon()) {
        Stream quickest = stream_along(graph_, times_.way_out, catchments_, stream.source);
        quickest.volume = stream.volume;
        quickest.due = stream.due;
        stream = std::move(quickest);
      }
      Choices& choices = sources_[stream.source];
      choices.add(std::move(stream), tolls_);
    }
    load_gates(0);
  }

  void run(const Monitor& monitor) {
    // Booking takes about as long over an overload as its share of the horizon, so half a slot's worth is not
    // worth a slot more. Nor is a greater one that several more slots have not cured.
    double tolerable = 0.5 / tolls_.horizon();
    for (int spell = 0; spell < tuning_.most_spells; ++spell) {
      const double overload =
          improve_until(tolerable, spell == 0, monitor.part("", 1 - 2.0 / (2 + spell), 1));
      if (overload <= tolerable) break;
      // A large overload is mostly that of new paths, which more time would not cure.
      tolls_.extend(1 + static_cast<Slot>(std::min(overload, 0.2) * tolls_.horizon() / 16));
      offer_freely();
      tolerable += 0.25 / tolls_.horizon();
    }
    for (int pass = 0; pass < tuning_.settling_passes; ++pass) {
      monitor.check();
      improve_all(tuning_.trickle);
    }
  }

  Streams<TimedStream> finish() && {
    std::vector<TimedStream> streams;
    for (Choices& choices : sources_) {
      double total = 0;
      for (const Choices::Choice& way : choices.ways) total += way.total;
      for (Choices::Choice& way : choices.ways) {
        assert(way.begin + static_cast<Slot>(way.vehicles.size()) <= tolls_.horizon());
        way.volume = total > 0 ? choices.source.volume * way.total / total : 0;
        streams.push_back(std::move(static_cast<TimedStream&>(way)));
      }
      choices.ways = {};
    }
    return {std::move(catchments_), std::move(streams)};
  }

 private:
  void offer_freely() {
    least_saving_ = tuning_.least_saving;
    offers_ = tuning_.offers;
  }

  /// Where routes pass many full roads in a row, their tolls add up until any detour seems worth it. The
  /// overloads that such detours make take many spells to clear, so the horizon grows before any is offered.
  void relieve(double overload) {
    double price = 0;
    for (const Choices& choices : sources_) price += choices.price / static_cast<double>(sources_.size());
    const double share = std::min(
        {tuning_.relief_per_overload * overload, tuning_.relief_per_price * price, tuning_.most_relief});
    const auto slots = static_cast<Slot>(share * tolls_.horizon());
    if (slots == 0) return;
    tolls_.extend(slots);
    offer_freely();
  }

  /// Returns the overload that is left.
  double improve_until(double tolerable, bool is_first, const Monitor& monitor) {
    const std::size_t work_before = tolls_.work();
    // An even start that fits is as early as can be only in a plain graph.
    const int fewest = graph_.is_plain() ? 1 : tuning_.fewest_passes;
    double least = kForever;
    for (int pass = 1, last_gain = 0;; ++pass) {
      monitor.check();
      const double overload = improve_all(1e-6F);
      if (overload < tuning_.gaining_share * least) {
        least = overload;
        last_gain = pass;
      }
      const double most_work =
          overload < tuning_.slight_overload ? tuning_.work_per_slight_spell : tuning_.work_per_spell;
      const bool spent =
          pass == tuning_.most_passes ||
          (pass >= tuning_.fewest_passes && static_cast<double>(tolls_.work() - work_before) > most_work);
      if ((overload <= tolerable && pass >= fewest) || spent || pass - last_gain == tuning_.patience)
        return overload;
      if (is_first && pass == 1) relieve(overload);
      offer_paths();
      offer_paths();
    }
  }

  double improve_all(float least) {
    watch_busy_arcs();
    for (Choices& choices : sources_) choices.improve(tolls_, least, scratch_);
    return tolls_.remember();
  }

  /// An arc needs no toll while it could take the peaks of all its streams at once.
  void watch_busy_arcs() {
    PerArc<float> peaks(graph_.arc_count());
    for (const Choices& choices : sources_) {
      for (const Choices::Choice& way : choices.ways) {
        for (const Passage& passage : way.passages) peaks[passage.arc] += passage.share * way.peak;
      }
    }
    const std::uint32_t first_row = tolls_.rows();
    for (const Arc arc : graph_.arcs()) {
      if (peaks[arc] > tolls_.capacity(arc)) tolls_.watch(arc);
    }
    load_gates(first_row);
  }

  void load_gates(std::uint32_t first_row) {
    if (tolls_.rows() == first_row) return;
    for (Choices& choices : sources_) {
      for (Choices::Choice& way : choices.ways) {
        const std::vector<Tolls::Gate> gates = tolls_.gates_on(way, first_row);
        way.vehicles.resize(tolls_.horizon() - way.begin);
        tolls_.load(gates, way.begin, way.vehicles.data());
        if (first_row == 0) way.gates.clear();
        way.gates.insert(way.gates.end(), gates.begin(), gates.end());
      }
    }
  }

  /// The cheapest ways to arrive in one slot, backward from the exits. `haste` multiplies the cost of
  /// detours.
  void search_ways(Slot arrival, float haste) {
    search_.clear();
    for (const Vertex exit : graph_.exits)
      search_.offer(exit, static_cast<std::int64_t>(kUnitsPerCost * tolls_.toll_at(exit)));
    for (Vertex v; search_.next(v);) {
      const Arc out = search_.via(v);
      ahead_[v] = out == kNoArc ? 0 : ahead_[graph_.head[out]] + graph_.time[out];
      for (const Arc arc : graph_.arcs_from(v)) {
        const Arc in = graph_.partner[arc];
        const Vertex w = graph_.head[arc];
        const Ticks trip = ahead_[v] + graph_.time[in];
        if (rates_[in] == 0 || search_.distance(w) <= search_.distance(v) || tolls_.slots_for(trip) > arrival)
          continue;
        const float cost = tolls_.toll(in, arrival, trip) +
                           haste * tolls_.detour_cost(w, graph_.time[in] + times_.to_exit[v]);
        search_.offer(w, search_.distance(v) + 1 + static_cast<std::int64_t>(kUnitsPerCost * cost), in);
      }
    }
  }

  // Late slots are the contested ones. Hasty searches find the short ways that far sources have time for.
  void offer_paths() {
    const double early = random_.unit();
    const Slot arrival = tolls_.horizon() - 1 - static_cast<Slot>(early * early * tolls_.horizon());
    const float haste = random_.below(tuning_.searches_per_hasty_one) == 0 ? tuning_.haste : 1;
    search_ways(arrival, haste);
    const double chance = offers_ * kVolumePerVehicle / static_cast<double>(graph_.total_supply);
    for (CatchmentId id; id < sources_.size(); ++id) {
      Choices& choices = sources_[id];
      const Vertex source = choices.source.root();
      if (random_.unit() > chance * choices.vehicles || choices.ways.size() >= tuning_.most_ways) continue;
      const double cost = static_cast<double>(search_.distance(source)) / kUnitsPerCost -
                          (haste - 1) * tolls_.detour_cost(source, ahead_[source]);
      if (cost > tuning_.offered_share * choices.price - least_saving_) continue;
      Stream stream = stream_along(graph_, search_.vias(), catchments_, id);
      if (tolls_.slots_for(stream.trip) < tolls_.horizon()) choices.add(std::move(stream), tolls_);
    }
  }

  static constexpr double kUnitsPerCost = 1e8;

  const RoadGraph& graph_;
  const BalancingTuning& tuning_ = graph_.tuning.balancing;
  const Rates& rates_;
  const TravelTimes& times_;
  Tolls tolls_;
  Catchments catchments_;
  IdVector<CatchmentId, Choices> sources_;
  WaterFilling scratch_;
  PathSearch<std::int64_t> search_;
  PerVertex<Ticks> ahead_;  ///< The time to the exit along the way that the search found.
  Random random_{1};
  double offers_ = tuning_.offers_at_first;
  double least_saving_ = tuning_.least_saving_at_first;
};

}  // namespace

Streams<TimedStream> balance(const RoadGraph& graph, const Rates& rates, const TravelTimes& times,
                             Streams<Stream> streams, Ticks slot_length, Slot slots, const Monitor& monitor) {
  Balancer balancer(graph, rates, times, slot_length, slots);
  balancer.start_from(std::move(streams));
  balancer.run(monitor);
  return std::move(balancer).finish();
}

}  // namespace contraflow::solver
