#include "reference.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "lemon.hpp"

namespace contraflow::test {
namespace {

constexpr double kUnitsPerVehicle = 3'600'000;

Way way_of(const Scenario& scenario, const Reversals& plan, Leg leg) {
  const Ways ways = ways_under(scenario.network.roads[leg.road], plan[leg.road], scenario.reversed_capacity);
  return leg.forward ? ways.ab : ways.ba;
}

/// The share of its capacity that a road has for a vehicle that enters it at that minute.
double open_share(const Road& road, const Way& way, double minute) {
  double share = 1;
  for (const Closure& closure : road.closures) {
    if (minute + way.time_s / 60 > closure.start_min && minute < closure.end_min)
      share = std::min(share, closure.factor);
  }
  return share;
}

/// The vehicles an hour that may enter a leg at that minute.
double capacity_at(const Scenario& scenario, const Reversals& plan, Leg leg, double minute) {
  const Road& road = scenario.network.roads[leg.road];
  const Way way = way_of(scenario, plan, leg);
  const double own = std::min(way.capacity_vph, (leg.forward ? road.ab : road.ba).capacity_vph);
  return open_share(road, way, minute) * (minute < scenario.setup_min ? own : way.capacity_vph);
}

bool is_banned(const Network& network, Leg from, Leg to) {
  return std::any_of(network.banned_turns.begin(), network.banned_turns.end(),
                     [&](const BannedTurn& ban) { return ban.from == from && ban.to == to; });
}

double ready_at(const Scenario& scenario, const Node& node, double minute) {
  minute -= node.start_min;
  double share = minute < 0 ? 0 : 1;
  for (std::size_t i = 1; i < scenario.departures.size(); ++i) {
    const DeparturePoint& a = scenario.departures[i - 1];
    const DeparturePoint& b = scenario.departures[i];
    if (a.minute <= minute && minute < b.minute)
      share = a.share + (b.share - a.share) * (minute - a.minute) / (b.minute - a.minute);
  }
  return std::min(node.evacuees, share * (node.evacuees + node.stranded));
}

/// Empty if no more have left a home at any time than are ready then.
std::string early_start_in(const Scenario& scenario, const Schedule& schedule) {
  std::map<std::uint32_t, std::vector<Departure>> by_home;
  for (const Route& route : schedule)
    by_home[route.home].insert(by_home[route.home].end(), route.departures.begin(), route.departures.end());
  for (const auto& [home, departures] : by_home) {
    const Node& node = scenario.network.nodes[home];
    std::vector<double> minutes{node.start_min - 1e-7};
    for (const DeparturePoint& point : scenario.departures)
      minutes.push_back(node.start_min + point.minute - 1e-7);
    for (const Departure& departure : departures) minutes.push_back(departure.end_min);
    for (const double minute : minutes) {
      double left = 0;
      for (const Departure& one : departures)
        left += one.vehicles * std::clamp((minute - one.start_min) / (one.end_min - one.start_min), 0.0, 1.0);
      if (left > ready_at(scenario, node, minute) + 1e-4) return "someone leaves before their time";
    }
  }
  return {};
}

}  // namespace

// Every leg has a vertex at each of its ends in every slice, and every turn that is not banned has an arc.
// Without bans, the ends that meet at a node are one vertex, which is many times quicker.
double reference_vehicles_out(const Scenario& scenario, const Reversals& plan, double slice_s, int slices) {
  const Network& network = scenario.network;
  const std::size_t nodes = network.nodes.size();
  std::vector<Leg> legs;
  for (RoadId id; id < plan.size(); ++id) {
    for (const Leg leg : {Leg{id, true}, Leg{id, false}}) {
      if (start_of(network, leg) != end_of(network, leg) && way_of(scenario, plan, leg).capacity_vph > 0)
        legs.push_back(leg);
    }
  }
  const bool bans = !network.banned_turns.empty();
  const std::size_t per_slice = nodes + (bans ? 2 * legs.size() : nodes);
  const auto home = [&](std::size_t node, long slice) { return 2 + slice * per_slice + node; };
  const auto start = [&](std::size_t leg, long slice) {
    return home(nodes, slice) + (bans ? 2 * leg : start_of(network, legs[leg]));
  };
  const auto end = [&](std::size_t leg, long slice) {
    return home(nodes, slice) + (bans ? 2 * leg + 1 : end_of(network, legs[leg]));
  };
  const auto door = [&](std::size_t node) { return home(node, slices + 1); };
  const auto units = [](double vehicles) { return std::llround(vehicles * kUnitsPerVehicle); };
  const std::int64_t all = units(total_evacuees(network)) + 1000;
  const bool may_wait =
      scenario.setup_min == 0 && std::all_of(network.roads.begin(), network.roads.end(),
                                             [](const Road& road) { return road.closures.empty(); });
  LemonNetwork expanded(door(nodes));
  for (std::size_t id = 0; id < nodes; ++id) {
    const Node& node = network.nodes[id];
    if (node.exit) expanded.add(door(id), 1, node.holds ? units(*node.holds) : all);
    if (node.exit) expanded.add(0, door(id), units(node.evacuees));
    std::int64_t ready = 0;
    for (int slice = 0; slice < slices && !node.exit; ++slice) {
      const std::int64_t now = units(ready_at(scenario, node, ((slice + 1) * slice_s - 1e-9) / 60));
      expanded.add(0, home(id, slice), now - ready);
      ready = now;
      expanded.add(home(id, slice), home(id, slice + 1), all);
    }
  }
  std::set<std::size_t> starts;
  std::set<std::size_t> ends;
  for (std::size_t i = 0; i < legs.size(); ++i) {
    const NodeId to = end_of(network, legs[i]);
    const bool is_first_out = starts.insert(start(i, 0)).second;
    const bool is_first_in = ends.insert(end(i, 0)).second;
    std::vector<std::size_t> onward;
    for (std::size_t j = 0; bans && j < legs.size(); ++j) {
      if (start_of(network, legs[j]) == to && !is_banned(network, legs[i], legs[j])) onward.push_back(j);
    }
    const long length = std::lround(way_of(scenario, plan, legs[i]).time_s / slice_s);
    for (long slice = 0; slice < slices; ++slice) {
      if (is_first_out) expanded.add(home(start_of(network, legs[i]), slice), start(i, slice), all);
      const double vph =
          capacity_at(scenario, plan, legs[i], (static_cast<double>(slice) + 0.5) * slice_s / 60);
      if (slice + length < slices)
        expanded.add(start(i, slice), end(i, slice + length), units(vph * slice_s / 3600));
      if (is_first_in && may_wait) expanded.add(end(i, slice), end(i, slice + 1), all);
      if (is_first_in && network.nodes[to].exit) expanded.add(end(i, slice), door(to), all);
      for (const std::size_t j : onward) expanded.add(end(i, slice), start(j, slice), all);
    }
  }
  return static_cast<double>(expanded.max_flow(0, 1)) / kUnitsPerVehicle;
}

std::string fault_in(const Scenario& scenario, const Reversals& plan, const Schedule& schedule) {
  const Network& network = scenario.network;
  std::vector<double> left(network.nodes.size());
  std::vector<double> arrived(network.nodes.size());
  std::map<std::pair<std::uint32_t, bool>, std::map<long long, double>>
      changes;  // Of vehicles a minute, by millisecond.
  for (const Route& route : schedule) {
    NodeId at = route.home;
    double minutes = 0;
    for (std::size_t i = 1; i < route.legs.size(); ++i) {
      if (is_banned(network, route.legs[i - 1], route.legs[i])) return "a route takes a banned turn";
    }
    for (const Leg leg : route.legs) {
      const Road& road = network.roads[leg.road];
      if (at != (leg.forward ? road.from : road.to)) return "a route is broken";
      for (const Departure& departure : route.departures) {
        const double rate = departure.vehicles / (departure.end_min - departure.start_min);
        changes[{leg.road, leg.forward}][std::llround(60000 * (departure.start_min + minutes))] += rate;
        changes[{leg.road, leg.forward}][std::llround(60000 * (departure.end_min + minutes))] -= rate;
      }
      at = leg.forward ? road.to : road.from;
      minutes += way_of(scenario, plan, leg).time_s / 60;
    }
    if (at != route.exit || !network.nodes[at].exit) return "a route does not end at its exit";
    if (std::abs(minutes - route.minutes) > 1e-6) return "a route's time is wrong";
    for (const Departure& departure : route.departures) {
      if (!(departure.start_min >= 0 && departure.start_min < departure.end_min && departure.vehicles > 0))
        return "a departure is empty";
      left[route.home] += departure.vehicles;
      arrived[route.exit] += departure.vehicles;
    }
  }
  for (auto& [leg, events] : changes) {
    const Road& road = network.roads[leg.first];
    const Way way = way_of(scenario, plan, {RoadId(leg.first), leg.second});
    for (const Closure& closure : road.closures)
      events[std::llround(60000 * closure.start_min - 1000 * way.time_s)] += 0;
    double rate = 0;
    for (const auto& [millisecond, change] : events) {
      rate += change;
      const double vph = capacity_at(scenario, plan, {RoadId(leg.first), leg.second},
                                     (static_cast<double>(millisecond) + 0.5) / 60000);
      if (60 * rate > vph + 1e-6)
        return vph < way.capacity_vph ? "a closed road is used" : "a road is over capacity";
    }
  }
  for (std::size_t id = 0; id < left.size(); ++id) {
    const Node& node = network.nodes[id];
    if (std::abs(left[id] - node.evacuees) > 1e-6 * (1 + node.evacuees)) return "not every vehicle leaves";
    if (node.exit && node.holds && arrived[id] > *node.holds + 0.01) return "a shelter is overfull";
  }
  return early_start_in(scenario, schedule);
}

void for_every_plan(const Network& network, const std::function<void(const Reversals&)>& visit) {
  Reversals plan = no_reversals(network);
  for (std::size_t turned = 0; turned < plan.size();) {
    visit(plan);
    // An odometer over each road's allowed directions.
    for (turned = 0; turned < plan.size(); ++turned) {
      do plan[turned] = static_cast<Direction>((static_cast<int>(plan[turned]) + 1) % 3);
      while (!allows(network.roads[turned], plan[turned]));
      if (plan[turned] != Direction::unchanged) break;
    }
  }
}

}  // namespace contraflow::test
