// The public faces of the model: an Evacuation holds a Scenario, and a Solution holds a Result.
#include <fmt/format.h>

#include <cmath>

#include "contraflow/solve.hpp"
#include "model/result.hpp"

namespace contraflow {
namespace {

template <typename Index>
Index checked(const char* kind, std::size_t number, std::size_t count) {
  if (number >= count)
    throw InputError(fmt::format("There is no {} {}: {} have been added so far.", kind, number, count));
  return Index(number);
}

}  // namespace

Evacuation::Evacuation() : Evacuation(Scenario()) {}

Evacuation::Evacuation(Scenario scenario) : scenario_(std::make_shared<Scenario>(std::move(scenario))) {}

Scenario& Evacuation::own() {
  if (scenario_.use_count() > 1) scenario_ = std::make_shared<Scenario>(*scenario_);
  return *scenario_;
}

std::size_t Evacuation::add_node(const Node& node) {
  Nodes& nodes = own().network.nodes;
  contraflow::Node& added = nodes.emplace_back();
  added.evacuees = node.evacuees;
  added.start_min = node.start_min;
  // An exit that holds nobody is closed, as it is in a file.
  added.exit = node.exit && node.holds != 0.0;
  if (added.exit) added.holds = node.holds;
  if (node.signal) added.control = Control::signal;
  added.hazard_min = node.hazard_min.value_or(kNoMinute);
  scenario_->has_hazard = scenario_->has_hazard || node.hazard_min;
  positions_.resize(nodes.size());
  positions_.back() = node.position;
  return nodes.size() - 1;
}

std::size_t Evacuation::add_road(std::size_t a, std::size_t b, const Road& road) {
  Network& network = own().network;
  contraflow::Road added;
  added.from = checked<NodeId>("node", a, network.nodes.size());
  added.to = checked<NodeId>("node", b, network.nodes.size());
  added.length_m = road.length_m;
  // The solvers count milliseconds, and a schedule must add up on the times that they saw.
  const double time_s = std::round(road.time_s * 1000) / 1000;
  added.ab = {time_s, road.lanes_ab, road.lanes_ab * road.lane_capacity_vph};
  added.ba = {time_s, road.lanes_ba, road.lanes_ba * road.lane_capacity_vph};
  added.reversible = road.reversible;
  added.hazard_min = road.hazard_min.value_or(kNoMinute);
  scenario_->has_hazard = scenario_->has_hazard || road.hazard_min;
  positions_.resize(network.nodes.size());
  if (positions_[a] && positions_[b]) {
    const double east = (*positions_[b])[0] - (*positions_[a])[0];
    const double north = (*positions_[b])[1] - (*positions_[a])[1];
    if (!std::isfinite(east + north))
      throw InputError(fmt::format("The position of node {} or {} is no number. Correct it.", a, b));
    added.bearings = {std::atan2(north, east), std::atan2(-north, -east)};
  } else if (network.nodes[a].control == Control::signal || network.nodes[b].control == Control::signal) {
    throw InputError(fmt::format(
        "A signal's phases follow from the angles of its roads. Give nodes {} and {} positions.", a, b));
  }
  network.roads.push_back(std::move(added));
  return network.roads.size() - 1;
}

void Evacuation::close_road(std::size_t road, double factor, double start_min, double end_min) {
  Roads& roads = own().network.roads;
  contraflow::Road& closed = roads[checked<RoadId>("road", road, roads.size())];
  const Closure closure{factor, start_min, end_min};
  if (lasts(closure) && factor >= 0 && factor <= 1) {
    scale_capacity(closed, factor);
  } else {
    closed.closures.push_back(closure);
  }
}

void Evacuation::ban_turn(std::size_t from_road, std::size_t node, std::size_t to_road) {
  Network& network = own().network;
  const auto leaving = [&](std::size_t road) {
    const auto id = checked<RoadId>("road", road, network.roads.size());
    if (network.roads[id].from != node && network.roads[id].to != node)
      throw InputError(fmt::format("Road {} does not end at node {}, so it has no turn there.", road, node));
    return Leg{id, network.roads[id].from == node};
  };
  network.banned_turns.push_back({leaving(from_road).back(), leaving(to_road), {}});
}

void Evacuation::set_setup_min(double minutes) { own().setup_min = minutes; }

void Evacuation::add_departure_point(double minute, double percent) {
  std::vector<DeparturePoint>& curve = own().departures;
  if (curve.empty() && minute != 0) curve.emplace_back();
  curve.push_back({minute, percent / 100});
}

void Evacuation::set_reversed_capacity(double share) { own().reversed_capacity = share; }

Solution::Solution(Result result) : result_(std::make_shared<const Result>(std::move(result))) {}

Figures Solution::figures() const { return result_->figures(); }

std::vector<Solution::Measure> Solution::measures() const {
  std::vector<Measure> all;
  for (const RankedMeasure& measure : result_->measures) {
    Measure& copy = all.emplace_back();
    static_cast<MeasureFigures&>(copy) = measure.figures;
    for (const Leg leg : measure.legs) copy.roads.push_back({leg.road, leg.forward});
    copy.nodes.assign(measure.officers.begin(), measure.officers.end());
  }
  return all;
}

std::vector<Direction> Solution::plan() const { return result_->plan.reversals; }

std::vector<std::vector<std::size_t>> Solution::corridors() const {
  std::vector<std::vector<std::size_t>> all;
  for (const std::vector<RoadId>& roads : corridors_of(result_->scenario.network, result_->plan.reversals))
    all.emplace_back(roads.begin(), roads.end());
  return all;
}

std::vector<Solution::Route> Solution::routes() const {
  std::vector<Route> all;
  if (!result_->after.schedule) return all;
  for (const contraflow::Route& route : *result_->after.schedule) {
    Route& copy = all.emplace_back();
    copy.home = route.home;
    copy.exit = route.exit;
    for (const Leg leg : route.legs) copy.steps.push_back({leg.road, leg.forward});
    for (const auto& [start, end, vehicles] : route.departures)
      copy.departures.push_back({start, end, vehicles});
  }
  return all;
}

std::vector<double> Solution::stranded() const {
  std::vector<double> all;
  for (const contraflow::Node& node : result_->scenario.network.nodes) all.push_back(node.stranded);
  return all;
}

std::vector<Solution::Level> Solution::tradeoff() const {
  std::vector<Level> all;
  for (const TradeoffRow& row : result_->tradeoff)
    all.push_back({row.effort.reversed_km, row.effort.corridors, row.minutes});
  return all;
}

}  // namespace contraflow
