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

// A projected Newton step. Each way and slot has a cost that rises with its vehicles; the source finds the
// one price at which the amounts that would cost that much add up to its own.

void Choices::add(Stream stream, Tolls& tolls) {
  const auto added = static_cast<float>(stream.volume / kVolumePerVehicle);
  const Slot end = tolls.slots_for(ticks_up(stream.due));
  auto way = std::find_if(ways.begin(), ways.end(), [&](const Choice& known) {
    return known.trip == stream.trip && known.arcs == stream.arcs;
  });
  if (way == ways.end()) {
    way = ways.emplace(way);
    static_cast<Stream&>(*way) = std::move(stream);
    way->exit = tolls.graph().head[way->arcs.back()];
    way->begin = tolls.slots_for(way->trip);
    way->vehicles.resize(tolls.horizon() - way->begin);
    way->gates = tolls.gates_on(*way);
    way->detour_cost = tolls.detour_cost(source.root(), way->trip_from_root());
    for (const Arc arc : way->arcs) way->least_slope = std::max(way->least_slope, 1 / tolls.capacity(arc));
  }
  if (added == 0) return;
  // At the even rate of its district, as far as its vehicles are ready.
  const float rate =
      added / static_cast<float>(std::clamp(end - way->begin, 1, tolls.horizon() - way->begin));
  float sent = 0;
  for (Slot i = 0; way->begin + i < tolls.horizon() && sent < (1 - 1e-5F) * added; ++i) {
    const float amount = std::clamp(tolls.ready_after(source, i + 1) * added - sent, 0.0F, rate);
    way->vehicles[i] += amount;
    sent += amount;
    due = std::max(due, way->begin + i + 1);
  }
  tolls.fill(way->exit, sent);
  way->peak += rate;
  way->total += sent;
  vehicles += added;
}

void Choices::drop_ways_under(float least, Tolls& tolls) {
  if (ways.size() == 1) return;
  const auto fewer = [](const Choice& a, const Choice& b) { return a.total < b.total; };
  least = std::min(least, std::max_element(ways.begin(), ways.end(), fewer)->total);
  for (Choice& way : ways) {
    if (way.total >= least || way.total == 0) continue;
    tolls.fill(way.exit, -way.total);
    for (float& amount : way.vehicles) amount = -amount;
    tolls.load(way.gates, way.begin, way.vehicles.data());
  }
  const auto dropped = [least](const Choice& way) { return way.total < least; };
  ways.erase(std::remove_if(ways.begin(), ways.end(), dropped), ways.end());
}

void Choices::price_way(const Choice& way, const Tolls& tolls, float* costs, float* slopes) const {
  const BalancingTuning& tuning = tolls.graph().tuning.balancing;
  const std::size_t count = way.vehicles.size();
  const auto slots = static_cast<float>(tolls.horizon());
  const float when_late = tuning.lateness / static_cast<float>(due + 1);
  const float per_slot = tolls.graph().is_plain() ? 0 : tuning.delay / slots;
  const float fixed = way.detour_cost + tolls.toll_at(way.exit) + per_slot * static_cast<float>(way.begin);
  for (Slot i = 0; i < static_cast<Slot>(count); ++i)
    costs[i] = fixed + per_slot * static_cast<float>(i) +
               when_late * static_cast<float>(std::max(0, way.begin + i - due));
  std::fill_n(slopes, count,
              way.least_slope + slots * (tuning.inertia / vehicles + tolls.slope_at(way.exit)));
  tolls.charge(way.gates, way.begin, costs, slopes);
  const float caution = tuning.caution;
  for (std::size_t i = 0; i < count; ++i) slopes[i] *= caution;

  // Only between slots that are in use, or every source would creep on to the horizon.
  const float* const now = way.vehicles.data();
  const float smoothing = tuning.smoothing;
  const auto evening = [&](std::size_t i) {
    const float step = smoothing * (now[i - 1] - now[i]);
    return std::min(now[i - 1], now[i]) > 0 ? step : 0;
  };
  for (std::size_t i = 1; i < count; ++i) costs[i] -= slopes[i] * evening(i);
  for (std::size_t i = 1; i < count; ++i) costs[i - 1] += slopes[i - 1] * evening(i);
}

void Choices::improve(Tolls& tolls, float least, WaterFilling& filling) {
  filling.clear();
  for (std::size_t row = 0; row < ways.size(); ++row) {
    Choice& way = ways[row];
    way.vehicles.resize(tolls.horizon() - way.begin);
    filling.add_row(way.vehicles.size());
    float* const floors = filling.floors(row);
    float* const yields = filling.yields(row);
    price_way(way, tolls, floors, yields);
    for (std::size_t i = 0; i < way.vehicles.size(); ++i) {
      floors[i] -= yields[i] * way.vehicles[i];
      yields[i] = 1 / yields[i];
    }
  }
  while (tolls.graph().has_late_starters() && static_cast<Slot>(ready_.size()) < tolls.horizon())
    ready_.push_back(vehicles * tolls.ready_after(source, static_cast<Slot>(ready_.size()) + 1));

  const std::vector<float>& prices = filling.prices_for(vehicles, ready_, price);
  price = prices.back();
  for (std::size_t row = 0; row < ways.size(); ++row) {
    Choice& way = ways[row];
    float* const changes = filling.floors(row);
    const float* const yields = filling.yields(row);
    const float before = way.total;
    way.total = way.peak = 0;
    for (std::size_t i = 0; i < way.vehicles.size(); ++i) {
      const float amount = std::max(0.0F, (prices[i] - changes[i]) * yields[i]);
      changes[i] = amount - way.vehicles[i];
      way.vehicles[i] = amount;
      way.total += amount;
      way.peak = std::max(way.peak, amount);
    }
    tolls.load(way.gates, way.begin, changes);
    tolls.fill(way.exit, way.total - before);
  }
  drop_ways_under(least, tolls);
}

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
