#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "model/junctions.hpp"
#include "prepare/places/areas.hpp"
#include "prepare/places/plan_words.hpp"
#include "store/layer_writers.hpp"

namespace contraflow::io {
namespace {

using schema::kDistricts;
using schema::kOneWayOut;

/// The end of a shut link lies on a road, to within this rounding error.
constexpr double kOnRoadM = 1;

/// Finds the gate or private road that would give a neighbourhood a second way out.
class SecondWays {
 public:
  explicit SecondWays(const RoadMap& map) : map_(map) {
    if (map.backdrop.shut_links.empty()) return;
    const BoxIndex index(boxes_of(map.shapes));
    // At a junction there are several.
    const auto roads_at = [&](Point point) {
      std::vector<RoadId> roads;
      for (const std::size_t id : index.meeting(box_around(point, kOnRoadM))) {
        if (foot_on(map.shapes[id], point).offset <= kOnRoadM) roads.emplace_back(id);
      }
      return roads;
    };
    const auto add = [&](const ShutLink& link, Point near, Point far) {
      const std::vector<RoadId> reached = roads_at(far);
      for (const RoadId own : roads_at(near)) {
        from_road_.emplace(own, End{&link, far, reached});
      }
    };
    for (const ShutLink& link : map.backdrop.shut_links) {
      add(link, link.line.front(), link.line.back());
      add(link, link.line.back(), link.line.front());
    }
    if (!map.zone_outline.empty()) zone_ = Shape::enclosed_by(map.zone_outline);
  }

  /// The shortest link out of the inner roads, and the road that it reaches: none if it leaves the zone.
  std::pair<const ShutLink*, std::optional<RoadId>> from(const std::vector<RoadId>& inner,
                                                         RoadId way_out) const {
    const auto is_inner = [&](RoadId id) { return std::binary_search(inner.begin(), inner.end(), id); };
    const auto leads_on = [&](RoadId id) { return id != way_out && can_be_left(id); };
    std::pair<const ShutLink*, std::optional<RoadId>> best;
    for (const RoadId id : inner) {
      for (auto [entry, last] = from_road_.equal_range(id); entry != last; ++entry) {
        const End& end = entry->second;
        const auto onward = std::find_if(end.roads.begin(), end.roads.end(), leads_on);
        const bool leads_out =
            end.roads.empty()
                ? zone_ && !zone_->meets(Shape::point(end.position))
                : onward != end.roads.end() && std::none_of(end.roads.begin(), end.roads.end(), is_inner);
        if (leads_out && (best.first == nullptr || length_of(end.link->line) < length_of(best.first->line)))
          best = {end.link, end.roads.empty() ? std::nullopt : std::optional(*onward)};
      }
    }
    return best;
  }

 private:
  struct End {
    const ShutLink* link;
    Point position;
    std::vector<RoadId> roads;
  };

  bool can_be_left(RoadId id) const {
    return map_.nodes()[map_.roads()[id].from].stranded + map_.nodes()[map_.roads()[id].to].stranded == 0;
  }

