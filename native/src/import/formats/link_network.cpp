#include "import/formats/readers.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "import/map/road_line.hpp"

namespace contraflow::io {
namespace {

/// What a model commonly allows a lane.
constexpr double kModelLaneVph = 1800;
constexpr double kMostGuessedLanes = 8;

/// No lane carries more in an hour.
constexpr double kMostLaneVph = 4000;

/// Opposite links whose lengths differ by more than this factor take different ways.
constexpr double kSameRoadFactor = 1.5;

void ban_turns(const std::vector<ModelLink>& links, const ById<Leg>& legs, Network& network) {
  for (const ModelLink& link : links) {
    for (const std::string& next : link.banned_next) {
      const auto in = legs.find(link.id);
      const auto out = legs.find(next);
      if (in != legs.end() && out != legs.end() &&
          end_of(network, in->second) == start_of(network, out->second))
        network.banned_turns.push_back({in->second, out->second, "disallowed next link"});
    }
  }
}

}  // namespace

Polyline places_of(const std::vector<std::string>& ids, const ModelNodes& nodes) {
  Polyline places;
  for (const std::string& id : ids) {
    if (const auto found = nodes.find(id); found != nodes.end()) places.push_back(found->second);
  }
  return places;
}

RoadMap map_of_links(const std::vector<ModelLink>& links, const ModelNodes& nodes, const Crs& crs,
                     const RoadSource& source, Remarks& remarks) {
  check_line_count(static_cast<double>(links.size()), source.path);
  const bool has_classes = std::any_of(links.begin(), links.end(), [&](const ModelLink& link) {
    return source.profile.find(link.road_class) != nullptr;
  });
  RoadMap map;
  std::unordered_map<std::string, NodeId> ids;
  const auto node_for = [&](const std::string& id) {
    if (const auto found = ids.find(id); found != ids.end()) return found->second;
    Node node;
    node.source_id = id;
    return ids[id] = map.add_node(nodes.at(id), std::move(node));
  };
  std::map<std::pair<NodeId, NodeId>, std::vector<RoadId>> unpaired;
  ById<Leg> legs;
  Tally useless;
  Tally unknown;
  Tally too_high;
  for (const ModelLink& link : links) {
    if (link.from == link.to || link.way.capacity_vph <= 0) {
      useless.add(link.id);
      continue;
    }
    const RoadClass* const known = source.profile.find(link.road_class);
    if (has_classes && known == nullptr) unknown.add(link.id);
    const RoadClass& usual = source.profile.find_or_minor(link.road_class);
    Road road;
    road.from = node_for(link.from);
    road.to = node_for(link.to);
    road.source_id = link.id;
    road.name = link.name;
    road.road_class = known != nullptr || link.road_class.empty() ? usual.name : folded(link.road_class);
    road.homes = usual.homes;
    road.reversible = usual.major || !has_classes;
    road.length_m = link.length_m;
    road.speed_assumed = link.speed_assumed;
    road.lanes_assumed = link.way.lanes == 0;
    road.ab = link.way;
    if (link.speed_assumed) road.ab.time_s = 3.6 * link.length_m / usual.speed_kmh;
    road.ba.time_s = road.ab.time_s;
    if (road.lanes_assumed)
      road.ab.lanes = std::clamp(std::round(link.way.capacity_vph / kModelLaneVph), 1.0, kMostGuessedLanes);
    if (road.ab.capacity_vph > road.ab.lanes * kMostLaneVph) {
      too_high.add(link.id);
      road.ab.capacity_vph = road.ab.lanes * kModelLaneVph;
    }
    std::vector<RoadId>& opposite = unpaired[{road.to, road.from}];
    const auto twin = std::find_if(opposite.begin(), opposite.end(), [&](RoadId id) {
      const double other = map.roads()[id].length_m;
      return std::max(other, road.length_m) <= kSameRoadFactor * std::min(other, road.length_m);
    });
    if (twin == opposite.end()) {
      legs[link.id] = {RoadId(map.roads().size()), true};
      const std::pair ends{road.from, road.to};
      unpaired[ends].push_back(map.add_road(std::move(road), {nodes.at(link.from), nodes.at(link.to)}));
      continue;
    }
    legs[link.id] = {*twin, false};
    Road& first = map.roads()[*twin];
    first.ba = road.ab;
    first.reversible = first.reversible && road.reversible;
    first.lanes_assumed = first.lanes_assumed || road.lanes_assumed;
    first.speed_assumed = first.speed_assumed || road.speed_assumed;
    opposite.erase(twin);
  }
  if (map.roads().empty())
    throw InputError(source.path + ": it holds no links for cars. Check that it is the right file.");
  if (useless) {
    remarks.note(
        "not_for_cars",
        say("{}: links that have no capacity, or end where they start, were left out: {}{}.",
            file_named(source.path), grouped(useless.count), such_as(say("link {}", useless.first))));
  }
  if (unknown) {
    remarks.warn("unknown_class",
                 say("{}: links of no known class count as minor roads: {}{}.", file_named(source.path),
                     grouped(unknown.count), such_as(say("link {}", unknown.first))) +
                     advice(" Add their classes to a <profile>."));
  }
  ban_turns(links, legs, map.scenario.network);
  if (too_high) {
    remarks.warn(
        "capacity_not_hourly",
        say("{}: on {}{} the capacity is more than a road carries in an hour, so {} a lane was used. Give "
            "vehicles per hour.",
            file_named(source.path), counted(static_cast<double>(too_high.count), "link"),
            such_as(say("link {}", too_high.first)), grouped(kModelLaneVph)));
  }
  map.project(crs, source.assumed_crs, source.path);
  return map;
}

}  // namespace contraflow::io
