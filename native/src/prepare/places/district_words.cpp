#include "prepare/places/district_words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "prepare/places/localities.hpp"

namespace contraflow::io {
namespace {

/// Places name a district that holds this share of each, if they hold as much of it.
constexpr double kNamingShare = 0.5;

/// Else it goes by its streets, and by the place that holds this share of it.
constexpr double kLocatingShare = 0.3;

constexpr std::size_t kMostPlacesInName = 2;

/// Of a way out, only the last so many roads are told. People know how to get to those.
constexpr std::size_t kMostRoadsTold = 3;

/// A shorter stretch of a route is part of a junction, and one with no name counts only from the longer
/// length.
constexpr double kLeastStretchM = 40;
constexpr double kLeastUnnamedM = 150;

/// A stretch's heading is that of its start, where the driver must choose.
constexpr double kHeadingM = 300;

constexpr const char* kReversedLanes = " in the reversed lanes";

using VehiclesByPlace = std::map<const NamedPlace*, double>;

std::string name_of(const District& district, const VehiclesByPlace& own, const VehiclesByPlace& all,
                    const PlaceNames& names) {
  std::vector<std::pair<const NamedPlace*, double>> places(own.begin(), own.end());
  std::stable_sort(places.begin(), places.end(),
                   [](const auto& a, const auto& b) { return a.second > b.second; });
  std::vector<std::string> held;
  double vehicles = 0;
  for (const auto& [place, here] : places) {
    if (here <= kNamingShare * all.at(place) || held.size() == kMostPlacesInName) continue;
    held.push_back(place->name);
    vehicles += here;
    if (vehicles >= kNamingShare * district.vehicles) return fmt::format("{}", fmt::join(held, " and "));
  }
  const std::vector<std::string> streets = names.streets_of(district.homes, kMostPlacesInName);
  const std::string place =
      !places.empty() && places[0].second >= kLocatingShare * district.vehicles ? places[0].first->name : "";
  if (streets.empty()) return place.empty() ? place : "Part of " + place;
  return fmt::format("Around {}{}{}", fmt::join(streets, " and "), place.empty() ? "" : ", ", place);
}

struct RouteStretch {
  std::string name;
  Polyline line;
  double metres = 0;
  double turned_m = 0;
};

/// Without unnamed ramps, roundabouts, and bridges that have a name of their own.
std::vector<RouteStretch> stretches_along(const std::vector<Leg>& route, const RoadMap& map,
                                          const PlaceNames& names) {
  std::vector<RouteStretch> stretches;
  const auto is_slight = [&](const std::string& next) {
    const RouteStretch& last = stretches.back();
    return last.metres < (stretches[stretches.size() - 2].name == next ? kMostInterruptionM
                          : last.name.empty()                          ? kLeastUnnamedM
                                                                       : kLeastStretchM);
  };
  for (const Leg leg : route) {
    const Road& road = map.roads()[leg.road];
    if (road.roundabout || (is_ramp(road) && road.name.empty() && !(leg == route.back()))) continue;
    const std::string name = is_ramp(road) && leg == route.back() ? names.of_way_on(leg) : road.name;
    if (stretches.size() > 1 && stretches.back().name != name && is_slight(name)) stretches.pop_back();
    if (stretches.empty() || stretches.back().name != name) stretches.push_back({name, {}, 0, 0});
    const Polyline& shape = map.shapes[leg.road];
    Polyline& line = stretches.back().line;
    leg.forward ? line.insert(line.end(), shape.begin(), shape.end())
                : line.insert(line.end(), shape.rbegin(), shape.rend());
    stretches.back().metres += road.length_m;
    stretches.back().turned_m += is_turned_round(map.scenario.network, leg) ? road.length_m : 0;
  }
  return stretches;
}

std::string words_for(const std::vector<Leg>& way, const RoadMap& map, const PlaceNames& names) {
  std::vector<std::string> steps;
  for (const RouteStretch& stretch : stretches_along(way, map, names)) {
    const Point ahead = point_along(stretch.line, std::min(kHeadingM, length_of(stretch.line)));
    const std::string heading =
        map.projection.plane ? fmt::format(" {}", compass_word(stretch.line.front(), ahead)) : "";
    steps.push_back((stretch.name.empty() ? "the unnamed road" : stretch.name) + heading +
                    (stretch.turned_m > 0.9 * stretch.metres ? kReversedLanes : ""));
  }
  if (steps.empty()) steps.push_back(names.of_way_on(way.back()));
  return fmt::format(
      "{}, to {}",
      fmt::join(steps.end() - static_cast<std::ptrdiff_t>(std::min(steps.size(), kMostRoadsTold)),
                steps.end(), ", then "),
      names.of_end(end_of(map.scenario.network, way.back()), {way.back().road}));
}

}  // namespace

std::vector<std::string> names_of(const std::vector<District>& districts, const RoadMap& map,
                                  const PlaceNames& names) {
  const Localities localities(map.backdrop);
  std::vector<VehiclesByPlace> own(districts.size());
  VehiclesByPlace everyone;
  for (std::size_t i = 0; i < districts.size(); ++i) {
    for (const NodeId home : districts[i].homes) {
      if (const NamedPlace* const place = localities.at(map.positions[home])) {
        own[i][place] += map.nodes()[home].evacuees;
        everyone[place] += map.nodes()[home].evacuees;
      }
    }
  }
  std::vector<std::string> all;
  std::map<std::string, int> times;
  for (std::size_t i = 0; i < districts.size(); ++i) {
    std::string name =
        districts[i].exit ? name_of(districts[i], own[i], everyone, names) : "Homes with no way out";
    if (name.empty()) name = fmt::format("District {}", i + 1);
    if (const int time = ++times[name]; time > 1) name += fmt::format(" ({})", time);
    all.push_back(std::move(name));
  }
  return all;
}

std::string route_of(const District& district, const RoadMap& map, const PlaceNames& names) {
  if (!district.exit) return "No road leads from here to safety.";
  if (district.ways_out.empty()) return "These homes are at the exit already.";
  std::vector<std::pair<std::string, double>> ways;
  for (const District::WayOut& way : district.ways_out) {
    const std::string words = words_for(way.legs, map, names);
    const auto same =
        std::find_if(ways.begin(), ways.end(), [&](const auto& known) { return known.first == words; });
    (same != ways.end() ? *same : ways.emplace_back(words, 0)).second += way.share;
  }
  std::vector<std::string> sentences;
  for (const auto& [words, share] : ways) {
    const long tenths = std::max(1L, std::lround(10 * share));
    sentences.push_back(fmt::format(
        "{} leave by {}.", tenths == 10 ? "Nearly all" : fmt::format("About {} in 10", tenths), words));
  }
  return fmt::format("{}", fmt::join(sentences, " "));
}

}  // namespace contraflow::io
