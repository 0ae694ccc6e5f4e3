// What only the papers need of a plan: its districts and signs, and what to call it.
#include "report/pages/saved_papers.hpp"

#include <cpl_vsi.h>
#include <fmt/chrono.h>
#include <fmt/format.h>

#include <algorithm>
#include <ctime>
#include <utility>

#include "import/gis/shape.hpp"
#include "prepare/places/areas.hpp"
#include "prepare/places/place_names.hpp"
#include "prepare/scenario/scenario_tables.hpp"
#include "store/saved_network.hpp"

namespace contraflow::report {
namespace {

namespace schema = io::schema;
using schema::kDistricts;
using schema::kOneWayOut;
using schema::kQueues;
using schema::kSigns;

constexpr std::size_t kMostPlacesInTitle = 2;

int whole_in(const io::PlanRows& rows, const schema::Column& column) {
  return static_cast<int>(std::min(rows.required_amount(column), 1e9));
}

class PapersReader {
 public:
  PapersReader(const io::PlanReader& file, const io::Transform& to_plane, SavedPlan& plan)
      : file_(file), to_plane_(to_plane), plan_(plan), names_(plan.network) {
    for (RoadId id; id < plan.roads.size(); ++id) roads_[plan.roads[id].id] = id;
  }

  void read() {
    plan_.backdrop = read_backdrop(file_, to_plane_);
    if (file_.has(kDistricts)) read_districts();
    if (file_.has(kSigns)) read_signs();
    if (file_.has(kOneWayOut)) read_pockets();
    if (file_.has(kQueues)) read_queues();
    if (file_.has(schema::kClosures)) read_closures();
    plan_.title = plan_.setting("title").empty() ? title() : plan_.setting("title");
    plan_.units = units();
    const std::time_t now = std::time(nullptr);
    std::tm today{};
    VSILocalTime(&now, &today);
    plan_.date = fmt::format("{} {:%B %Y}", today.tm_mday, today);
  }

 private:
  void follow_route(const std::string& legs, SavedPlan::District& district) const {
    std::string last;
    io::Polyline way;
    for (const std::string& leg : split(legs, ' ')) {
      const bool forward = leg.empty() || leg[0] != '-';
      const auto found = roads_.find(leg.substr(forward ? 0 : 1));
      if (found == roads_.end()) continue;
      const SavedPlan::Road& road = plan_.roads[found->second];
      const io::Polyline line =
          forward != road.turned ? road.line : io::Polyline(road.line.rbegin(), road.line.rend());
      way.insert(way.end(), line.begin(), line.end());
      const bool told = !road.name.empty() && contains(district.route, road.name);
      if (road.name != std::exchange(last, road.name) && told) district.streets.push_back({road.name, {}});
      if (told) {
        io::Polyline& street = district.streets.back().line;
        street.insert(street.end(), line.begin(), line.end());
      }
    }
    if (!way.empty()) district.ways_out.push_back(std::move(way));
  }

  /// The home that is nearest to the middle of them all, so that its number is sure to lie within it.
  io::Point centre_of(int number) const {
    io::Polyline homes;
    io::Point sum;
    for (const auto& [id, node] : plan_.nodes) {
      if (node.district != number) continue;
      homes.push_back(node.position);
      sum = {sum.x + node.position.x, sum.y + node.position.y};
    }
    const auto count = static_cast<double>(homes.size());
    const auto nearer = [mean = io::Point{sum.x / count, sum.y / count}](io::Point a, io::Point b) {
      return distance(a, mean) < distance(b, mean);
    };
    return homes.empty() ? io::Point() : *std::min_element(homes.begin(), homes.end(), nearer);
  }

  void read_districts() {
    for (io::PlanRows rows = file_.rows_of(kDistricts); rows.next();) {
      SavedPlan::District& district = plan_.districts.emplace_back();
      district.number = whole_in(rows, kDistricts.district);
      district.name = rows.text(kDistricts.name);
      district.route = rows.text(kDistricts.route);
      district.exit_node = rows.text(kDistricts.exit_node);
      district.vehicles = rows.required_amount(kDistricts.vehicles);
      district.min_90 = rows.amount(kDistricts.min_90);
      district.margin_min = rows.number(kDistricts.margin_min);
      district.outline = io::polygons_in(rows.geometry());
      for (io::Polygon& polygon : district.outline) to_plane_.apply(polygon);
      district.centre = centre_of(district.number);
      for (const std::string& legs :
           split(rows.text(kDistricts.road_ids) + ";" + rows.text(kDistricts.other_ids), ';'))
        follow_route(legs, district);
    }
  }