  const RoadMap& map_;
  std::multimap<RoadId, End> from_road_;
  std::optional<Shape> zone_;
};

/// The pocket's roads, sorted. `loops` has the roads that start and end at one node, which Junctions omits.
std::vector<RoadId> roads_within(const Pocket& pocket, const Network& network, const Junctions& junctions,
                                 const std::multimap<NodeId, RoadId>& loops) {
  const std::set<NodeId> nodes(pocket.nodes.begin(), pocket.nodes.end());
  std::vector<RoadId> roads;
  for (const NodeId node : nodes) {
    for (const Leg leg : junctions.leaving(node)) {
      if (leg.forward && nodes.count(end_of(network, leg)) > 0) roads.push_back(leg.road);
    }
    for (auto [loop, last] = loops.equal_range(node); loop != last; ++loop) roads.push_back(loop->second);
  }
  std::sort(roads.begin(), roads.end());
  return roads;
}

void write_pockets(LayerWriter out, const NetworkWriter& layers, const Result& result,
                   const std::vector<DrawnPocket>& drawn, const PlaceNames& names) {
  const Network& network = result.scenario.network;
  for (std::size_t i = 0; i < drawn.size(); ++i) {
    const Pocket& pocket = result.pockets[i];
    const ShutLink* const link = drawn[i].second_way;
    const std::optional<RoadId> reached = drawn[i].second_way_to;
    std::string second;
    if (link != nullptr)
      second = describe(*link) + (reached ? ", to " + names.of_road(*reached) : ", out of the zone");
    out[kOneWayOut.name] = capitalised(names.of_district(pocket.nodes));
    out[kOneWayOut.vehicles] = pocket.vehicles;
    out[kOneWayOut.road_id] = NetworkWriter::road_cell(pocket.way_out.road);
    const std::string end = names.of_end(end_of(network, pocket.way_out), {pocket.way_out.road});
    out[kOneWayOut.way_out] = capitalised(
        fmt::format("{}, at {}", PlaceNames::shortened(names.of_road(pocket.way_out.road), end), end));
    out[kOneWayOut.second_way] = second.empty() ? Cell() : Cell(second);
    out.add(layers.placed(drawn[i].outline));
  }
}

}  // namespace

std::vector<std::vector<Polygon>> draw_districts(const RoadMap& map, const Result& result) {
  std::vector<std::vector<NodeId>> homes;
  homes.reserve(result.districts.size());
  for (const District& district : result.districts) homes.push_back(district.homes);
  std::vector<std::vector<Polygon>> outlines = share_out_land(map, homes);
  for (std::size_t i = 0; i < outlines.size(); ++i) {
    const auto own = map.district_outlines.find(result.districts[i].name);
    if (own != map.district_outlines.end() && !own->second.empty()) outlines[i] = own->second;
  }
  return outlines;
}

std::vector<DrawnPocket> draw_pockets(const RoadMap& map, const Result& result, const Workers& workers) {
  if (result.pockets.empty()) return {};
  const Network& network = result.scenario.network;
  const Junctions junctions(network);
  std::multimap<NodeId, RoadId> loops;
  for (RoadId id; id < network.roads.size(); ++id) {
    if (network.roads[id].from == network.roads[id].to) loops.emplace(network.roads[id].from, id);
  }
  const SecondWays second_ways(map);
  std::vector<DrawnPocket> drawn;
  for (const Pocket& pocket : result.pockets) {
    DrawnPocket& own = drawn.emplace_back();
    own.roads = roads_within(pocket, network, junctions, loops);
    std::tie(own.second_way, own.second_way_to) = second_ways.from(own.roads, pocket.way_out.road);
  }
  workers.for_each(drawn.size(), [&](std::size_t i) {
    drawn[i].outline = land_along(map, drawn[i].roads, map.positions[result.pockets[i].nodes.front()]);
  });
  return drawn;
}

void write_districts(GeoPackage& file, const NetworkWriter& layers, const RoadMap& map, const Result& result,
                     const Outlines& outlines) {
  const PlaceNames names(result.scenario.network);
  const std::vector<std::string> titles = names_of(result.districts, map, names);
  LayerWriter out(file, kDistricts);
  for (std::size_t i = 0; i < result.districts.size(); ++i) {
    const District& district = result.districts[i];
    out[kDistricts.district] = whole(i + 1);
    out[kDistricts.name] = titles[i];
    out[kDistricts.vehicles] = district.vehicles;
    out[kDistricts.route] = route_of(district, map, names);
    std::vector<std::string> ways;
    for (const District::WayOut& way : district.ways_out) ways.push_back(text_of(way.legs));
    ways.resize(std::max<std::size_t>(1, ways.size()));
    double start_min = kNoMinute;
    for (const NodeId home : district.homes) start_min = std::min(start_min, map.nodes()[home].start_min);
    out[kDistricts.road_ids] = ways.front();
    out[kDistricts.other_ids] = fmt::format("{}", fmt::join(ways.begin() + 1, ways.end(), ";"));
    out[kDistricts.start_min] = start_min;
    out[kDistricts.exit_node] = district.exit ? layers.node_cell(*district.exit) : Cell();
    out[kDistricts.min_90] = or_null(district.min_90);
    out[kDistricts.min_100] = or_null(district.min_100);
    out[kDistricts.margin_min] = minute_cell(district.margin_min);
    out[kDistricts.caught] = result.scenario.has_hazard ? Cell(district.caught) : Cell();
    out.add(layers.placed(outlines.districts[i]));
  }
  write_pockets({file, kOneWayOut}, layers, result, outlines.pockets, names);
}

}  // namespace contraflow::io
