#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "base/text.hpp"
#include "model/options.hpp"
#include "prepare/places/place_names.hpp"
#include "prepare/places/plan_words.hpp"
#include "store/layer_writers.hpp"

namespace contraflow::io {
namespace {

using schema::kBarriers;
using schema::kSigns;

/// A barrier is drawn this far up its approach, so that those of one junction can be told apart.
constexpr double kSetBackM = 12;

Point short_of_the_end(Leg leg, const NetworkWriter& layers, const Network& network) {
  const Polyline& shape = layers.shapes[leg.road];
  const double share = kSetBackM / std::max(3 * kSetBackM, network.roads[leg.road].length_m);
  return point_along(shape, (leg.forward ? 1 - share : share) * length_of(shape));
}

Point position_of(const RoadBlock& barrier, const NetworkWriter& layers, const Network& network) {
  return barrier.from == barrier.closes ? layers.positions[barrier.node]
                                        : short_of_the_end(barrier.from, layers, network);
}

std::string reasons_of(const ControlPoint& point) {
  std::vector<const char*> reasons;
  if (point.corridor_starts) reasons.push_back("corridor starts");
  if (point.corridor_ends) reasons.push_back("corridor ends");
  if (point.corridor_forks) reasons.push_back("corridor forks");
  if (point.directs && !point.merge && !point.crossing) reasons.push_back("signal or sign");
  if (point.directs && point.merge) reasons.push_back("merge");
  if (point.directs && point.crossing) reasons.push_back("crossing");
  return fmt::format("{}", fmt::join(reasons, ", "));
}

class ControlPointWriter {
 public:
  ControlPointWriter(GeoPackage& file, const NetworkWriter& layers, const RoadMap& map)
      : file_(file), layers_(layers), map_(map), names_(map.scenario.network) {}

  void write(const schema::ControlPoints& layer, const Staffing& staffing, double until_min) {
    LayerWriter out(file_, layer);
    std::size_t rank = 0;
    for (const ControlPoint& point : staffing.points) {
      double first = Closure::kForGood;
      double last = 0;
      std::string streams = point.arriving >= 0.5 ? "Reaching their exit: " + grouped(point.arriving) : "";
      for (const Turn& turn : point.turns) {
        first = std::min(first, turn.first_min);
        last = std::max(last, turn.last_min);
      }
      for (const auto& [words, vehicles] : streams_out_of(point)) {
        if (vehicles >= 0.5)
          streams += fmt::format("{}{}: {}", streams.empty() ? "" : "\n", words, grouped(vehicles));
      }
      // A corridor's end or fork must be held for as long as the road is reversed, whatever passes it.
      if (point.corridor_starts || point.corridor_ends || point.corridor_forks || point.turns.empty()) {
        first = 0;
        last = until_min;
      } else {
        first = std::min(last, std::max(first, simulated_setup_min(map_.scenario)));
      }
      out[layer.rank] = whole(++rank);
      out[layer.node_id] = layers_.node_cell(point.node);
      out[layer.place] = names_.of_junction(point.node);
      out[layer.reason] = reasons_of(point);
      out[layer.streams] = streams;
      out[layer.vehicles] = point.vehicles;
      out[layer.held_up] = point.held_up;
      out[layer.start_min] = first;
      out[layer.end_min] = last;
      out[layer.directs] = flag(point.directs);
      out[layer.keep] = flag(point.directs && map_.nodes()[point.node].kept_officer);
      out.add(layers_.positions[point.node]);
    }
  }

 private:
  /// The heaviest first. A post may span several nodes, so a vehicle counts at the turn by which it leaves.
  std::vector<std::pair<std::string, double>> streams_out_of(const ControlPoint& point) const {
    std::map<std::string, double> vehicles;
    for (const Turn& turn : point.turns) {
      if (std::count(point.nodes.begin(), point.nodes.end(), end_of(map_.scenario.network, turn.out)) == 0)
        vehicles[words_for(turn)] += turn.vehicles;
    }
    std::vector<std::pair<std::string, double>> streams(vehicles.begin(), vehicles.end());
    std::stable_sort(streams.begin(), streams.end(),
                     [](const auto& a, const auto& b) { return a.second > b.second; });
    return streams;
  }

  /// Such as "Mill Lane (N) to Coast Road (E)". The letters tell on which side of the junction.
  std::string words_for(const Turn& turn) const {
    const auto side = [&](Leg outward) {
      constexpr std::array kSides{"E", "NE", "N", "NW", "W", "SW", "S", "SE"};
      return kSides.at(compass_point_of(bearing_of(map_.scenario.network, outward)));
    };
    return fmt::format("{} ({}) to {} ({}{})", names_.of_approach(turn.in), side(turn.in.back()),
                       names_.of_way_on(turn.out), side(turn.out),
                       is_turned_round(map_.scenario.network, turn.out) ? ", reversed" : "");
  }

