// The words for a plan's measures, barriers and districts, as its tables and the report give them.
#pragma once

#include <string>
#include <vector>

#include "import/map/road_map.hpp"
#include "model/result.hpp"
#include "prepare/places/place_names.hpp"

namespace contraflow::io {

/// Such as "Coast Road, from Mill Lane to the exit", "Mill Lane going east, at Quay Street" or "Coast Road
/// and Mill Lane".
std::string place_of(const RankedMeasure& measure, const Result& result, const PlaceNames& names);

/// Such as "Mill Lane going east, at Quay Street".
std::string place_of_barrier(Leg closed, const Network& network, const PlaceNames& names);

/// Such as "Coast Road going north".
std::string heading_along(Leg leg, const Network& network, const PlaceNames& names);

/// What an officer is told of a barrier.
struct BarrierWords {
  std::string place;      ///< Such as "Coast Road from the east, at Mill Lane".
  std::string diversion;  ///< Such as "Turn left into Mill Lane".
};

/// One for each barrier, in their order. If `labels` has one for each, such as "B3", the barriers of a
/// corridor refer to each other by those and not by their places.
std::vector<BarrierWords> words_for(const std::vector<RoadBlock>& barriers, const Network& network,
                                    const Reversals& plan, const LengthText& length_text = {},
                                    const std::vector<std::string>& labels = {});

/// By the neighbourhoods that they hold, or else by their streets and their town. No two are the same.
std::vector<std::string> names_of(const std::vector<District>& districts, const RoadMap& map,
                                  const PlaceNames& names);

/// Its main ways out, such as "About 6 in 10 leave by Mill Lane north, then Coast Road east, to the exit by
/// Quay Street. About 3 in 10 leave by Hill Road west, to Upton."
std::string route_of(const District& district, const RoadMap& map, const PlaceNames& names);

/// The streets that route_of() names for one way out.
std::vector<std::string> roads_named_on(const std::vector<Leg>& way, const RoadMap& map,
                                        const PlaceNames& names);

/// Such as "A gate (Mill Lane), 40 m long".
std::string describe(const ShutLink& link, const LengthText& length_text = {});

}  // namespace contraflow::io
