#include <cpl_time.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "store/layer_writers.hpp"

namespace contraflow::io {
namespace {

using schema::kCurve;
using schema::kQueues;
using schema::kTraffic;

constexpr int kTrafficSlices = 24;
constexpr int kCurvePoints = 120;

/// Traffic below this share of a road's capacity is left out of the animation, which it would only slow.
constexpr double kLeastLoad = 0.05;

/// A queue that is over sooner is not listed, unless the hazard finds it.
constexpr double kLeastQueueMin = 5;

/// GIS programs animate dates only, so the order to leave is put at midnight of an arbitrary day.
std::string date_of(double minute) {
  constexpr GIntBig kYear2000 = 946684800;
  std::tm time{};
  CPLUnixTimeToYMDHMS(kYear2000 + std::llround(60 * std::min(minute, 1e9)), &time);
  return fmt::format("{}-{:02}-{:02}T{:02}:{:02}:{:02}.000Z", time.tm_year + 1900, time.tm_mon + 1,
                     time.tm_mday, time.tm_hour, time.tm_min, time.tm_sec);
}

/// Empty if there is a simulation, whose traffic is shown instead.
std::vector<TrafficSpell> scheduled_traffic(const Network& network, const Outcome& outcome) {
  if (outcome.driving || !outcome.schedule) return {};
  return traffic_of(network, *outcome.schedule,
                    round_slice(last_arrival_min(*outcome.schedule), kTrafficSlices));
}

/// Counts the vehicles of a run that are out by each minute. Ask for the minutes in rising order.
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

void add_queues(LayerWriter& out, const NetworkWriter& layers, const Scenario& scenario, const char* stage,
                const Simulation& run) {
  for (LegId id; id < run.legs.size(); ++id) {
    const LegRecord& record = run.legs[id];
    if (record.queue_until_min - record.queue_from_min < kLeastQueueMin && record.queued_at_hazard == 0)
      continue;
    const Leg leg = leg_of(id);
    const Road& road = scenario.network.roads[leg.road];
    out[kQueues.stage] = std::string(stage);
    out[kQueues.road_id] = NetworkWriter::road_cell(leg.road);
    out[kQueues.name] = road.name;
    out[kQueues.start_min] = record.queue_from_min;
    out[kQueues.end_min] = record.queue_until_min;
    out[kQueues.vehicles] = record.most_queued;
    out[kQueues.delay_h] = record.delay_min / 60;
    out[kQueues.hazard_min] = minute_cell(road.hazard_min);
    out[kQueues.at_hazard] = scenario.has_hazard ? Cell(record.queued_at_hazard) : Cell();
    out.add(layers.line_along(leg));
  }
}

}  // namespace

void write_queues(GeoPackage& file, const NetworkWriter& layers, const Result& result) {
  LayerWriter out(file, kQueues);
  if (!result.after.driving) return;
  add_queues(out, layers, result.scenario, "before", *result.before.driving->own);
  add_queues(out, layers, result.scenario, "after", *result.after.driving->directed);
}

void write_traffic(GeoPackage& file, const NetworkWriter& layers, const Result& result) {
  LayerWriter out(file, kTraffic);
  const Network& network = result.scenario.network;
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
    out[kTraffic.start_time] = date_of(spell.start_min);
    out[kTraffic.end_time] = date_of(spell.end_min);
    out[kTraffic.queued] = spell.queued;
    out.add(layers.line_along(spell.leg));
  }
}

void write_curve(GeoPackage& file, const Result& result) {
  LayerWriter out(file, kCurve);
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

}  // namespace contraflow::io
