#include "prepare/turns/ban_list.hpp"

#include <algorithm>

namespace contraflow::io {

double BanList::capacity_of(Leg leg) const {
  const Road& road = network_.roads[leg.road];
  return (leg.forward ? road.ab : road.ba).capacity_vph;
}

bool BanList::is_banned(Leg from, Leg to) const {
  return junctions_.is_banned(from, to) || added_.count({number_of(from), number_of(to)}) > 0;
}

void BanList::ban(Leg from, Leg to, std::string reason) {
  if (is_banned(from, to)) return;
  added_.emplace(number_of(from), number_of(to));
  network_.banned_turns.push_back({from, to, std::move(reason)});
}

std::vector<Leg> BanList::after(Leg leg) const {
  std::vector<Leg> legs;
  for (const Leg out : leaving(end_of(network_, leg))) {
    if (out.road != leg.road && is_open(out) && !is_banned(leg, out)) legs.push_back(out);
  }
  return legs;
}

std::vector<Leg> BanList::before(Leg leg) const {
  std::vector<Leg> legs;
  for (const Leg out : leaving(start_of(network_, leg))) {
    if (out.road != leg.road && is_open(out.back()) && !is_banned(out.back(), leg))
      legs.push_back(out.back());
  }
  return legs;
}

Polyline shape_of(const RoadMap& map, Leg leg) {
  Polyline shape = map.shapes[leg.road];
  if (!leg.forward) std::reverse(shape.begin(), shape.end());
  return shape;
}

}  // namespace contraflow::io
