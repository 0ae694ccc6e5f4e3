#include "prepare/people/homes.hpp"

#include <algorithm>
#include <numeric>

#include "base/message.hpp"
#include "base/text.hpp"
#include "import/map/problems.hpp"

namespace contraflow::io {
namespace {

constexpr double kSiteSpacingM = 50;

/// A street this near to a polygon counts as in it, since census boundaries are drawn along streets.
constexpr double kTractMarginM = 15;

/// A point's reach is this times the root of its people: the radius that they fill at 90 to a square
/// kilometre.
constexpr double kReachM = 60;

/// The most people that a point puts on one site, if there are others within its reach.
constexpr double kMostPerSite = 100;

constexpr double kFarFromRoadM = 500;
constexpr double kTieM = 0.001;

double reach_of(const Census::Spot& spot, double usual_people) {
  return spot.reach_m > 0 ? spot.reach_m : kReachM * std::sqrt(spot.people > 0 ? spot.people : usual_people);
}

}  // namespace

Homes::Homes(const RoadMap& map, const std::vector<bool>& inhabited)
    : node_count_(map.nodes().size()),
      sites_(sites_on(map, inhabited)),
      index_(boxes_of(sites_, [](const Site& site) { return box_around(site.position, 0); })) {}

std::vector<Homes::Site> Homes::sites_on(const RoadMap& map, const std::vector<bool>& inhabited) {
  bool has_streets = false;
  for (RoadId id; id < inhabited.size(); ++id)
    has_streets = has_streets || (inhabited[id] && map.roads()[id].homes > 0);
  std::vector<Site> sites;
  for (RoadId id; id < inhabited.size(); ++id) {
    const Road& road = map.roads()[id];
    const double homes = has_streets ? road.homes : map.is_motorway(id) ? 0 : 1;
    if (!inhabited[id] || homes == 0 || road.crossover_vph > 0) continue;
    const double length = to_millimetres(length_of(map.shapes[id]));
    const int count = 2 * static_cast<int>(std::ceil(length / (2 * kSiteSpacingM)));
    for (int i = 0; i < count; ++i) {
      // People set off from the nearer end, or the end that a one-way street leads to. Never from an exit,
      // or they would be out without using any road.
      bool at_b = (road.ab.capacity_vph > 0) == (road.ba.capacity_vph > 0) ? 2 * i >= count
                                                                           : road.ab.capacity_vph > 0;
      if (map.nodes()[at_b ? road.to : road.from].exit) at_b = !at_b;
      sites.push_back({point_along(map.shapes[id], (i + 0.5) * length / count), at_b ? road.to : road.from,
                       homes * length / count});
    }
  }
  if (sites.empty()) {
    throw InputError(
        "The zone has no street that people could live on, only motorways. Use road data with local "
        "streets.");
  }
  return sites;
}

std::vector<std::size_t> Homes::nearest_sites(Point point, std::size_t count, double spread_m) const {
  std::vector<std::pair<double, std::size_t>> near;
  for (double radius = kSiteSpacingM;; radius *= 2) {
    near.clear();
    for (const std::size_t site : index_.meeting(box_around(point, radius))) {
      if (const double away = distance(sites_[site].position, point); away <= radius)
        near.emplace_back(away, site);
    }
    std::sort(near.begin(), near.end());
    if (near.size() >= count || (!near.empty() && near.front().first + spread_m <= radius)) break;
  }
  std::vector<std::size_t> sites;
  for (const auto& [away, site] : near) {
    // Sites that tie are all taken, or the order of the roads would decide.
    const bool wanted = sites.size() < count && away <= near.front().first + spread_m;
    if (!wanted && away > near[sites.size() - 1].first + kTieM) break;
    sites.push_back(site);
  }
  return sites;
}

void Homes::share_out(double people, const std::vector<std::size_t>& sites,
                      std::vector<double>& per_node) const {
  double weight = 0;
  for (const std::size_t site : sites) weight += sites_[site].weight;
  for (const std::size_t site : sites)
    per_node[sites_[site].node] += people * sites_[site].share * sites_[site].weight / weight;
}

void Homes::apply_shares(const Zone& zone) {
  for (Site& site : sites_) site.share = zone.order_at(site.position).share;
}

std::vector<double> Homes::spread_evenly(double people) const {
  std::vector<std::size_t> all(sites_.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<double> per_node(node_count_);
  share_out(people, all, per_node);
  return per_node;
}

std::vector<std::vector<std::size_t>> Homes::sites_by_spot(const std::vector<Census::Spot>& spots) const {
  double usual = 0;
  for (const Census::Spot& spot : spots) usual += spot.people / static_cast<double>(spots.size());
  double farthest = 0;
  for (const Census::Spot& spot : spots) farthest = std::max(farthest, reach_of(spot, usual));
  const BoxIndex index(
      boxes_of(spots, [](const Census::Spot& spot) { return box_around(spot.position, 0); }));
  std::vector<std::vector<std::size_t>> sites(spots.size());
  double guess = kSiteSpacingM;
  for (std::size_t site = 0; site < sites_.size() && !spots.empty(); ++site) {
    std::vector<std::size_t> owners;
    double nearest = 0;
    for (double radius = guess; owners.empty(); radius *= 2) {
      nearest = radius;
      for (const std::size_t spot : index.meeting(box_around(sites_[site].position, radius))) {
        const double away = distance(sites_[site].position, spots[spot].position);
        if (away > nearest || away > reach_of(spots[spot], usual)) continue;
        // Rows at one position, such as the age groups of one district, share their streets.
        if (away < nearest) owners.clear();
        nearest = away;
        owners.push_back(spot);
      }
      if (radius >= farthest) break;
    }
    // The next site is nearly always the next along the street.
    guess = std::min(nearest, farthest) + kSiteSpacingM;
    for (const std::size_t spot : owners) sites[spot].push_back(site);
  }
  return sites;
}

std::vector<double> Homes::spread(const Census& census, Remarks& remarks, const Monitor& monitor) const {
  std::vector<double> per_node(node_count_);
  double far = 0;
  const auto check_distance = [&](double people, Point centre) {
    const double away = distance(sites_[nearest_sites(centre, 1, 0).front()].position, centre);
    if (away <= kFarFromRoadM) return;
    far += people;
    mark(remarks, problem::kFarFromRoad, centre,
         say("{} people live {} from the nearest street.", grouped(std::ceil(people)), in_metres(away)))
        .amount = people;
  };
  const auto settle_nearest = [&](double people, Point centre, double spread_m) {
    const auto count = static_cast<std::size_t>(std::max(1.0, std::ceil(people / kMostPerSite)));
    share_out(people, nearest_sites(centre, count, spread_m), per_node);
    check_distance(people, centre);
  };
  for (const Census::Tract& tract : census.tracts) {
    monitor.check();
    const Shape around = tract.area.grown(kTractMarginM);
    std::vector<std::size_t> sites;
    for (const std::size_t site : index_.meeting(around.box())) {
      if (around.meets(Shape::point(sites_[site].position))) sites.push_back(site);
    }
    if (sites.empty()) {
      settle_nearest(tract.people, tract.area.inner_point(), std::sqrt(tract.area.area()));
    } else {
      share_out(tract.people, sites, per_node);
    }
  }
  std::vector<std::vector<std::size_t>> sites = sites_by_spot(census.spots);
  for (std::size_t i = 0; i < census.spots.size(); ++i) {
    const Census::Spot& spot = census.spots[i];
    monitor.check();
    if (spot.people <= 0) continue;
    const auto is_near = [&](std::size_t site) {
      return distance(sites_[site].position, spot.position) <= kFarFromRoadM;
    };
    if (spot.people > kMostPerSite * static_cast<double>(sites[i].size())) {
      settle_nearest(spot.people, spot.position, reach_of(spot, 0));
      continue;
    }
    share_out(spot.people, sites[i], per_node);
    if (std::none_of(sites[i].begin(), sites[i].end(), is_near)) check_distance(spot.people, spot.position);
  }
  if (far >= 0.5) {
    remarks.warn("far_from_road",
                 say("{} people live more than {} from any street in the zone{}. They start from the nearest "
                     "streets, and their way there is not timed. Check that the road data covers the zone.",
                     grouped(far), in_metres(kFarFromRoadM), as_pointer("; see the problems layer")));
  }
  return per_node;
}

}  // namespace contraflow::io