  void read_signs() {
    for (io::PlanRows rows = file_.rows_of(kSigns); rows.next();) {
      for (const io::Point point : io::points_in(rows.geometry()))
        plan_.signs.push_back({whole_in(rows, kSigns.sign), to_plane_(point), rows.text(kSigns.node_id),
                               rows.text(kSigns.place), rows.text(kSigns.message)});
    }
  }

  void read_pockets() {
    for (io::PlanRows rows = file_.rows_of(kOneWayOut); rows.next();)
      plan_.pockets.push_back({rows.text(kOneWayOut.name), rows.required_amount(kOneWayOut.vehicles),
                               rows.text(kOneWayOut.way_out), rows.text(kOneWayOut.second_way)});
  }

  void read_queues() {
    std::map<std::string, double> vehicles;
    for (io::PlanRows rows = file_.rows_of(kQueues); rows.next();) {
      const auto road = roads_.find(rows.text(kQueues.road_id));
      const double found = rows.amount(kQueues.at_hazard).value_or(0);
      if (rows.text(kQueues.stage) == "after" && road != roads_.end() && found > 0)
        vehicles[names_.of_road(road->second)] += found;
    }
    for (const auto& entry : vehicles) plan_.overtaken.push_back(entry.first);
    std::stable_sort(plan_.overtaken.begin(), plan_.overtaken.end(),
                     [&](const std::string& a, const std::string& b) { return vehicles[a] > vehicles[b]; });
  }

  void read_closures() {
    for (io::PlanRows rows = file_.rows_of(schema::kClosures); rows.next();) {
      if (const auto road = roads_.find(rows.text(schema::kClosures.road_id)); road != roads_.end())
        plan_.closed_roads.push_back({road->second, io::read_closure(rows)});
    }
  }

  /// By the zone's towns and then its most populous places, or else by its busiest street.
  std::string title() const {
    const std::optional<io::Shape> zone =
        plan_.zone_edge.empty() ? std::nullopt : std::optional(io::Shape::enclosed_by(plan_.zone_edge));
    const io::Localities localities(plan_.backdrop);
    std::map<const io::NamedPlace*, double> vehicles;
    for (const auto& [id, node] : plan_.nodes) {
      if (node.evacuees > 0) vehicles[localities.at(node.position)] += node.evacuees;
    }
    std::vector<const io::NamedPlace*> places;
    for (const io::NamedPlace& place : plan_.backdrop.places) {
      if (zone ? zone->meets(io::Shape::point(place.position)) : vehicles[&place] > 0)
        places.push_back(&place);
    }
    const auto standing = [&](const io::NamedPlace* place) {
      return std::pair(place->is_town() ? place->rank() : io::NamedPlace::kKinds.size(), -vehicles[place]);
    };
    std::stable_sort(places.begin(), places.end(),
                     [&](const auto* a, const auto* b) { return standing(a) < standing(b); });
    if (places.size() == 1) return "Evacuation plan for " + places[0]->name;
    if (places.size() == kMostPlacesInTitle)
      return fmt::format("Evacuation plan for {} and {}", places[0]->name, places[1]->name);
    if (!places.empty())
      return fmt::format("Evacuation plan for {}, {} and their surroundings", places[0]->name,
                         places[1]->name);
    std::map<std::string, double> driven;
    for (const SavedPlan::Road& road : plan_.roads)
      driven[road.name] += road.name.empty() ? 0 : road.length_m * road.vehicles;
    const auto busiest = std::max_element(driven.begin(), driven.end(),
                                          [](const auto& a, const auto& b) { return a.second < b.second; });
    return busiest == driven.end() || busiest->first.empty()
               ? "Evacuation plan"
               : "Evacuation plan for the area of " + busiest->first;
  }

  Units units() const {
    const Units local = plan_.projection.plane
                            ? units_at(io::Transform(plan_.projection.plane, io::longitude_latitude(),
                                                     file_.path())(io::Point()))
                            : Units::km;
    const std::string asked = plan_.setting("units");
    return asked == "km" ? Units::km : asked == "miles" && local == Units::km ? Units::miles_and_feet : local;
  }

  const io::PlanReader& file_;
  const io::Transform& to_plane_;
  SavedPlan& plan_;
  io::PlaceNames names_;
  std::map<std::string, RoadId> roads_;  ///< By their ids in the file.
};

}  // namespace

void read_papers(const io::PlanReader& file, const io::Transform& to_plane, SavedPlan& plan) {
  PapersReader(file, to_plane, plan).read();
}

}  // namespace contraflow::report
