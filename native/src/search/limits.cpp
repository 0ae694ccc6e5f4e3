#include "search/search.hpp"

#include "model/junctions.hpp"

namespace contraflow::search {

std::size_t count_barriers(const Scenario& scenario, const Plan& plan) {
  std::vector<Corridor> corridors;
  for (std::vector<RoadId>& roads : corridors_of(scenario.network, plan.reversals))
    corridors.emplace_back().roads = std::move(roads);
  const FlowHistory no_traffic(plan.reversals.size());
  return solver::barriers_for(scenario, plan.reversals, corridors, no_traffic).size() +
         plan.diversions.size();
}

Limits::Limits(const Scenario& scenario, const MethodOptions& method, const Plan& fixed)
    : scenario_(scenario), intersections_(intersections_of(scenario.network)), most_(method) {
  const auto allow = [](auto& limit, auto needed) {
    if (limit && *limit < needed) limit = needed;
  };
  const Effort effort = effort_of(scenario.network, fixed.reversals);
  allow(most_.max_km, effort.reversed_km);
  allow(most_.max_corridors, effort.corridors);
  allow(most_.max_officers, static_cast<int>(posts_of(scenario.network, intersections_, fixed).size()));
  if (most_.max_barriers) allow(most_.max_barriers, static_cast<int>(count_barriers(scenario, fixed)));
}

bool Limits::cover(const Plan& plan) const {
  if (most_.max_officers &&
      static_cast<int>(posts_of(scenario_.network, intersections_, plan).size()) > *most_.max_officers)
    return false;
  if (most_.max_km || most_.max_corridors) {
    const Effort effort = effort_of(scenario_.network, plan.reversals);
    if (effort.reversed_km > most_.max_km.value_or(kNoMinute) ||
        effort.corridors > most_.max_corridors.value_or(effort.corridors))
      return false;
  }
  return !most_.max_barriers || static_cast<int>(count_barriers(scenario_, plan)) <= *most_.max_barriers;
}

}  // namespace contraflow::search
