#pragma once

#include <string>

#include "import/gis/geometry.hpp"

namespace contraflow::report {

/// Short distances are in metres, feet or yards with these.
enum class Units { km, miles_and_feet, miles_and_yards };

/// Those of the road signs at this longitude and latitude. The borders are rough, and right to some
/// kilometres.
Units units_at(io::Point degrees);

/// Such as "350 m", "2.8 km", "900 ft" or "1.7 miles".
std::string length_text(double metres, Units units = Units::km);

/// A scale bar of a round length, and at least that long: its metres and its label.
std::pair<double, std::string> round_length(double least_m, Units units);

/// The plan's words give lengths such as "2,350 m" and "2.8 km". This gives them in the reader's units.
std::string in_units(const std::string& text, Units units);

}  // namespace contraflow::report
