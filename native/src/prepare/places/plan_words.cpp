#include "prepare/places/plan_words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "import/gis/geometry.hpp"
#include "model/junctions.hpp"
#include "prepare/places/areas.hpp"
#include "prepare/places/place_names.hpp"

namespace contraflow::io {
namespace {

// How far a turn departs from straight on, in radians.
constexpr double kStraight = 0.45;
constexpr double kBearing = 0.9;
constexpr double kSharp = 2.5;

constexpr std::size_t kMostClosuresNamed = 3;

bool is_from_beyond(const RoadBlock& barrier) { return barrier.from == barrier.closes; }

class BarrierNamer {
 public:
  BarrierNamer(const std::vector<RoadBlock>& barriers, const Network& network, const Reversals& plan,
               const LengthText& length_text, const std::vector<std::string>& labels)
      : barriers_(barriers),
        labels_(labels),
        network_(network),
        plan_(plan),
        names_(network, length_text),
        junctions_(network) {
    for (const RoadBlock& barrier : barriers) at_[{barrier.node, number_of(barrier.from)}] = &barrier;
  }

  BarrierWords words_of(const RoadBlock& barrier) const {
    return {capitalised(place_of(barrier)), diversion_of(barrier)};
  }

 private:
  std::string place_of(const RoadBlock& barrier) const {
    const double side = is_from_beyond(barrier) ? bearing_of(network_, barrier.closes) + kPi
                                                : bearing_of(network_, barrier.from.back());
    const RoadId road = barrier.from.road;
    const std::string approach =
        is_from_beyond(barrier) ? names_.of_road(road) : names_.of_approach(barrier.from);
    const std::string end = names_.of_end(barrier.node, {road});
    return fmt::format("{}{} from the {}, at {}", PlaceNames::shortened(approach, end),
                       network_.roads[road].name.empty() ? ", coming" : "", compass_word(side), end);
  }

  std::string diversion_of(const RoadBlock& barrier) const {
    if (barrier.diversion == barrier.closes) return "Stop traffic, except in the lanes kept inbound";
    if (is_from_beyond(barrier)) return "Turn traffic off at the last junction beyond the exit";
    if (barrier.diversion) {
      const bool reversed = plan_[barrier.diversion->road] != Direction::unchanged;
      return turn_of(barrier) + (reversed ? ", with the reversed traffic" : "");
    }
    if (network_.nodes[barrier.node].exit) return "It has reached the exit: let none drive on";
    std::vector<std::string> places = closures_behind(barrier);
    if (places.empty()) return "No way on: turn traffic back";
    if (const std::size_t all = places.size(); all > kMostClosuresNamed) {
      places.resize(kMostClosuresNamed);
      places.push_back(fmt::format("and {} more", all - kMostClosuresNamed));
    }
    return fmt::format("Closed further back: {}", fmt::join(places, "; "));
  }

  std::string turn_of(const RoadBlock& barrier) const {
    const Leg to = *barrier.diversion;
    const Road& from = network_.roads[barrier.from.road];
    const Road& onward = network_.roads[to.road];
    const std::string name = names_.of_way_on(to);
    if (onward.roundabout) return from.roundabout ? "Stay on the roundabout" : "Enter the roundabout";
    if (from.roundabout) return "Leave the roundabout by " + name;

    const double left = leftness(network_, barrier.from, to) - kPi;
    const double bend = std::abs(left);
    if (is_ramp(onward) && !is_ramp(from) && bend < kBearing && barrier.oncoming) return "Leave by " + name;
    const char* const into = onward.name.empty() ? "onto" : "into";
    if (bend < kStraight) {
      const double closed = leftness(network_, barrier.from, barrier.closes) - kPi;
      if (std::abs(closed) >= kStraight) return "Go straight on along " + name;
      return fmt::format("Keep {} {} {}", left > closed ? "left" : "right", into, name);
    }
    const char* const verb = bend < kBearing ? "Bear" : bend < kSharp ? "Turn" : "Turn sharp";
    return fmt::format("{} {} {} {}", verb, left > 0 ? "left" : "right", into, name);
  }

  const RoadBlock* barrier_on(NodeId node, Leg from) const {
    const auto found = at_.find({node, number_of(from)});
    return found != at_.end() ? found->second : nullptr;
  }

  bool is_open(Leg leg) const {
    const Ways ways = ways_under(network_.roads[leg.road], plan_[leg.road], 1);
    return (leg.forward ? ways.ab : ways.ba).capacity_vph > 0;
  }

  /// The barriers that keep traffic off an approach. There are none if an open exit leads to it.
  std::vector<std::string> closures_behind(const RoadBlock& barrier) const {
    const Leg approach = barrier.from;
    const auto name_of = [&](const RoadBlock& other) {
      return labels_.empty() || other.corridor != barrier.corridor ? place_of(other)
                                                                   : labels_[&other - barriers_.data()];
    };
    std::vector<std::string> places;
    std::vector<Leg> legs{approach};
    std::set<std::int64_t> seen{number_of(approach)};
    for (std::size_t i = 0; i < legs.size(); ++i) {
      const Leg leg = legs[i];
      const NodeId node = start_of(network_, leg);
      if (network_.nodes[node].exit) {
        const RoadBlock* const closure = barrier_on(node, leg);
        if (closure == nullptr) return {};
        places.push_back(name_of(*closure));
        continue;
      }
      for (const Leg out : junctions_.leaving(node)) {
        const Leg from = out.back();
        if (from.road == leg.road || !is_open(from) || junctions_.is_banned(from, leg)) continue;
        if (!seen.insert(number_of(from)).second) continue;
        const RoadBlock* const closure = barrier_on(node, from);
        if (closure != nullptr && closure->diversion && !(*closure->diversion == leg)) {
          places.push_back(name_of(*closure));
        } else {
          legs.push_back(from);
        }
      }
    }
    return places;
  }

  const std::vector<RoadBlock>& barriers_;
  const std::vector<std::string>& labels_;
  const Network& network_;
  const Reversals& plan_;
  PlaceNames names_;
  Junctions junctions_;
  std::map<std::pair<NodeId, std::int64_t>, const RoadBlock*> at_;
};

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

std::vector<BarrierWords> words_for(const std::vector<RoadBlock>& barriers, const Network& network,
                                    const Reversals& plan, const LengthText& length_text,
                                    const std::vector<std::string>& labels) {
  if (barriers.empty()) return {};
  const BarrierNamer namer(barriers, network, plan, length_text, labels);
  std::vector<BarrierWords> words;
  words.reserve(barriers.size());
  for (const RoadBlock& barrier : barriers) words.push_back(namer.words_of(barrier));
  return words;
}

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
    std::string name = districts[i].name;
    if (name.empty())
      name = districts[i].exit ? name_of(districts[i], own[i], everyone, names) : "Homes with no way out";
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

std::vector<std::string> roads_named_on(const std::vector<Leg>& way, const RoadMap& map,
                                        const PlaceNames& names) {
  const std::vector<RouteStretch> stretches = stretches_along(way, map, names);
  std::vector<std::string> named;
  for (std::size_t i = stretches.size() - std::min(stretches.size(), kMostRoadsTold); i < stretches.size();
       ++i)
    named.push_back(stretches[i].name);
  return named;
}

std::string describe(const ShutLink& link, const LengthText& length_text) {
  return fmt::format("A {}{}, {} long", link.kind, link.name.empty() ? "" : " (" + link.name + ")",
                     words_for_length(10 * std::ceil(length_of(link.line) / 10), length_text));
}

}  // namespace contraflow::io
