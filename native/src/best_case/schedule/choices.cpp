// A projected Newton step. Each way and slot has a cost that rises with its vehicles; the source finds the
// one price at which the amounts that would cost that much add up to its own.
#include "best_case/schedule/balancer.hpp"

namespace contraflow::solver {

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

}  // namespace contraflow::solver
