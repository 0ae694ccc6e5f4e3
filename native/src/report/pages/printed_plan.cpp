#include "report/pages/printed_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "base/text.hpp"
#include "import/gis/shape.hpp"
#include "model/junctions.hpp"
#include "prepare/places/areas.hpp"
#include "prepare/places/plan_words.hpp"

namespace contraflow::report {
namespace {

Units units_of(const io::SavedPlan& saved) {
  const std::string& asked = saved.options.units;
  const io::Crs& plane = saved.map.projection.plane;
  Units local = Units::km;
  if (plane && asked != "km") {
    const io::Point middle = io::Transform(plane, io::longitude_latitude(), saved.file_name)(io::Point());
    local = units_at(middle);
  }
  return asked == "miles" && local == Units::km ? Units::miles_and_feet : local;
}

/// The zone's towns, and then its most populous other places.
std::vector<const io::NamedPlace*> chief_places_of(const io::RoadMap& map) {
  const std::optional<io::Shape> zone =
      map.zone_outline.empty() ? std::nullopt : std::optional(io::Shape::enclosed_by(map.zone_outline));
  const io::Localities localities(map.backdrop);
  std::map<const io::NamedPlace*, double> vehicles;
  for (NodeId id; id < map.nodes().size(); ++id) {
    if (map.nodes()[id].evacuees > 0) vehicles[localities.at(map.positions[id])] += map.nodes()[id].evacuees;
  }
  std::vector<const io::NamedPlace*> places;
  for (const io::NamedPlace& place : map.backdrop.places) {
    if (zone ? zone->meets(io::Shape::point(place.position)) : vehicles[&place] > 0) places.push_back(&place);
  }
  const auto standing = [&](const io::NamedPlace* place) {
    return std::pair(place->is_town() ? place->rank() : io::NamedPlace::kKinds.size(), -vehicles[place]);
  };
  std::stable_sort(places.begin(), places.end(),
                   [&](const auto* a, const auto* b) { return standing(a) < standing(b); });
  return places;
}

std::string title_of(const io::SavedPlan& saved) {
  if (!saved.options.title.empty()) return saved.options.title;
  const std::vector<const io::NamedPlace*> places = chief_places_of(saved.map);
  if (places.size() == 1) return "Evacuation plan for " + places[0]->name;
  if (places.size() == 2)
    return fmt::format("Evacuation plan for {} and {}", places[0]->name, places[1]->name);
  if (!places.empty())
    return fmt::format("Evacuation plan for {}, {} and their surroundings", places[0]->name, places[1]->name);
  std::map<std::string, double> driven;
  for (RoadId id; id < saved.traffic.size(); ++id) {
    const Road& road = saved.map.roads()[id];
    if (!road.name.empty())
      driven[road.name] += road.length_m * (saved.traffic[id].ab + saved.traffic[id].ba);
  }
  const auto busiest = std::max_element(driven.begin(), driven.end(),
                                        [](const auto& a, const auto& b) { return a.second < b.second; });
  return busiest == driven.end() ? "Evacuation plan" : "Evacuation plan for the area of " + busiest->first;
}

/// The home that is nearest to the middle of them all, so that the district's number is drawn within it.
io::Point centre_of(const io::SavedPlan& saved, int district) {
  io::Polyline homes;
  io::Point sum;
  for (NodeId id; id < saved.district_of.size(); ++id) {
    if (saved.district_of[id] != district) continue;
    homes.push_back(saved.map.positions[id]);
    sum = {sum.x + homes.back().x, sum.y + homes.back().y};
  }
  if (homes.empty()) return {};
  const auto count = static_cast<double>(homes.size());
  const auto nearer = [mean = io::Point{sum.x / count, sum.y / count}](io::Point a, io::Point b) {
    return distance(a, mean) < distance(b, mean);
  };
  return *std::min_element(homes.begin(), homes.end(), nearer);
}

/// The name may start the words, and so have a capital.
std::string renamed(const std::string& words, const std::string& from, const std::string& to) {
  if (from == to) return words;
  return replaced(replaced(words, from, to), io::capitalised(from), io::capitalised(to));
}

using Chain = std::vector<Leg>;

class StretchFinder {
 public:
  explicit StretchFinder(const PrintedPlan& plan) : plan_(plan), network_(plan.network) {}

  std::vector<Stretch> find(const Corridor& corridor) const {
    std::vector<Stretch> stretches;
    for (const Chain& chain : chains_in(corridor)) {
      for (const Chain& run : runs_in(chain)) stretches.push_back(stretch_of(run));
    }
    return stretches;
  }

 private:
  double metres_of(const Chain& chain) const {
    double metres = 0;
    for (const Leg leg : chain) metres += network_.roads[leg.road].length_m;
    return metres;
  }

  /// The roads of each name are joined first, so that a ramp cannot cut the main line in two.
  std::vector<Chain> chains_in(const Corridor& corridor) const {
    std::map<std::string, std::vector<Chain>> by_name;
    for (const RoadId id : corridor.roads)
      by_name[network_.roads[id].name].push_back({leg_along(id, plan_.reversals[id])});
    std::vector<Chain> streets;
    for (const auto& [name, pieces] : by_name) {
      for (Chain& street : joined(pieces)) streets.push_back(std::move(street));
    }
    std::vector<Chain> chains = joined(streets);
    std::stable_sort(chains.begin(), chains.end(),
                     [&](const Chain& a, const Chain& b) { return metres_of(a) > metres_of(b); });
    return chains;
  }

