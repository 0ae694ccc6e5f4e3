#include "store/measure_writer.hpp"

#include <algorithm>

#include "model/options.hpp"
#include "prepare/places/barrier_words.hpp"
#include "prepare/places/measure_words.hpp"

namespace contraflow::io {
namespace {

using schema::kBarriers;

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

}  // namespace

void write_barriers(GeoPackage& file, const NetworkWriter& layers, const Result& result) {
  const Network& network = result.scenario.network;
  const std::vector<BarrierWords> words = words_for(result.barriers, network, result.plan.reversals);
  LayerWriter out = layers.begin(file, kBarriers);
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
  LayerWriter out = layers.begin(file, kMeasures);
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

}  // namespace contraflow::io
