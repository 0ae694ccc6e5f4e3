#include "report/pages/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/gis/regions.hpp"
#include "report/answer.hpp"
#include "store/styles/legend.hpp"

namespace contraflow::report {
namespace {

constexpr double kMileM = 1000 * kKmPerMile;
constexpr double kFootM = 0.3048;

/// From this share of a mile on, a length is given in miles.
constexpr double kLeastMiles = 0.2;

std::pair<double, const char*> short_unit(Units units) {
  return units == Units::miles_and_feet ? std::pair(kFootM, "ft") : std::pair(3 * kFootM, "yd");
}

}  // namespace

Units units_at(io::Point degrees) {
  if (io::lies_in(io::Region::united_states, degrees)) return Units::miles_and_feet;
  return io::lies_in(io::Region::united_kingdom, degrees) ? Units::miles_and_yards : Units::km;
}

std::string length_text(double metres, Units units) {
  const auto rounded = [](double number) {
    return grouped(number < 50 ? number : 10 * std::round(number / 10));
  };
  if (units == Units::km)
    return metres < 950 ? rounded(metres) + "\u00a0m" : fmt::format("{:.1f}\u00a0km", metres / 1000);
  if (metres >= kLeastMiles * kMileM) return fmt::format("{:.1f}\u00a0miles", metres / kMileM);
  return fmt::format("{}\u00a0{}", rounded(metres / short_unit(units).first), short_unit(units).second);
}

std::pair<double, std::string> round_length(double least_m, Units units) {
  const bool is_long = least_m > (units == Units::km ? 500 : kLeastMiles * kMileM);
  const auto [metres, name] = units == Units::km ? is_long ? std::pair(1000.0, "km") : std::pair(1.0, "m")
                              : is_long ? std::pair(kMileM, "mi")
                                                 : short_unit(units);
  const double count = io::round_step(least_m / metres);
  return {count * metres, fmt::format("{:g} {}", count, name)};
}

std::string duration_text(double minutes) {
  const double whole = whole_minutes(minutes);
  if (minutes < 10) return fmt::format("{:.1f}\u00a0min", minutes);
  if (whole < 60) return fmt::format("{:.0f}\u00a0min", whole);
  return fmt::format("{:.0f}\u00a0h\u00a0{:02.0f}\u00a0min", std::floor(whole / 60), std::fmod(whole, 60));
}

std::string printed(const Message& message, Units units) {
  return for_paper(message, [&](double metres) { return length_text(metres, units); });
}

}  // namespace contraflow::report
