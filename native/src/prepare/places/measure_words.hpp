#pragma once

#include <string>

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

}  // namespace contraflow::io
