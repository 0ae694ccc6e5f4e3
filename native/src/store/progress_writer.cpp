#include <cpl_time.h>
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "store/driving_writer.hpp"

namespace contraflow::io {
namespace {

using schema::kCurve;
using schema::kTraffic;

constexpr int kTrafficSlices = 24;
constexpr int kCurvePoints = 120;

/// Traffic below this share of a road's capacity is left out of the animation, which it would only slow.
constexpr double kLeastLoad = 0.05;

/// GIS programs animate dates only, so the order to leave is put at midnight of an arbitrary day.
std::string date_of(double minute) {
  constexpr GIntBig kYear2000 = 946684800;
  std::tm time{};
  CPLUnixTimeToYMDHMS(kYear2000 + std::llround(60 * std::min(minute, 1e9)), &time);
  return fmt::format("{}-{:02}-{:02}T{:02}:{:02}:{:02}.000Z", time.tm_year + 1900, time.tm_mon + 1,
                     time.tm_mday, time.tm_hour, time.tm_min, time.tm_sec);
}

/// None where the simulation's is shown instead.
std::vector<TrafficSpell> scheduled_traffic(const Network& network, const Outcome& outcome) {
  if (outcome.driving || !outcome.schedule) return {};
  return traffic_of(network, *outcome.schedule,
                    round_slice(last_arrival_min(*outcome.schedule), kTrafficSlices));
}

void write_traffic(LayerWriter out, const NetworkWriter& layers, const Result& result) {
  const Network& network = result.scenario.network;
  // The spells begin and end at few different times.
  std::map<double, std::string> dates;
  const auto date_at = [&](double minute) -> const std::string& {
    const auto [found, is_new] = dates.try_emplace(minute);
    if (is_new) found->second = date_of(minute);
    return found->second;
  };
  const std::vector<TrafficSpell> scheduled = scheduled_traffic(network, result.after);
  for (const TrafficSpell& spell :
       result.after.driving ? result.after.driving->directed->traffic : scheduled) {
    const Ways ways = ways_under(network.roads[spell.leg.road], result.plan.reversals[spell.leg.road],
                                 result.scenario.reversed_capacity);
    const double load = spell.vehicles / ((spell.leg.forward ? ways.ab : ways.ba).capacity_vph *
                                          (spell.end_min - spell.start_min) / 60);
    if (load < kLeastLoad && spell.queued < 1) continue;
    out[kTraffic.road_id] = NetworkWriter::road_cell(spell.leg.road);
    out[kTraffic.start_min] = spell.start_min;
    out[kTraffic.end_min] = spell.end_min;
    out[kTraffic.vehicles] = spell.vehicles;
    out[kTraffic.load] = std::min(1.0, load);
    out[kTraffic.start_time] = date_at(spell.start_min);
    out[kTraffic.end_time] = date_at(spell.end_min);
    out[kTraffic.queued] = spell.queued;
    out.add(layers.line_along(spell.leg));
  }
}

/// Tells how many of a run's vehicles are out, by minutes that only rise.
class Arrivals {
 public:
  explicit Arrivals(const Simulation* run) : run_(run) {}

  Cell by(double minute) {
    if (run_ == nullptr) return {};
    for (; next_ < run_->trips.size() && run_->trips[next_].end_min <= minute; ++next_)
      out_ += run_->trips[next_].exit ? run_->trips[next_].vehicles : 0;
    return out_;
  }

  double last_min() const { return run_ != nullptr ? run_->min_100 : 0; }

 private:
  const Simulation* run_;
  std::size_t next_ = 0;
  double out_ = 0;
};

void write_curve(LayerWriter out, const Result& result) {
  double last = 0;
  std::vector<Arrivals> runs;
  for (const Outcome* outcome : {&result.before, &result.after}) {
    const Driving* const driving = outcome->driving ? &*outcome->driving : nullptr;
    last = std::max({last, outcome->minutes, outcome->schedule ? last_arrival_min(*outcome->schedule) : 0});
    for (const auto run : {&Driving::own, &Driving::directed})
      last =
          std::max(last, runs.emplace_back(driving != nullptr ? (driving->*run).get() : nullptr).last_min());
  }
  const double slice = round_slice(last, kCurvePoints);
  for (int i = 0; (i - 1) * slice < last; ++i) {
    out[kCurve.minute] = i * slice;
    out[kCurve.baseline] = result.before.vehicles_out(i * slice);
    out[kCurve.plan] = result.after.vehicles_out(i * slice);
    auto run = runs.begin();
    for (const schema::Column& column : {kCurve.base_own, kCurve.base_dir, kCurve.plan_own, kCurve.plan_dir})
      out[column] = (run++)->by(i * slice);
    out.add();
  }
}

}  // namespace

void write_progress(GeoPackage& file, const NetworkWriter& layers, const Result& result) {
  write_traffic(layers.begin(file, kTraffic), layers, result);
  write_curve(layers.begin(file, kCurve), result);
}

}  // namespace contraflow::io
