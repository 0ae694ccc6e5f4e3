// The agency's own evacuation zones, which take the place of the districts that the engine would draw.
#include <algorithm>
#include <map>
#include <set>

#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/errors.hpp"
#include "import/tables/input_file.hpp"
#include "prepare/scenario/scenario_layers.hpp"

namespace contraflow::io {
namespace {

/// Each district gets a notice. A zone of more features than the first number is made of parcels or blocks.
constexpr std::size_t kMostFromTheZone = 200;
constexpr std::size_t kMostDistricts = 1000;

/// People start from the junctions of their street, which may lie just beyond their district.
constexpr double kReachM = 200;

using Features = std::vector<Zone::Feature>;

std::size_t count_districts(const Features& features) {
  std::set<std::string> names;
  std::size_t unnamed = 0;
  for (const Zone::Feature& feature : features) {
    if (feature.name.empty()) {
      ++unnamed;
    } else {
      names.insert(feature.name);
    }
  }
  return names.size() + unnamed;
}

/// A feature with no name is called by its place in the layer.
std::vector<std::string> names_of(const Features& features) {
  std::vector<std::string> names;
  for (const Zone::Feature& feature : features) {
    names.push_back(feature.name.empty() ? fmt::format("Unnamed zone {}", names.size() + 1)
                                         : decoded(feature.name, feature.place));
  }
  return names;
}

/// Where features overlap, as rings around a plant do, the smallest holds.
void assign(RoadMap& map, const Features& features) {
  const std::vector<std::string> names = names_of(features);
  std::vector<Box> boxes;
  std::vector<double> areas;
  for (const Zone::Feature& feature : features) {
    boxes.push_back(feature.area.box());
    areas.push_back(feature.area.area());
  }
  const BoxIndex index(boxes);
  for (NodeId id; id < map.nodes().size(); ++id) {
    std::pair<double, double> best{kReachM, 0};
    map.nodes()[id].district.clear();
    for (const std::size_t i : index.meeting(box_around(map.positions[id], kReachM))) {
      const std::pair own{features[i].area.distance_to(map.positions[id]), areas[i]};
      if (own >= best) continue;
      best = own;
      map.nodes()[id].district = names[i];
    }
  }
  std::map<std::string, std::vector<Shape>> parts;
  for (std::size_t i = 0; i < features.size(); ++i) {
    Shape own = features[i].area.copy();
    for (const std::size_t other : index.meeting(boxes[i])) {
      if (names[other] != names[i] && std::pair(areas[other], other) < std::pair(areas[i], i))
        own = own.without(features[other].area);
    }
    parts[names[i]].push_back(std::move(own));
  }
  map.district_outlines.clear();
  for (auto& [name, shapes] : parts)
    map.district_outlines[name] = Shape::union_of(std::move(shapes)).polygons();
}

void take_from_file(RoadMap& map, const PlanOptions& options, Remarks& remarks) {
  const About input(remarks, "districts");
  Remarks as_a_zone;
  const Zone layer =
      Zone::from_file(options.districts, "", map.projection, as_a_zone, options.districts_field);
  if (count_districts(layer.features) > kMostDistricts) {
    throw InputError(
        say("{}: it has more than the limit of {} districts. Keep those near the zone, or name the "
            "column that groups them with <districts-field>.",
            options.districts, grouped(kMostDistricts)));
  }
  if (layer.has_starts || layer.has_shares) {
    remarks.warn("unused_column",
                 say("{}: its start_min and share were not used. To stage the order, give this "
                     "layer as <zone>.",
                     file_named(options.districts)));
  }
  assign(map, layer.features);
  double outside = 0;
  for (const Node& node : map.nodes()) outside += node.district.empty() ? node.evacuees : 0;
  if (outside > 0 && outside == total_evacuees(map.scenario.network))
    throw InputError(say("{}: nobody who leaves lives in any of its polygons. Check that it covers the zone.",
                         options.districts));
  if (outside < 1) return;
  remarks.warn("outside_districts",
               say("{}: {} start outside all its polygons. They form a district of their own.",
                   file_named(options.districts), counted(outside, "vehicle")));
}

}  // namespace

void name_districts(RoadMap& map, const Zone* zone, const PlanOptions& options, Remarks& remarks) {
  const std::size_t in_zone = zone != nullptr ? count_districts(zone->features) : 0;
  if (options.districts.empty() && in_zone < 2) return;
  remarks.forget("districts");
  if (!options.districts.empty()) return take_from_file(map, options, remarks);
  if (in_zone <= kMostFromTheZone) return assign(map, zone->features);
  remarks.note("districts_drawn",
               say("{}: its {} features are too many to be districts, so the plan draws its own.",
                   file_named(options.zone), grouped(in_zone)) +
                   advice(" To use yours, give <districts>."));
}

}  // namespace contraflow::io
