#include "import/map/junction_controls.hpp"

#include <algorithm>
#include <map>

#include "model/junctions.hpp"

namespace contraflow::io {
namespace {

/// A signal or sign farther than this from any intersection is for a crosswalk or a driveway.
constexpr double kMostSetBackM = 50;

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
                                      double metres) {
  while (metres <= kMostSetBackM && junctions.leaving(end_of(network, leg)).size() == 2) {
    const std::vector<Leg>& arms = junctions.leaving(end_of(network, leg));
    leg = arms[arms[0].road == leg.road ? 1 : 0];
    metres += std::max(1.0, network.roads[leg.road].length_m);
  }
  const Road& road = network.roads[leg.road];
  const bool leads_there = junctions.leaving(end_of(network, leg)).size() > 2 &&
                           (metres == 0 || (leg.forward ? road.ab : road.ba).lanes > 0);
  return {leg, leads_there ? metres : kNoMinute};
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

}  // namespace

void place_traffic_signs(RoadMap& map, const std::vector<TrafficSign>& signs) {
  if (signs.empty()) return;
  std::map<std::pair<double, double>, Control> by_place;
  for (const TrafficSign& sign : signs) by_place[{sign.position.x, sign.position.y}] = sign.control;
  Network& network = map.scenario.network;
  const Junctions junctions(network);
  for (RoadId id; id < network.roads.size(); ++id) {
    const Polyline& shape = map.shapes[id];
    for (std::size_t i = 0; i < shape.size() && network.roads[id].from != network.roads[id].to; ++i) {
      const auto sign = by_place.find({shape[i].x, shape[i].y});
      if (sign == by_place.end()) continue;
      const auto ahead =
          on_to_junction(network, junctions, {id, true}, length_of({&shape[i], &shape.back() + 1}));
      const auto behind =
          on_to_junction(network, junctions, {id, false}, length_of({shape.data(), &shape[i] + 1}));
      const auto [leg, metres] = ahead.second <= behind.second ? ahead : behind;
      if (metres > kMostSetBackM) continue;
      Control& control = network.nodes[end_of(network, leg)].control;
      if (metres == 0 || sign->second == Control::signal) {
        control = std::max(control, sign->second);
      } else if (sign->second != Control::mini_roundabout) {
        Road& road = network.roads[leg.road];
        (leg.forward ? road.ab : road.ba).yield =
            sign->second == Control::give_way ? Yield::give_way : Yield::stop;
      }
    }
  }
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
