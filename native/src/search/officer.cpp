#include <algorithm>
#include <set>

#include "search/candidates.hpp"

namespace contraflow::search {
namespace {

/// An officer must promise to get this share of all vehicles through sooner.
constexpr double kLeastPromise = 0.001;

/// An approach is late if it would be at work after this share of the 90% time.
constexpr double kLate = 0.8;

constexpr std::array<std::size_t, 3> kTeamSizes{3, 6, 12};

/// The intersections that have no officer, by the sum of that figure over their approaches.
template <typename Promise>
std::vector<NodeId> ranked_by(const Situation& now, Promise promise_of) {
  std::set<NodeId> staffed;
  for (const NodeId node : now.plan.officers) staffed.insert(now.intersections[node]);
  std::vector<std::pair<double, NodeId>> promises;
  for (const RightOfWay::Intersection& intersection : now.streets.right_of_way.intersections) {
    if (staffed.count(now.intersections[intersection.nodes.front()]) > 0) continue;
    double vehicles = 0;
    for (const NodeId node : intersection.nodes) {
      for (const LegId arm : now.streets.graph.arms_of(node)) vehicles += promise_of(opposite_of(arm));
    }
    if (vehicles > kLeastPromise * now.run.vehicles)
      promises.emplace_back(-vehicles, centre_of(now.streets, intersection));
  }
  std::sort(promises.begin(), promises.end());
  std::vector<NodeId> nodes;
  nodes.reserve(promises.size());
  for (const auto& promise : promises) nodes.push_back(promise.second);
  return nodes;
}

}  // namespace

NodeId centre_of(const simulation::Streets& streets, const RightOfWay::Intersection& intersection) {
  return *std::max_element(intersection.nodes.begin(), intersection.nodes.end(), [&](NodeId a, NodeId b) {
    return streets.graph.arms_of(a).size() < streets.graph.arms_of(b).size();
  });
}

// The vehicles more that a queue would have passed in the same time. One that is over early holds nobody up
// at the end.
std::vector<Candidate> officers_to_try(const Situation& now) {
  const auto promise_of = [&](LegId leg) {
    const LegRecord& record = now.run.legs[leg];
    if (record.otherwise_min == 0) return 0.0;
    const double lateness = std::min(1.0, record.limiting_until_min / now.run.min_90);
    return lateness * lateness * record.vehicles * record.limiting_min / record.busy_min *
           std::min(1.0, record.limiting_min / record.otherwise_min - 1);
  };
  std::vector<Candidate> candidates;
  for (const NodeId node : ranked_by(now, promise_of))
    candidates.push_back({{MeasureKind::officer, {}, {node}}});
  return candidates;
}

// The vehicles that its signals or signs alone would have kept late.
std::vector<Candidate> teams_to_try(const Situation& now, const Simulation& all_staffed) {
  const std::vector<NodeId> nodes = ranked_by(now, [&](LegId leg) {
    const LegRecord& record = all_staffed.legs[leg];
    const double late_min =
        record.otherwise_until_min - std::max(kLate * all_staffed.min_90, record.last_min);
    return late_min > 0 ? record.vehicles * late_min / record.otherwise_until_min : 0;
  });
  std::vector<Candidate> teams;
  for (const std::size_t size : kTeamSizes) {
    if (!teams.empty() && teams.back().add.officers.size() == nodes.size()) break;
    const auto last = nodes.begin() + static_cast<std::ptrdiff_t>(std::min(size, nodes.size()));
    if (last != nodes.begin()) teams.push_back({{MeasureKind::officer, {}, {nodes.begin(), last}}});
  }
  return teams;
}

}  // namespace contraflow::search
