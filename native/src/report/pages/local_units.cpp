#include "report/pages/local_units.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/text.hpp"
#include "store/styles/legend.hpp"

namespace contraflow::report {
namespace {

constexpr double kMileM = 1000 * kKmPerMile;
constexpr double kFootM = 0.3048;

/// From this share of a mile on, a length is given in miles.
constexpr double kLeastMiles = 0.2;

bool ring_holds(const io::Polyline& ring, io::Point point) {
  bool inside = false;
  for (std::size_t i = 0, k = ring.size() - 1; i < ring.size(); k = i++) {
    const io::Point a = ring[i];
    const io::Point b = ring[k];
    if ((a.y > point.y) != (b.y > point.y) && point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y))
      inside = !inside;
  }
  return inside;
}

std::pair<double, const char*> short_unit(Units units) {
  return units == Units::miles_and_feet ? std::pair(kFootM, "ft") : std::pair(3 * kFootM, "yd");
}

}  // namespace

Units units_at(io::Point degrees) {
  static const std::vector<io::Polyline> united_states{
      {{-126, 48.5},     {-123.25, 48.25}, {-123.2, 49},     {-95.15, 49},    {-89.6, 48},
       {-88.4, 48.3},    {-84.4, 46.5},    {-82.5, 45.3},    {-82.42, 43},    {-82.55, 42.6},
       {-83.03, 42.32},  {-83.13, 42.2},   {-82.7, 41.68},   {-78.92, 42.88}, {-79.06, 43.1},
       {-79.1, 43.45},   {-76.8, 43.63},   {-76.3, 44.2},    {-74.8, 45},     {-71.5, 45},
       {-69.2, 47.45},   {-67.8, 47.07},   {-67.8, 45.7},    {-66.9, 44.8},   {-69, 40},
       {-79.5, 31},      {-79.6, 24.2},    {-83, 24.2},      {-97.1, 25.95},  {-97.5, 25.88},
       {-99.1, 26.42},   {-99.5, 27.5},    {-101.4, 29.77},  {-103.2, 29},    {-106.48, 31.75},
       {-108.2, 31.78},  {-108.2, 31.33},  {-111.07, 31.33}, {-114.8, 32.49}, {-114.72, 32.72},
       {-117.12, 32.53}, {-126, 33}},
      {{-180, 51},
       {-141, 58},
       {-133, 54.6},
       {-130, 55.9},
       {-135.3, 59.7},
       {-141, 60.3},
       {-141, 72},
       {-168.5, 72},
       {-168.5, 64.5}},
      {{-161, 18.5}, {-154, 18.5}, {-154, 22.5}, {-161, 22.5}},
      {{-68, 17.5}, {-64.5, 17.5}, {-64.5, 18.7}, {-68, 18.7}},
      {{144.5, 13}, {146, 13}, {146, 15.5}, {144.5, 15.5}}};
  static const io::Polyline united_kingdom{
      {-6.8, 49.7}, {1.2, 50.8},   {2.2, 52.5},   {0, 61},    {-9, 58.5},    {-6.95, 55.2}, {-7.4, 55.03},
      {-7.5, 54.8}, {-8.1, 54.45}, {-7.3, 54.12}, {-7, 54.4}, {-6.6, 54.04}, {-6.1, 54.03}, {-5.4, 53}};
  for (const io::Polyline& ring : united_states) {
    if (ring_holds(ring, degrees)) return Units::miles_and_feet;
  }
  return ring_holds(united_kingdom, degrees) ? Units::miles_and_yards : Units::km;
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

std::string in_units(const std::string& text, Units units) {
  std::string converted;
  std::size_t done = 0;
  for (std::size_t at = 0; (at = text.find_first_of("0123456789", at)) != std::string::npos;) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789,.", at), text.size());
    const std::size_t after = std::min(text.find_first_of(" ,.;:)", end + 1), text.size());
    const std::string unit = text.substr(end, after - end);
    const std::optional<double> number = parse_number(text.substr(at, end - at));
    if (number && (at == 0 || text[at - 1] == ' ' || text[at - 1] == '(') &&
        (units == Units::km ? unit == " m" && *number >= 1000 : unit == " m" || unit == " km")) {
      converted += text.substr(done, at - done) + length_text(*number * (unit == " km" ? 1000 : 1), units);
      done = after;
    }
    at = end;
  }
  return converted + text.substr(done);
}

}  // namespace contraflow::report
