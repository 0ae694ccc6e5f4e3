#include "store/measure_writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "prepare/places/place_names.hpp"

namespace contraflow::io {
namespace {

std::string reasons_of(const ControlPoint& point) {
  std::vector<const char*> reasons;
  if (point.corridor_starts) reasons.push_back("corridor starts");
  if (point.corridor_ends) reasons.push_back("corridor ends");
  if (point.corridor_forks) reasons.push_back("corridor forks");
  if (point.directs && !point.merge && !point.crossing) reasons.push_back("signal or sign");
  if (point.directs && point.merge) reasons.push_back("merge");
  if (point.directs && point.crossing) reasons.push_back("crossing");
  return fmt::format("{}", fmt::join(reasons, ", "));
}

class ControlPointWriter {
 public:
  ControlPointWriter(GeoPackage& file, const NetworkWriter& layers, const RoadMap& map)
      : file_(file), layers_(layers), map_(map), names_(map.scenario.network) {}

  void write(const schema::ControlPoints& layer, const Staffing& staffing, double until_min) {
    LayerWriter out = layers_.begin(file_, layer);
    std::size_t rank = 0;
    for (const ControlPoint& point : staffing.points) {
      double first = Closure::kForGood;
      double last = 0;
      std::string streams = point.arriving >= 0.5 ? "Reaching their exit: " + grouped(point.arriving) : "";
      for (const Turn& turn : point.turns) {
        first = std::min(first, turn.first_min);
        last = std::max(last, turn.last_min);
      }
      for (const auto& [words, vehicles] : streams_out_of(point)) {
        if (vehicles >= 0.5)
          streams += fmt::format("{}{}: {}", streams.empty() ? "" : "\n", words, grouped(vehicles));
      }
      // A corridor's end or fork must be held for as long as the road is reversed, whatever passes it.
      if (point.corridor_starts || point.corridor_ends || point.corridor_forks || point.turns.empty()) {
        first = 0;
        last = until_min;
      } else {
        first = std::min(last, std::max(first, simulated_setup_min(map_.scenario)));
      }
      out[layer.rank] = whole(++rank);
      out[layer.node_id] = layers_.node_cell(point.node);
      out[layer.place] = names_.of_junction(point.node);
      out[layer.reason] = reasons_of(point);
      out[layer.streams] = streams;
      out[layer.vehicles] = point.vehicles;
      out[layer.held_up] = point.held_up;
      out[layer.start_min] = first;
      out[layer.end_min] = last;
      out[layer.directs] = flag(point.directs);
      out[layer.keep] = flag(point.directs && map_.nodes()[point.node].kept_officer);
      out.add(layers_.positions[point.node]);
    }
  }

 private:
  /// The heaviest first. A post may span several nodes, so a vehicle counts at the turn by which it leaves.
  std::vector<std::pair<std::string, double>> streams_out_of(const ControlPoint& point) const {
    std::map<std::string, double> vehicles;
    for (const Turn& turn : point.turns) {
      if (std::count(point.nodes.begin(), point.nodes.end(), end_of(map_.scenario.network, turn.out)) == 0)
        vehicles[words_for(turn)] += turn.vehicles;
    }
    std::vector<std::pair<std::string, double>> streams(vehicles.begin(), vehicles.end());
    std::stable_sort(streams.begin(), streams.end(),
                     [](const auto& a, const auto& b) { return a.second > b.second; });
    return streams;
  }

  /// Such as "Mill Lane (N) to Coast Road (E)". The letters tell on which side of the junction.
  std::string words_for(const Turn& turn) const {
    const auto side = [&](Leg outward) {
      constexpr std::array kSides{"E", "NE", "N", "NW", "W", "SW", "S", "SE"};
      return kSides.at(compass_point_of(bearing_of(map_.scenario.network, outward)));
    };
    return fmt::format("{} ({}) to {} ({}{})", names_.of_approach(turn.in), side(turn.in.back()),
                       names_.of_way_on(turn.out), side(turn.out),
                       is_turned_round(map_.scenario.network, turn.out) ? ", reversed" : "");
  }

  GeoPackage& file_;
  const NetworkWriter& layers_;
  const RoadMap& map_;
  PlaceNames names_;
};

}  // namespace

void write_control_points(GeoPackage& file, const NetworkWriter& layers, const RoadMap& map,
                          const Result& result, double until_min) {
  ControlPointWriter writer(file, layers, map);
  writer.write(schema::kControlPoints, result.after.staffing, until_min);
  writer.write(schema::kBaselineControlPoints, result.before.staffing, until_min);
}

}  // namespace contraflow::io
