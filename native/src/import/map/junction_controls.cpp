#include "import/map/junction_controls.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "model/junctions.hpp"

namespace contraflow::io {
namespace {

/// A sign on a side road's junction belongs to another intersection only if that is this near.
constexpr double kSameJunctionM = 20;

/// Roads that meet at less than 45 degrees, whose cosine this is, merge and need no signal.
constexpr double kMergeCosine = 0.707;

constexpr std::array<const char*, 8> kControlWords{
    "", "free", "give_way", "stop", "all_way_stop", "signal", "assumed_signal", "mini_roundabout"};
constexpr std::array<const char*, 8> kGmnsWords{"",       "none",   "yield",  "stop",
                                                "4_stop", "signal", "signal", "yield"};
constexpr std::array<const char*, 3> kYieldWords{"", "give_way", "stop"};

template <typename Value, typename Words>
std::optional<Value> value_named(const Words& words, std::string_view word) {
  const auto found = std::find(words.begin(), words.end(), word);
  return found != words.end() ? std::optional(static_cast<Value>(found - words.begin())) : std::nullopt;
}

/// Follows the leg to the next intersection. Gives the approach to it, and the distance, which is infinite if
/// there is none nearby.
std::pair<Leg, double> on_to_junction(const Network& network, const Junctions& junctions, Leg leg,
                                      double metres, double reach_m) {
  while (metres <= reach_m && junctions.leaving(end_of(network, leg)).size() == 2) {
    const std::vector<Leg>& arms = junctions.leaving(end_of(network, leg));
    leg = arms[arms[0].road == leg.road ? 1 : 0];
    metres += std::max(1.0, network.roads[leg.road].length_m);
  }
  const Road& road = network.roads[leg.road];
  const bool leads_there = junctions.leaving(end_of(network, leg)).size() > 2 &&
                           (metres == 0 || (leg.forward ? road.ab : road.ba).lanes > 0);
  return {leg, leads_there && metres <= reach_m ? metres : kNoMinute};
}

bool main_roads_cross(const RoadMap& map, const std::vector<Leg>& arms) {
  std::vector<double> approaches;
  std::size_t main = 0;
  for (const Leg arm : arms) {
    const Road& road = map.roads()[arm.road];
    const Way& in = arm.forward ? road.ba : road.ab;
    if (road.roundabout || in.yield != Yield::none) return false;
    if (!map.profile.find_or_minor(road.road_class).major) continue;
    ++main;
    if (in.lanes > 0) approaches.push_back(bearing_of(map.scenario.network, arm));
  }
  const auto across = [&](double bearing) {
    return std::abs(std::cos(bearing - approaches.front())) < kMergeCosine;
  };
  return main >= 3 && std::any_of(approaches.begin(), approaches.end(), across);
}

using Place = std::pair<double, double>;

Place place_of(Point point) { return {point.x, point.y}; }

bool is_stop(const Sign& sign) {
  return sign.control == Control::stop || sign.control == Control::all_way_stop;
}

/// The vertices at which three or more arms meet, with those of the roads that are closed to the public.
std::set<std::int64_t> junction_ids_in(const RawNetwork& raw) {
  std::unordered_map<std::int64_t, int> arms;
  std::set<std::int64_t> junctions;
  for (const std::vector<RoadLine>* lines : {&raw.lines, &raw.barred}) {
    for (const RoadLine& line : *lines) {
      const std::vector<std::int64_t>& ids = line.vertex_ids;
      for (std::size_t i = 0; i < ids.size(); ++i) {
        if ((arms[ids[i]] += i == 0 || i + 1 == ids.size() ? 1 : 2) > 2) junctions.insert(ids[i]);
      }
    }
  }
  return junctions;
}

TrafficSign sign_on(const RoadLine& line, std::size_t at, const Sign& sign,
                    const std::set<std::int64_t>& junctions) {
  const Polyline& points = line.points;
  TrafficSign found{sign, points[at], points[at > 0 ? at - 1 : at],
                    points[std::min(at + 1, points.size() - 1)], std::nullopt};
  found.on_junction = junctions.count(line.vertex_ids[at]) > 0;
  found.forward_to_stop_line = sign.forward.value_or(true);
  if (is_stop(sign) && (sign.forward || sign.for_all)) found.stop_line = found.position;
  double nearest_m = sign.reach_m;
  for (const bool forward : {true, false}) {
    if (sign.forward == !forward || (forward ? line.road.ab : line.road.ba).lanes == 0) continue;
    double metres = 0;
    for (std::size_t i = at; metres <= nearest_m;) {
      if (junctions.count(line.vertex_ids[i]) > 0) {
        nearest_m = metres;
        found.stop_line = points[i];
        found.forward_to_stop_line = forward;
        break;
      }
      if (i == (forward ? points.size() - 1 : 0)) break;
      const std::size_t last = std::exchange(i, forward ? i + 1 : i - 1);
      metres += distance(points[last], points[i]);
    }
  }
  return found;
}

/// Whether a road is drawn as the sign's line is, at the sign's vertex. Nothing if it is another line's.
std::optional<bool> runs_as_line_of(const TrafficSign& sign, const Polyline& shape, std::size_t i) {
  const auto has = [&](Point before, Point after) {
    return (i > 0 && is_same(shape[i - 1], before)) || (i + 1 < shape.size() && is_same(shape[i + 1], after));
  };
  if (has(sign.before, sign.after)) return true;
  return has(sign.after, sign.before) ? std::optional(false) : std::nullopt;
}

/// Applies a sign to the intersection at the end of an approach, on which it stands or else at its end.
void govern(Network& network, const Sign& sign, Leg approach, bool on_junction) {
  if (on_junction || sign.control == Control::signal || sign.control == Control::mini_roundabout) {
    Control& control = network.nodes[end_of(network, approach)].control;
    control = std::max(control, sign.control);
  } else {
    Road& road = network.roads[approach.road];
    (approach.forward ? road.ab : road.ba).yield = is_stop(sign) ? Yield::stop : Yield::give_way;
  }
}

/// A sign that has no intersection among the roads that are kept.
struct LoneSign {
  const TrafficSign* sign;
  bool forward;  ///< Its traffic drives as the road that it stands on is drawn.
};

/// By their stop lines.
using LoneSigns = std::multimap<Place, LoneSign>;

LoneSigns place_at_intersections(RoadMap& map, const std::vector<TrafficSign>& signs) {
  std::map<Place, const TrafficSign*> by_place;
  for (const TrafficSign& sign : signs) by_place.emplace(place_of(sign.position), &sign);
  Network& network = map.scenario.network;
  const Junctions junctions(network);
  LoneSigns lone;
  for (RoadId id; id < network.roads.size(); ++id) {
    const Polyline& shape = map.shapes[id];
    for (std::size_t i = 0; i < shape.size() && network.roads[id].from != network.roads[id].to; ++i) {
      const auto found = by_place.find(place_of(shape[i]));
      if (found == by_place.end()) continue;
      const TrafficSign& own = *found->second;
      const Sign& sign = own.sign;
      const std::optional<bool> as_drawn = runs_as_line_of(own, shape, i);
      if (!as_drawn && !own.on_junction) continue;
      const auto on_to = [&](bool forward) {
        const bool faced = own.on_junction || !sign.forward || (*sign.forward == *as_drawn) == forward;
        const Polyline part =
            forward ? Polyline(&shape[i], &shape.back() + 1) : Polyline(shape.data(), &shape[i] + 1);
        return on_to_junction(network, junctions, {id, forward}, faced ? length_of(part) : kNoMinute,
                              own.on_junction ? std::min(sign.reach_m, kSameJunctionM) : sign.reach_m);
      };
      const auto ahead = on_to(true);
      const auto behind = on_to(false);
      const auto [leg, metres] = ahead.second <= behind.second ? ahead : behind;
      if (metres != kNoMinute) {
        govern(network, sign, leg, metres == 0);
      } else if (own.stop_line) {
        lone.insert({place_of(*own.stop_line), {&own, own.forward_to_stop_line == as_drawn.value_or(true)}});
      }
    }
  }
  return lone;
}

/// Nobody need give way to a side road that is left out, or stop because only that road must.
void place_lone_signs(RoadMap& map, const LoneSigns& signs) {
  Network& network = map.scenario.network;
  const Junctions junctions(network);
  const std::size_t nodes = network.nodes.size();
  for (RoadId id; id < network.roads.size(); ++id) {
    for (std::size_t i = 0; i < map.shapes[id].size(); ++i) {
      for (auto [entry, last] = signs.equal_range(place_of(map.shapes[id][i])); entry != last; ++entry) {
        const auto [own, forward] = entry->second;
        const bool for_all = own->on_junction || (own->sign.for_all && !own->sign.forward);
        if (own->sign.control == Control::give_way || (for_all && own->sign.control == Control::stop))
          continue;
        if (const Polyline shape = map.shapes[id]; i > 0 && i + 1 < shape.size()) {
          const Polyline before(shape.data(), &shape[i] + 1);
          map.positions[map.split_road(id, length_of(before))] = shape[i];
          map.shapes[id] = before;
          map.shapes.back().assign(&shape[i], &shape.back() + 1);
        }
        const Leg approach{id, i > 0};
        const NodeId node = end_of(network, approach);
        if ((node >= nodes || junctions.leaving(node).size() == 2) &&
            (for_all || approach.forward == forward))
          govern(network, own->sign, approach, for_all);
      }
    }
  }
}

}  // namespace

std::vector<TrafficSign> traffic_signs_in(const RawNetwork& raw) {
  if (raw.signs.empty()) return {};
  const std::set<std::int64_t> junctions = junction_ids_in(raw);
  std::vector<TrafficSign> signs;
  for (const RoadLine& line : raw.lines) {
    for (std::size_t i = 0; i < line.vertex_ids.size(); ++i) {
      if (const auto sign = raw.signs.find(line.vertex_ids[i]); sign != raw.signs.end())
        signs.push_back(sign_on(line, i, sign->second, junctions));
    }
  }
  return signs;
}

void place_traffic_signs(RoadMap& map, const std::vector<TrafficSign>& signs) {
  if (!signs.empty()) place_lone_signs(map, place_at_intersections(map, signs));
}

void assume_controls(RoadMap& map) {
  map.set_bearings();
  Nodes& nodes = map.nodes();
  const bool has_signals = std::any_of(nodes.begin(), nodes.end(),
                                       [](const Node& node) { return node.control == Control::signal; });
  const Junctions junctions(map.scenario.network);
  const auto on_motorway = [&](Leg arm) {
    return !is_ramp(map.roads()[arm.road]) && map.is_motorway(arm.road);
  };
  for (NodeId id; id < nodes.size(); ++id) {
    const std::vector<Leg>& arms = junctions.leaving(id);
    if (arms.size() < 3 || nodes[id].control != Control::unknown) continue;
    if (std::any_of(arms.begin(), arms.end(), on_motorway)) {
      nodes[id].control = Control::free;
    } else if (!has_signals && main_roads_cross(map, arms)) {
      nodes[id].control = Control::assumed_signal;
    }
  }
}

const char* word_for(Control control) { return kControlWords.at(static_cast<std::size_t>(control)); }
const char* word_for(Yield yield) { return kYieldWords.at(static_cast<std::size_t>(yield)); }
std::optional<Control> control_named(std::string_view word) {
  return value_named<Control>(kControlWords, keyword(word));
}
std::optional<Yield> yield_named(std::string_view word) {
  return value_named<Yield>(kYieldWords, keyword(word));
}

const char* gmns_word_for(Control control) { return kGmnsWords.at(static_cast<std::size_t>(control)); }

// GMNS's "no_control" still follows the right of way, so it is `unknown` and not `free`. osm2gmns writes 1
// for a signal.
std::optional<Control> gmns_control_named(const std::string& word) {
  const std::string own = without_zero_fraction(keyword(word));
  if (is_blank(word) || is_one_of(own, {"none", "no_control", "0"})) return Control::unknown;
  if (own == "1" || own.rfind("signal", 0) == 0) return Control::signal;
  return value_named<Control>(kGmnsWords, own);
}

}  // namespace contraflow::io
