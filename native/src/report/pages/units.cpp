#include "report/pages/units.hpp"

#include <fmt/format.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/message.hpp"
#include "base/text.hpp"
#include "report/answer.hpp"
#include "store/styles/legend.hpp"

namespace contraflow::report {
namespace {

constexpr double kMileM = 1000 * kKmPerMile;
constexpr double kFootM = 0.3048;

/// From this share of a mile on, a length is given in miles.
constexpr double kLeastMiles = 0.2;

/// This takes in every state plane zone, but not Texas or the whole country, whose boxes reach far abroad.
constexpr double kMostUsSquareDegrees = 80;

/// The names of the areas of use of EPSG's projected systems whose boxes hold the point, by square degrees.
std::multimap<double, std::string> areas_at(io::Point degrees) {
  std::multimap<double, std::string> areas;
  int count = 0;
  OSRCRSInfo** const systems = OSRGetCRSInfoListFromDatabase("EPSG", nullptr, &count);
  for (int i = 0; i < count; ++i) {
    const OSRCRSInfo& system = *systems[i];
    if (system.eType != OSR_CRS_TYPE_PROJECTED || system.bDeprecated != 0 || system.bBboxValid == 0 ||
        system.pszAreaName == nullptr)
      continue;
    // A box may cross the antimeridian.
    const auto east_of_edge = [&](double longitude) {
      const double east = longitude - system.dfWestLongitudeDeg;
      return east < 0 ? east + 360 : east;
    };
    const double width = east_of_edge(system.dfEastLongitudeDeg);
    if (east_of_edge(degrees.x) <= width && system.dfSouthLatitudeDeg <= degrees.y &&
        degrees.y <= system.dfNorthLatitudeDeg)
      areas.emplace(width * (system.dfNorthLatitudeDeg - system.dfSouthLatitudeDeg), system.pszAreaName);
  }
  OSRDestroyCRSInfoList(systems);
  return areas;
}

std::pair<double, const char*> short_unit(Units units) {
  return units == Units::miles_and_feet ? std::pair(kFootM, "ft") : std::pair(3 * kFootM, "yd");
}

}  // namespace

// PROJ knows each area only by its bounding box, and the boxes of neighbouring countries overlap.
Units units_at(io::Point degrees, bool drive_on_left) {
  const std::multimap<double, std::string> areas = areas_at(degrees);
  const auto starts = [](const std::string& name, const char* country) {
    return name.rfind(country, 0) == 0;
  };
  for (const auto& [size, name] : areas) {
    for (const char* country : {"United States", "Puerto Rico", "US Virgin", "Guam", "Northern Mariana"}) {
      if (size <= kMostUsSquareDegrees && starts(name, country)) return Units::miles_and_feet;
    }
  }
  // The smallest area decides. Where traffic keeps left, it cannot be France's or another neighbour's on the
  // continent, whose boxes cover England's south coast.
  for (const auto& [size, name] : areas) {
    if (starts(name, "United Kingdom")) return Units::miles_and_yards;
    if (!drive_on_left || starts(name, "Ireland")) break;
  }
  return Units::km;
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
