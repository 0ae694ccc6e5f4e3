#include "prepare/places/measure_words.hpp"

#include <fmt/format.h>

namespace contraflow::io {

std::string heading_along(Leg leg, const Network& network, const PlaceNames& names) {
  return fmt::format("{} going {}", names.of_way_on(leg), compass_word(bearing_of(network, leg)));
}

std::string place_of_barrier(Leg closed, const Network& network, const PlaceNames& names) {
  return fmt::format("{}, at {}", heading_along(closed, network, names),
                     names.of_end(start_of(network, closed), {closed.road}));
}

std::string place_of(const RankedMeasure& measure, const Result& result, const PlaceNames& names) {
  if (measure.kind == MeasureKind::officer) return names.of_junction(measure.officers.front());
  if (measure.kind == MeasureKind::divert)
    return place_of_barrier(measure.legs.front(), result.scenario.network, names);
  const Corridor& corridor = result.corridors.at(measure.corridor);
  return fmt::format("{}, from {} to {}", names.of_roads(corridor.roads),
                     names.of_end(corridor.start, corridor.roads),
                     names.of_end(corridor.end, corridor.roads));
}

}  // namespace contraflow::io
