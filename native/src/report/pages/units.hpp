// Times and lengths as the pages print them.
#pragma once

#include <string>
#include <utility>

#include "contraflow/remark.hpp"
#include "import/gis/geometry.hpp"

namespace contraflow::report {

/// The second unit is for short distances.
enum class Units { km, miles_and_feet, miles_and_yards };

/// The units of the road signs at this longitude and latitude.
Units units_at(io::Point degrees);

/// Such as "350 m", "2.8 km", "900 ft" or "1.7 miles".
std::string length_text(double metres, Units units = Units::km);

/// A scale bar of a round length, and at least that long: its metres and its label.
std::pair<double, std::string> round_length(double least_m, Units units);

/// Such as "48 min" or "3 h 09 min". Times are rounded up, since too short a time is the dangerous error.
std::string duration_text(double minutes);

/// A remark for a reader of the page, with its lengths in these units.
std::string printed(const Message& message, Units units = Units::km);

}  // namespace contraflow::report
