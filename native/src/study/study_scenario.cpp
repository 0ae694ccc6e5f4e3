#include "study/study.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "import/gis/gdal_session.hpp"
#include "jobs/read_roads.hpp"
#include "store/saved_network.hpp"

namespace contraflow::job {
namespace {

io::Polyline backwards(const io::Polyline& line) { return {line.rbegin(), line.rend()}; }

/// A scenario's nodes lie where the fixed plan's did, but for rounding.
constexpr double kSamePlaceM = 1;

report::ReversedRoad driven(const io::RoadMap& map, Leg leg) {
  const Road& road = map.roads()[leg.road];
  return {road.source_id, road.name, leg.forward ? map.shapes[leg.road] : backwards(map.shapes[leg.road])};
}

/// A scenario may have cut the road shorter than the fixed plan did, or less short.
std::optional<Leg> leg_closed_by(const report::ReversedRoad& barrier, const io::RoadMap& map) {
  for (RoadId id; id < map.roads().size(); ++id) {
    if (map.roads()[id].source_id != barrier.source_id) continue;
    for (const Leg leg : {Leg{id, true}, Leg{id, false}}) {
      const io::Polyline line = driven(map, leg).line;
      const double metres = std::min(io::length_of(line), io::length_of(barrier.line));
      if (distance(line.front(), barrier.line.front()) <= kSamePlaceM &&
          distance(io::point_along(line, metres), io::point_along(barrier.line, metres)) <= kSamePlaceM)
        return leg;
    }
  }
  return std::nullopt;
}

std::vector<report::ReversedRoad> reversed_in(const io::RoadMap& map, const Reversals& plan) {
  std::vector<report::ReversedRoad> reversed;
  for (RoadId id; id < plan.size(); ++id) {
    if (plan[id] == Direction::unchanged) continue;
    reversed.push_back(driven(map, leg_along(id, plan[id])));
  }
  return reversed;
}

}  // namespace

ScenarioRunner::ScenarioRunner(const StudyFile& study, const Monitor& monitor) {
  std::vector<PlanOptions> all;
  all.reserve(study.scenarios.size());
  for (const StudyScenario& scenario : study.scenarios) all.push_back(scenario.options);
  io::RoadInput input = io::read_roads(all, remarks_, monitor);
  map_ = std::move(input.map);
  stored_ = std::move(input.stored);
  // No scenario writes its roads, so none needs a copy of their columns.
  map_.source = {};
  std::fill(map_.source_rows.begin(), map_.source_rows.end(), io::SourceTable::kNoRow);
  if (!study.fixed_plan.empty()) read_fixed_plan(study.fixed_plan);
}

void ScenarioRunner::read_fixed_plan(const std::string& path) {
  const io::VectorFile file(path);
  Remarks ignored;
  io::SavedNetwork saved;
  if (io::is_saved_network(file)) saved = io::read_saved_network(file, {}, ignored);
  if (!saved.plan)
    throw InputError(fmt::format("{}: it is no plan. Name a file that `contraflow plan` wrote.", path));
  const io::Transform transform = map_.projection.to_plane(saved.map.projection.plane, path);
  for (io::Polyline& shape : saved.map.shapes) transform.apply(shape);
  fixed_.emplace(reversed_in(saved.map, saved.plan->reversals));
  fixed_km_ = effort_of(saved.map.scenario.network, saved.plan->reversals).reversed_km;
  for (const NodeId node : saved.plan->officers)
    fixed_officers_.push_back(transform(saved.map.positions[node]));
  for (const Leg leg : saved.plan->diversions) fixed_diversions_.push_back(driven(saved.map, leg));
}

Plan ScenarioRunner::fixed_plan_on(const io::RoadMap& map) const {
  Reversals plan = no_reversals(map.scenario.network);
  for (RoadId id; id < plan.size(); ++id) {
    const std::string& source_id = map.roads()[id].source_id;
    if (fixed_->cover(source_id, map.shapes[id])) plan[id] = Direction::ab;
    if (fixed_->cover(source_id, backwards(map.shapes[id]))) plan[id] = Direction::ba;
  }
  if (fixed_km_ > 0 && effort_of(map.scenario.network, plan).corridors == 0) {
    throw InputError(
        "None of the fixed plan's reversed roads is among this scenario's. Use a plan that was "
        "made from the study's roads, for a zone that meets this one.");
  }
  Measure control{MeasureKind::divert};
  for (const report::ReversedRoad& barrier : fixed_diversions_) {
    if (const std::optional<Leg> leg = leg_closed_by(barrier, map)) control.legs.push_back(*leg);
  }
  for (const io::Point officer : fixed_officers_) {
    const auto node = std::min_element(
        map.positions.begin(), map.positions.end(),
        [&](io::Point a, io::Point b) { return distance(a, officer) < distance(b, officer); });
    if (distance(*node, officer) <= kSamePlaceM) control.officers.emplace_back(node - map.positions.begin());
  }
  return with({plan}, control);
}

report::ScenarioResult ScenarioRunner::run(const PlanOptions& options, unsigned threads,
                                           const Monitor& monitor) const {
  const io::GdalSession gdal(options.encoding);
  report::ScenarioResult result;
  try {
    Run run;
    run.path = options.input;
    run.remarks = remarks_;
    {
      const std::lock_guard lock(copying_);
      run.map = map_;
    }
    SolveOptions solving = run.place_scenario(options, stored_, monitor);
    solving.threads = threads;
    if (fixed_) run.given = fixed_plan_on(run.map);
    run.solve(solving, monitor);
    Remarks remarks;
    if (fixed_ && std::abs(run.summary.reversed_km - fixed_km_) > 0.01 * fixed_km_) {
      remarks.warn("fixed_plan_partly", say("Of the fixed plan's {}, {} are reversed here. The rest is "
                                            "outside the zone, closed, or only part of a road.",
                                            in_km(fixed_km_ * 1000), in_km(run.summary.reversed_km * 1000)));
    }
    if (const std::size_t placed = fixed_ ? run.given->officers.size() + run.given->diversions.size() : 0;
        placed < fixed_officers_.size() + fixed_diversions_.size()) {
      remarks.warn(
          "fixed_control_partly",
          fmt::format("Of the fixed plan's {} officers and diversions, {} are on this scenario's roads.",
                      fixed_officers_.size() + fixed_diversions_.size(), placed));
    }
    remarks.add_to(run.summary);
    result.reversed = reversed_in(run.map, run.result().plan.reversals);
    result.summary = std::move(run.summary);
  } catch (const Cancelled&) {
    throw;
  } catch (const InputError& error) {
    result.error = error.message();
    result.input_at_fault = true;
  } catch (const std::exception& error) {
    result.error = error.what();
  }
  return result;
}

}  // namespace contraflow::job
