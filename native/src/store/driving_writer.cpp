#include "store/driving_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "prepare/places/measure_words.hpp"

namespace contraflow::io {
namespace {

using schema::kQueues;
using schema::kSigns;

/// A queue that is over sooner is not listed, unless the hazard finds it.
constexpr double kLeastQueueMin = 5;

void write_signs(LayerWriter out, const NetworkWriter& layers, const Result& result) {
  if (!result.after.driving) return;
  const Network& network = result.scenario.network;
  const PlaceNames names(network);
  std::size_t number = 0;
  const auto add = [&](NodeId node, std::optional<Leg> from, std::optional<Leg> to,
                       const std::string& message) {
    const std::optional<Leg> driven = to ? to : from;
    out[kSigns.sign] = whole(++number);
    out[kSigns.node_id] = layers.node_cell(node);
    out[kSigns.from_road] = from ? Cell(number_of(*from)) : Cell();
    out[kSigns.to_road] = to ? Cell(number_of(*to)) : Cell();
    out[kSigns.place] = capitalised(names.of_junction(node));
    out[kSigns.message] = capitalised(message);
    out[kSigns.vehicles] = driven ? result.after.driving->directed->legs[id_of(*driven)].vehicles : 0.0;
    out.add(layers.positions[node]);
  };
  IdVector<NodeId, Arms> arms = arms_under(network, result.plan.reversals);
  auto diversion = result.diversions.begin();
  for (const RankedMeasure& measure : result.measures) {
    if (measure.kind == MeasureKind::divert) {
      const auto [closes, instead] = *diversion++;
      add(start_of(network, closes), {}, instead,
          fmt::format("{} is closed.{}", heading_along(closes, network, names),
                      instead ? " Take " + heading_along(*instead, network, names) + "." : ""));
      continue;
    }
    for (const Leg leg : measure.legs) {
      // An end gets one sign, however many reversed roads it has.
      const auto is_new_end = [&](NodeId node) {
        return arms[node].is_end() && std::exchange(arms[node], {}).is_end();
      };
      if (is_new_end(start_of(network, leg)))
        add(start_of(network, leg), {}, leg,
            heading_along(leg, network, names) + ": the reversed lanes are open. Use them.");
      if (is_new_end(end_of(network, leg)))
        add(end_of(network, leg), leg, {},
            names.of_approach(leg) + ": the reversed lanes end. Oncoming traffic ahead.");
    }
  }
}

void write_queues(LayerWriter& out, const NetworkWriter& layers, const Scenario& scenario, const char* stage,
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

void write_driving(GeoPackage& file, const NetworkWriter& layers, const Result& result) {
  write_signs(layers.begin(file, kSigns), layers, result);
  LayerWriter out = layers.begin(file, kQueues);
  if (!result.after.driving) return;
  write_queues(out, layers, result.scenario, "before", *result.before.driving->own);
  write_queues(out, layers, result.scenario, "after", *result.after.driving->directed);
}

}  // namespace contraflow::io
