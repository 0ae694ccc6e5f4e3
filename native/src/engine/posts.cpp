#include "engine/findings.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "model/junctions.hpp"

namespace contraflow {
namespace {

/// A hairpin turn is worth a warning from so many vehicles on.
constexpr double kHairpinVehicles = 100;

void find_conflicts(ControlPoint& post, const Scenario& scenario) {
  for (const Turn& a : post.turns) {
    for (const Turn& b : post.turns) {
      if (a.in == b.in || end_of(scenario.network, a.in) != end_of(scenario.network, b.in)) continue;
      post.merge = post.merge || a.out == b.out;
      post.crossing =
          post.crossing || (!(a.out == b.out) && cross(scenario.network, a, b, scenario.drive_on_left));
    }
  }
}

}  // namespace

Staffing staff(const Network& network, const std::vector<Measure>& measures) {
  Plan plan{no_reversals(network)};
  for (const Measure& measure : measures) plan = with(std::move(plan), measure);
  const IdVector<NodeId, Arms> arms = arms_under(network, plan.reversals);
  const IdVector<NodeId, NodeId> intersections = intersections_of(network);
  Staffing staffing;
  std::map<NodeId, std::size_t> places;
  const auto post_at = [&](NodeId node) -> ControlPoint& {
    const auto [place, is_new] = places.try_emplace(intersections[node], staffing.points.size());
    if (is_new) staffing.points.emplace_back().node = node;
    return staffing.points[place->second];
  };
  for (const Measure& measure : measures) {
    for (const Leg leg : measure.kind == MeasureKind::reverse ? measure.legs : std::vector<Leg>()) {
      for (const NodeId id : {start_of(network, leg), end_of(network, leg)}) {
        if (arms[id].is_end())
          (arms[id].reversed_in == 0 ? post_at(id).corridor_starts : post_at(id).corridor_ends) = true;
        if (arms[id].forks() > 0) post_at(id).corridor_forks = true;
      }
    }
    for (const NodeId node : measure.officers) {
      ControlPoint& post = post_at(node);
      if (!std::exchange(post.directs, true) || network.nodes[node].kept_officer) post.node = node;
    }
  }
  for (NodeId id; id < arms.size(); ++id) {
    if (const auto place = places.find(intersections[id]); place != places.end())
      staffing.points[place->second].nodes.push_back(id);
  }
  return staffing;
}

void count_traffic(Staffing& staffing, const Scenario& scenario, const Reversals& plan,
                   const Simulation& run) {
  const Network& network = scenario.network;
  IdVector<NodeId, ControlPoint*> posts(network.nodes.size());
  for (ControlPoint& post : staffing.points) {
    for (const NodeId node : post.nodes) posts[node] = &post;
  }
  for (const Trip& trip : run.trips) {
    if (ControlPoint* const post = trip.exit ? posts[*trip.exit] : nullptr) {
      post->arriving += trip.vehicles;
      post->vehicles += trip.vehicles;
    }
  }
  for (LegId leg; leg < run.legs.size(); ++leg) {
    const LegRecord& record = run.legs[leg];
    ControlPoint* const post = posts[end_of(network, leg_of(leg))];
    if (post != nullptr && post->directs && record.otherwise_until_min > record.last_min)
      post->held_up += record.vehicles * (1 - record.last_min / record.otherwise_until_min);
  }
  for (const Turn& turn : run.turns) {
    const NodeId node = end_of(network, turn.in);
    if (ControlPoint* const post = posts[node]) {
      post->turns.push_back(turn);
      if (posts[end_of(network, turn.out)] != post) post->vehicles += turn.vehicles;
    }
    const bool reversed =
        plan[turn.in.road] != Direction::unchanged || plan[turn.out.road] != Direction::unchanged;
    if (reversed && turn.vehicles >= kHairpinVehicles && doubles_back(network, turn.in, turn.out) &&
        (staffing.hairpins.empty() || staffing.hairpins.back() != node))
      staffing.hairpins.push_back(node);
  }
  for (ControlPoint& post : staffing.points) {
    std::stable_sort(post.turns.begin(), post.turns.end(),
                     [](const Turn& a, const Turn& b) { return a.vehicles > b.vehicles; });
    find_conflicts(post, scenario);
  }
}

}  // namespace contraflow
