#include "model/network.hpp"
#include <fmt/format.h>
#include "base/text.hpp"
#include "contraflow/errors.hpp"

namespace contraflow {

bool is_ramp(const Road& road) {
  return contains(road.road_class, "_link") || contains(road.road_class, "ramp");
}

double total_evacuees(const Network& network) {
  double total = 0;
  for (const Node& node : network.nodes) total += node.evacuees;
  return total;
}

double total_stranded(const Network& network) {
  double total = 0;
  for (const Node& node : network.nodes) total += node.stranded;
  return total;
}

void scale_capacity(Road& road, double factor) {
  for (double* capacity : {&road.ab.capacity_vph, &road.ba.capacity_vph, &road.crossover_vph})
    *capacity = *capacity * factor < kMinCapacityVph ? 0 : *capacity * factor;
}

void split_road(Network& network, RoadId id, NodeId middle, double share) {
  const RoadId second(network.roads.size());
  network.roads.push_back(Road(network.roads[id]));
  for (const auto& [part, of_whole] : {std::pair{id, share}, {second, 1 - share}}) {
    Road& road = network.roads[part];
    for (double* amount : {&road.length_m, &road.ab.time_s, &road.ba.time_s}) *amount *= of_whole;
  }
  network.roads[id].to = network.roads[second].from = middle;
  network.roads[id].ab.yield = network.roads[second].ba.yield = Yield::none;
  network.roads[id].ba.kept_barrier = network.roads[second].ab.kept_barrier = false;
  network.roads[id].ab.turn_lanes = network.roads[second].ba.turn_lanes = {};

  std::array<std::optional<std::string>, 2> no_u_turn;
  for (BannedTurn& ban : network.banned_turns) {
    if (ban.from.road == id && ban.to == ban.from.back()) no_u_turn.at(ban.from.forward ? 1 : 0) = ban.reason;
    if (ban.from == Leg{id, true}) ban.from.road = second;
    if (ban.to == Leg{id, false}) ban.to.road = second;
  }
  if (!no_u_turn[0] || !no_u_turn[1]) return;
  for (const Leg leg : {Leg{id, true}, Leg{second, false}})
    network.banned_turns.push_back({leg, leg.back(), *no_u_turn[0]});
}

namespace {

constexpr double kMaxLengthM = 1e8;
constexpr double kMaxLanes = 1e6;

/// False for NaN too.
bool within(double value, double least, double most) { return value >= least && value <= most; }

/// Checks the values of one node or road.
class Checker {
 public:
  Checker(const char* kind, const std::string& source_id, std::size_t index)
      : kind_(kind), source_id_(source_id), index_(index) {}

  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError(
        fmt::format("{} {} {}", kind_, source_id_.empty() ? std::to_string(index_) : source_id_, problem));
  }

  void check(const char* what, double value, double most) const {
    if (!within(value, 0, most))
      fail(fmt::format("has {:g} for {}, which must lie between 0 and {:g}.", value, what, most));
  }

 private:
  const char* kind_;
  const std::string& source_id_;
  std::size_t index_;
};

void validate(const Road& road, RoadId id, std::size_t nodes) {
  const Checker checker("Road", road.source_id, id);
  if (road.from >= nodes || road.to >= nodes) checker.fail("ends at a node that does not exist.");
  checker.check("its length", road.length_m, kMaxLengthM);
  for (const Way& way : {road.ab, road.ba}) {
    checker.check("its lanes", way.lanes, kMaxLanes);
    if (way.capacity_vph != 0 && !within(way.capacity_vph, kMinCapacityVph, kMaxCapacityVph)) {
      checker.fail(fmt::format("takes {:g} vehicles an hour. That must be 0, or from {:g} to {:g}.",
                               way.capacity_vph, kMinCapacityVph, kMaxCapacityVph));
    }
    if (way.time_s > kMaxTravelTimeS) {
      checker.fail(
          fmt::format("takes {:g} s to drive, more than the limit of {:g}. Check its length and speed.",
                      way.time_s, kMaxTravelTimeS));
    }
    checker.check("its travel time", way.time_s, kMaxTravelTimeS);
  }
  for (const Closure& closure : road.closures) {
    checker.check("the factor of a closure", closure.factor, 1);
    checker.check("the start of a closure", closure.start_min, kMaxMinute);
    if (closure.end_min != Closure::kForGood)
      checker.check("the end of a closure", closure.end_min, kMaxMinute);
    if (closure.end_min <= closure.start_min)
      checker.fail("has a closure that does not end after it starts.");
  }
}

void validate(const Node& node, NodeId id) {
  const Checker checker("Node", node.source_id, id);
  checker.check("its vehicles", node.evacuees, kMaxVehicles);
  checker.check("its start", node.start_min, kMaxMinute);
  if (node.holds) checker.check("what it holds", *node.holds, std::numeric_limits<double>::max());
}

void validate(const std::vector<DeparturePoint>& curve) {
  DeparturePoint last;
  for (const DeparturePoint& point : curve) {
    if (!within(point.minute, last.minute, kMaxMinute) || !within(point.share, last.share, 1)) {
      throw InputError(
          fmt::format("The departures have {:g}% at minute {:g}. Neither figure may fall, and the percentage "
                      "ends at 100.",
                      100 * point.share, point.minute));
    }
    last = point;
  }
  if (!curve.empty() && (curve.front().minute != 0 || last.share != 1))
    throw InputError("The departures must start at minute 0 and end at 100%.");
}

}  // namespace

void validate(const Scenario& scenario) {
  const Network& network = scenario.network;
  if (network.roads.empty()) throw InputError("It holds no roads. Check that it is the right one.");
  if (!(scenario.reversed_capacity > 0 && scenario.reversed_capacity <= 1))
    throw InputError("Its setting reversed_capacity must be above 0 and at most 1. Correct it.");
  for (RoadId id; id < network.roads.size(); ++id) validate(network.roads[id], id, network.nodes.size());
  if (total_evacuees(network) > kMaxVehicles) {
    throw InputError(fmt::format("There are {} vehicles, more than the limit of {}. Check the counts.",
                                 grouped(total_evacuees(network)), grouped(kMaxVehicles)));
  }
  for (NodeId id; id < network.nodes.size(); ++id) validate(network.nodes[id], id);
  validate(scenario.departures);
  if (!within(scenario.capacity_factor, 0.01, 2))
    throw InputError("Its setting capacity_factor must lie between 0.01 and 2. Correct it.");
  if (!within(scenario.setup_min, 0, kMaxMinute))
    throw InputError(
        fmt::format("Its setting setup_min must lie between 0 and {:g}. Correct it.", kMaxMinute));
  for (const BannedTurn& ban : network.banned_turns) {
    if (std::max(ban.from.road, ban.to.road) >= network.roads.size() ||
        end_of(network, ban.from) != start_of(network, ban.to))
      throw InputError("A banned turn joins two roads that do not meet. Correct it or remove it.");
  }
}

}  // namespace contraflow