  GeoPackage& file_;
  const NetworkWriter& layers_;
  const RoadMap& map_;
  PlaceNames names_;
};

}  // namespace

void write_barriers(GeoPackage& file, const NetworkWriter& layers, const Result& result) {
  const Network& network = result.scenario.network;
  const std::vector<BarrierWords> words = words_for(result.barriers, network, result.plan.reversals);
  LayerWriter out(file, kBarriers);
  for (std::size_t i = 0; i < words.size(); ++i) {
    const RoadBlock& barrier = result.barriers[i];
    out[kBarriers.corridor] = whole(barrier.corridor + 1);
    out[kBarriers.node_id] = layers.node_cell(barrier.node);
    out[kBarriers.from_road] = barrier.from == barrier.closes ? Cell() : Cell(number_of(barrier.from));
    out[kBarriers.kind] = std::string(barrier.oncoming ? "oncoming" : "side");
    out[kBarriers.place] = words[i].place;
    out[kBarriers.diversion] = words[i].diversion;
    out[kBarriers.in_advance] = flag(barrier.in_advance);
    out[kBarriers.closes] = number_of(barrier.closes);
    out[kBarriers.to_road] = barrier.diversion ? Cell(number_of(*barrier.diversion)) : Cell();
    out[kBarriers.keep] = flag(false);
    out.add(position_of(barrier, layers, network));
  }
  const PlaceNames names(network);
  for (const auto& [closes, instead] : result.diversions) {
    const Road& road = network.roads[closes.road];
    out[kBarriers.corridor] = Cell();
    out[kBarriers.node_id] = layers.node_cell(start_of(network, closes));
    out[kBarriers.from_road] = Cell();
    out[kBarriers.kind] = std::string(name_of(MeasureKind::divert));
    out[kBarriers.place] = capitalised(place_of_barrier(closes, network, names));
    out[kBarriers.diversion] = instead ? "Send traffic on by " + heading_along(*instead, network, names)
                                       : "No way on: turn traffic back";
    out[kBarriers.in_advance] = flag(false);
    out[kBarriers.closes] = number_of(closes);
    out[kBarriers.to_road] = instead ? Cell(number_of(*instead)) : Cell();
    out[kBarriers.keep] = flag((closes.forward ? road.ab : road.ba).kept_barrier);
    out.add(short_of_the_end(closes.back(), layers, network));
  }
}

void write_measures(GeoPackage& file, const NetworkWriter& layers, const Result& result,
                    const std::vector<NamedMeasure>& named) {
  using schema::kMeasures;
  const Network& network = result.scenario.network;
  LayerWriter out(file, kMeasures);
  for (std::size_t i = 0; i < named.size(); ++i) {
    const RankedMeasure& measure = result.measures[i];
    const bool reverses = measure.kind == MeasureKind::reverse;
    const bool diverts = measure.kind == MeasureKind::divert;
    const NodeId node = reverses  ? result.corridors[measure.corridor].start
                        : diverts ? start_of(network, measure.legs.front())
                                  : measure.officers.front();
    out[kMeasures.rank] = whole(i + 1);
    out[kMeasures.kind] = std::string(name_of(measure.kind));
    out[kMeasures.place] = named[i].place;
    out[kMeasures.officers] = whole(named[i].officers);
    out[kMeasures.barriers] = whole(named[i].barriers);
    out[kMeasures.min_90] = or_null(named[i].min_90);
    out[kMeasures.saves_min] = or_null(named[i].saves_min);
    out[kMeasures.saves_nev] = or_null(named[i].saves_never_min);
    out[kMeasures.caught] = or_null(named[i].caught);
    out[kMeasures.corridor] = reverses ? whole(named[i].corridor) : Cell();
    out[kMeasures.node_id] = layers.node_cell(node);
    out[kMeasures.closes] = diverts ? Cell(number_of(measure.legs.front())) : Cell();
    out.add(layers.positions[node]);
  }
}

void write_control_points(GeoPackage& file, const NetworkWriter& layers, const RoadMap& map,
                          const Result& result, double until_min) {
  ControlPointWriter writer(file, layers, map);
  writer.write(schema::kControlPoints, result.after.staffing, until_min);
  writer.write(schema::kBaselineControlPoints, result.before.staffing, until_min);
}

void write_signs(GeoPackage& file, const NetworkWriter& layers, const Result& result) {
  LayerWriter out(file, kSigns);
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

}  // namespace contraflow::io
