#include "prepare/places/place_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

#include "base/text.hpp"
#include "import/gis/geometry.hpp"
#include "model/turn_graph.hpp"

namespace contraflow::io {
namespace {

constexpr std::size_t kMostNames = 3;

/// How many junctions away a cross street may be and still name a place.
constexpr std::size_t kMostNodesNear = 200;

/// A street this near is at the junction.
constexpr double kAtM = 25;

bool is_open(const Network& network, Leg leg) {
  return (leg.forward ? network.roads[leg.road].ab : network.roads[leg.road].ba).lanes > 0;
}

const char* kind_of(const Road& road) {
  if (road.crossover_vph > 0) return "the crossover";
  if (road.roundabout) return "the roundabout";
  if (is_ramp(road)) return "the ramp";
  const bool one_way = road.ab.lanes == 0 || road.ba.lanes == 0;
  return one_way && is_one_of(road.road_class, {"motorway", "trunk"}) ? "the carriageway"
                                                                      : "the unnamed road";
}

std::string number_text(RoadId id) { return fmt::format("road {}", id + 1); }

}  // namespace

bool is_turned_round(const Network& network, Leg leg) {
  return !is_open(network, leg) && is_open(network, leg.back());
}

std::size_t compass_point_of(double bearing) {
  return static_cast<std::size_t>(std::lround(bearing * 4 / kPi + 8)) % 8;
}

const char* compass_word(double bearing) {
  constexpr std::array kWords{"east", "north-east", "north", "north-west",
                              "west", "south-west", "south", "south-east"};
  return kWords.at(compass_point_of(bearing));
}

const char* compass_word(Point from, Point to) {
  return compass_word(std::atan2(to.y - from.y, to.x - from.x));
}

std::string capitalised(std::string text) {
  if (!text.empty() && text[0] >= 'a' && text[0] <= 'z') text[0] += 'A' - 'a';
  return text;
}

std::string words_for_length(double metres, const LengthText& length_text) {
  return length_text ? length_text(metres) : grouped(metres) + " m";
}

PlaceNames::PlaceNames(const Network& network, LengthText length_text)
    : network_(network), length_text_(std::move(length_text)), leaving_(network.nodes.size()) {
  constexpr std::size_t kUsualArms = 4;
  for (std::vector<Leg>& legs : leaving_) legs.reserve(kUsualArms);
  for (RoadId id; id < network.roads.size(); ++id) {
    any_named_ = any_named_ || !network.roads[id].name.empty();
    leaving_[network.roads[id].from].push_back({id, true});
    leaving_[network.roads[id].to].push_back({id, false});
  }
}

std::optional<RoadId> PlaceNames::chief_road_at(NodeId node, const Names& but) const {
  const auto rank = [&](RoadId id) {
    return std::pair(!is_ramp(network_.roads[id]), standing_of(network_.roads[id]));
  };
  std::optional<RoadId> chief;
  for (const Leg leg : leaving_[node]) {
    const std::string& name = network_.roads[leg.road].name;
    if (!name.empty() && but.count(name) == 0 && (!chief || rank(leg.road) > rank(*chief))) chief = leg.road;
  }
  return chief;
}

// Unlike base/dijkstra.hpp, this keeps no state between calls, and breaks ties by node, so that a place in a
// regular grid always gets the same name.
template <typename Test>
std::optional<PlaceNames::Landmark> PlaceNames::nearest(NodeId start, const Names& but,
                                                        const Test& may_take) const {
  if (!any_named_) return std::nullopt;
  std::set<std::pair<double, NodeId>> ahead{{0, start}};
  std::set<NodeId> reached;
  while (!ahead.empty() && reached.size() < kMostNodesNear) {
    const auto [metres, node] = ahead.extract(ahead.begin()).value();
    if (!reached.insert(node).second) continue;
    if (const std::optional<RoadId> road = chief_road_at(node, but))
      return Landmark{network_.roads[*road].name, metres};
    for (const Leg leg : leaving_[node]) {
      if (may_take(leg)) ahead.emplace(metres + network_.roads[leg.road].length_m, end_of(network_, leg));
    }
  }
  return std::nullopt;
}

// A ramp leads where its traffic goes, and not back up another that joins it.
std::optional<PlaceNames::Landmark> PlaceNames::beyond(Leg leg, const Names& but) const {
  const bool with_traffic = is_open(network_, leg);
  const NodeId end = end_of(network_, leg);
  const std::optional<Landmark> found = nearest(end, but, [&](Leg next) {
    return next.road != leg.road && is_open(network_, with_traffic ? next : next.back());
  });
  return found ? found : nearest(end, but, [&](Leg next) { return next.road != leg.road; });
}

std::string PlaceNames::of_road(RoadId id) const {
  const Road& road = network_.roads[id];
  if (!road.name.empty()) return road.name;
  const Leg leg{id, road.ab.lanes > 0};
  const std::optional<Landmark> from = beyond(leg.back(), {});
  const std::optional<Landmark> to = beyond(leg, {});
  if (!from && !to) return road.crossover_vph > 0 ? kind_of(road) : number_text(id);
  if (!from || !to || from->name == to->name || road.roundabout) {
    return fmt::format("{} {} {}", kind_of(road), road.roundabout || road.crossover_vph > 0 ? "on" : "off",
                       (from ? from : to)->name);
  }
  return is_open(network_, leg.back())
             ? fmt::format("{} between {} and {}", kind_of(road), from->name, to->name)
             : fmt::format("{} from {} to {}", kind_of(road), from->name, to->name);
}

std::string PlaceNames::by_far_end(Leg outward, const char* word) const {
  const Road& road = network_.roads[outward.road];
  if (road.roundabout && road.name.empty()) return kind_of(road);
  if (!road.name.empty() || road.crossover_vph > 0) return of_road(outward.road);
  const std::optional<Landmark> other = beyond(outward, {});
  return other ? fmt::format("{} {} {}", kind_of(road), word, other->name) : of_road(outward.road);
}

// A ramp often bears the name of the road that it leaves, which would not tell the two apart.
std::string PlaceNames::of_way_on(Leg leg) const {
  const Road& road = network_.roads[leg.road];
  if (is_ramp(road) && !road.name.empty()) {
    const std::optional<RoadId> left = chief_road_at(start_of(network_, leg), {});
    if (left && !is_ramp(network_.roads[*left]) && network_.roads[*left].name == road.name) {
      if (const std::optional<Landmark> other = beyond(leg, {road.name})) return "the ramp to " + other->name;
    }
  }
  return by_far_end(leg, "to");
}

std::string PlaceNames::of_approach(Leg leg) const { return by_far_end(leg.back(), "from"); }

std::vector<std::string> PlaceNames::by_weight(const Weighted& roads) const {
  std::unordered_map<std::string_view, double> weights;
  for (const auto& [id, weight] : roads) {
    if (!network_.roads[id].name.empty()) weights[network_.roads[id].name] += weight;
  }
  std::vector<std::pair<double, std::string_view>> ranked;
  ranked.reserve(weights.size());
  for (const auto& [name, weight] : weights) ranked.emplace_back(-weight, name);
  std::sort(ranked.begin(), ranked.end());
  std::vector<std::string> names;
  names.reserve(ranked.size());
  for (const auto& entry : ranked) names.emplace_back(entry.second);
  return names;
}

std::string PlaceNames::heaviest(const Weighted& roads) const {
  const std::vector<std::string> sorted = by_weight(roads);
  if (sorted.empty()) {
    if (roads.empty()) return "no road";
    const auto lighter = [](const auto& a, const auto& b) { return a.second < b.second; };
    const std::string first = of_road(std::max_element(roads.begin(), roads.end(), lighter)->first);
    const auto is_the_same = [&](const auto& road) { return of_road(road.first) == first; };
    return first + (std::all_of(roads.begin(), roads.end(), is_the_same) ? "" : " and other unnamed roads");
  }
  std::string text = sorted.front();
  for (std::size_t i = 1; i < std::min(sorted.size(), kMostNames); ++i)
    text += (i + 1 == sorted.size() ? " and " : ", ") + sorted[i];
  if (sorted.size() > kMostNames) text += " and others";
  return text;
}

std::string PlaceNames::of_roads(const std::vector<RoadId>& roads) const {
  Weighted weighted;
  for (const RoadId id : roads) weighted.emplace_back(id, network_.roads[id].length_m);
  return heaviest(weighted);
}

std::string PlaceNames::of_first_roads(const std::vector<Leg>& legs) const {
  Weighted weighted;
  for (const Leg leg : legs) weighted.emplace_back(leg.road, 1 / static_cast<double>(weighted.size() + 1));
  return heaviest(weighted);
}

std::string PlaceNames::shortened(const std::string& road, const std::string& end) {
  return road == "the unnamed road off " + end ? "the unnamed road" : road;
}

std::string PlaceNames::of_junction(NodeId node) const {
  const std::optional<RoadId> chief = chief_road_at(node, {});
  if (chief && chief_road_at(node, {network_.roads[*chief].name})) {
    Weighted named;
    for (const Leg leg : leaving_[node]) named.emplace_back(leg.road, standing_of(network_.roads[leg.road]));
    return heaviest(named);
  }
  if (!chief && !nearest(node, {}, [](Leg) { return true; })) return "node " + network_.nodes[node].source_id;
  const auto lower = [&](Leg a, Leg b) {
    return standing_of(network_.roads[a.road]) < standing_of(network_.roads[b.road]);
  };
  const RoadId own =
      chief ? *chief : std::max_element(leaving_[node].begin(), leaving_[node].end(), lower)->road;
  return fmt::format("{} at {}", of_road(own), of_end(node, {own}));
}

PlaceNames::Weighted PlaceNames::lived_along(const std::vector<NodeId>& nodes) const {
  Weighted weighted;
  for (const NodeId node : nodes) {
    for (const Leg leg : leaving_[node]) weighted.emplace_back(leg.road, network_.nodes[node].evacuees);
  }
  return weighted;
}

std::string PlaceNames::of_district(const std::vector<NodeId>& nodes) const {
  return heaviest(lived_along(nodes));
}

std::vector<std::string> PlaceNames::streets_of(const std::vector<NodeId>& nodes, std::size_t most) const {
  std::vector<std::string> names = by_weight(lived_along(nodes));
  names.resize(std::min(names.size(), most));
  return names;
}

std::string PlaceNames::of_end(NodeId node, const std::vector<RoadId>& along) const {
  Names own;
  std::vector<Leg> unnamed;
  for (const Leg leg : leaving_[node]) {
    if (std::find(along.begin(), along.end(), leg.road) != along.end()) {
      own.insert(network_.roads[leg.road].name);
    } else if (network_.roads[leg.road].name.empty() || is_ramp(network_.roads[leg.road])) {
      unnamed.push_back(leg);
    }
  }
  const Node& place = network_.nodes[node];
  const std::optional<Landmark> closest = nearest(node, own, [](Leg) { return true; });
  if (!closest) return place.exit ? "the exit (node " + place.source_id + ")" : "node " + place.source_id;
  const std::string how_far = fmt::format(
      "{} from {}", words_for_length(10 * std::round(closest->metres / 10), length_text_), closest->name);
  if (place.exit) return closest->metres < kAtM ? "the exit by " + closest->name : "the exit, " + how_far;
  if (closest->metres < kAtM) return closest->name;
  if (leaving_[node].size() < 3 || unnamed.empty()) return "a point " + how_far;

  const auto is_special = [&](Leg leg) {
    const Road& road = network_.roads[leg.road];
    return is_ramp(road) || road.crossover_vph > 0 || road.roundabout;
  };
  const auto special = std::find_if(unnamed.begin(), unnamed.end(), is_special);
  if (special == unnamed.end()) return "an unnamed road, " + how_far;
  const Road& road = network_.roads[special->road];
  const std::optional<Landmark> other = is_ramp(road) ? beyond(*special, own) : std::nullopt;
  if (!other) return fmt::format("{}, {}", kind_of(road), how_far);
  return fmt::format("the ramp {} {}", is_open(network_, *special) ? "to" : "from", other->name);
}

}  // namespace contraflow::io