  std::vector<Chain> joined(const std::vector<Chain>& pieces) const {
    std::vector<io::Polyline> lines;
    lines.reserve(pieces.size());
    for (const Chain& piece : pieces) {
      lines.push_back({plan_.map.positions[start_of(network_, piece.front())],
                       plan_.map.positions[end_of(network_, piece.back())]});
    }
    std::vector<Chain> chains;
    for (const std::vector<std::size_t>& positions : io::chains_of(lines)) {
      Chain& chain = chains.emplace_back();
      for (const std::size_t i : positions) chain.insert(chain.end(), pieces[i].begin(), pieces[i].end());
    }
    return chains;
  }

  bool was_one_way(Leg leg) const {
    return (leg.forward ? network_.roads[leg.road].ab : network_.roads[leg.road].ba).lanes == 0;
  }

  /// Each run has one name, apart from a short bridge, and was one-way or two-way throughout.
  std::vector<Chain> runs_in(const Chain& chain) const {
    std::vector<Chain> runs;
    for (const Leg leg : chain) {
      const auto is_alike = [&](const Chain& run) { return was_one_way(run.front()) == was_one_way(leg); };
      const auto goes_on = [&](const Chain& run) {
        return is_alike(run) && plan_.names.of_road(run.front().road) == plan_.names.of_road(leg.road);
      };
      if (runs.size() > 1 && goes_on(runs[runs.size() - 2]) && is_alike(runs.back()) &&
          metres_of(runs.back()) < io::kMostInterruptionM) {
        const Chain bridge = std::move(runs.back());
        runs.pop_back();
        runs.back().insert(runs.back().end(), bridge.begin(), bridge.end());
      }
      if (runs.empty() || !goes_on(runs.back())) runs.emplace_back();
      runs.back().push_back(leg);
    }
    return runs;
  }

  Stretch stretch_of(const Chain& run) const {
    const Leg first = run.front();
    const Leg last = run.back();
    return {run, io::capitalised(plan_.names.of_road(first.road)),
            plan_.names.of_end(start_of(network_, first), {first.road}),
            plan_.names.of_end(end_of(network_, last), {last.road}),
            plan_.map.projection.plane
                ? io::compass_word(plan_.line_of(first).front(), plan_.line_of(last).back())
                : ""};
  }

  const PrintedPlan& plan_;
  const Network& network_;
};

}  // namespace

PrintedPlan::PrintedPlan(const io::SavedPlan& plan)
    : saved(plan),
      map(plan.map),
      network(map.scenario.network),
      reversals(plan.plan.value().reversals),
      summary(plan.summary),
      units(units_of(plan)),
      names(network, [chosen = units](double metres) { return length_text(metres, chosen); }),
      title(title_of(plan)),
      stored_names_(network),
      intersections_(intersections_of(network)) {
  const IdVector<NodeId, Arms> arms = arms_under(network, reversals);
  for (NodeId id; id < arms.size(); ++id) {
    if (arms[id].is_end() || arms[id].forks() > 0) guarded_.insert(intersections_[id]);
  }
  for (const Feature& row : rows(schema::kDistricts)) districts.push_back(district_in(row));
}

PrintedDistrict PrintedPlan::district_in(const Feature& row) const {
  using schema::kDistricts;
  PrintedDistrict district{&row, row.serial(kDistricts.district), row.text(kDistricts.route)};
  district.centre = centre_of(saved, district.number);
  for (const std::string& ids :
       split(row.text(kDistricts.road_ids) + ";" + row.text(kDistricts.other_ids), ';')) {
    std::vector<Leg> way;
    for (const std::string& id : split(ids, ' ')) {
      if (const std::optional<Leg> leg = saved.leg_with(id)) way.push_back(*leg);
    }
    if (way.empty()) continue;
    district.route = at_end(district.route, end_of(network, way.back()), {way.back().road});
    const std::vector<std::string> named = io::roads_named_on(way, map, names);
    io::Polyline& whole = district.ways_out.emplace_back();
    std::string last;
    for (const Leg leg : way) {
      const io::Polyline line = line_of(leg);
      whole.insert(whole.end(), line.begin(), line.end());
      const std::string& name = network.roads[leg.road].name;
      const bool is_new = name != std::exchange(last, name);
      if (name.empty() || std::count(named.begin(), named.end(), name) == 0) continue;
      if (is_new) district.streets.push_back({name, {}});
      io::Polyline& street = district.streets.back().line;
      street.insert(street.end(), line.begin(), line.end());
    }
  }
  return district;
}

io::Polyline PrintedPlan::line_of(Leg leg) const {
  const io::Polyline& shape = map.shapes[leg.road];
  return leg.forward ? shape : io::Polyline(shape.rbegin(), shape.rend());
}

double PrintedPlan::new_lanes_of(Leg leg) const {
  const Ways ways = ways_under(network.roads[leg.road], reversals[leg.road], map.scenario.reversed_capacity);
  return (leg.forward ? ways.ab : ways.ba).lanes;
}

std::string PrintedPlan::at_junction(const std::string& words, std::optional<NodeId> node) const {
  return node ? renamed(words, stored_names_.of_junction(*node), names.of_junction(*node)) : words;
}

std::string PrintedPlan::at_end(const std::string& words, NodeId node,
                                const std::vector<RoadId>& along) const {
  return renamed(words, stored_names_.of_end(node, along), names.of_end(node, along));
}

std::string PrintedPlan::place_of_diversion(const Feature& row) const {
  const Leg closed = saved.leg_in(row, schema::kBarriers.closes).value();
  return at_end(row.text(schema::kBarriers.place), start_of(network, closed), {closed.road});
}

bool PrintedPlan::guards_a_corridor(const Feature& post) const {
  return guarded_.count(intersections_[saved.node_in(post, schema::kControlPoints.node_id).value()]) > 0;
}

std::vector<Stretch> PrintedPlan::stretches_of(const Corridor& corridor) const {
  return StretchFinder(*this).find(corridor);
}

}  // namespace contraflow::report
