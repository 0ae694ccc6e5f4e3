// The roads and measures of a saved plan, for SUMO's drivers to find their own ways through.
#include <fmt/format.h>

#include "base/text.hpp"
#include "base/workers.hpp"
#include "export/sumo/stage.hpp"
#include "jobs/read_roads.hpp"
#include "jobs/run.hpp"
#include "search/validation.hpp"

namespace contraflow::job {
namespace {

void note_what_is_left_out(const io::RoadMap& map, const Plan& plan, const Simulation& run,
                           Remarks& remarks) {
  const Scenario& scenario = map.scenario;
  double on_exits = 0;
  for (const Node& node : map.nodes()) on_exits += node.exit ? node.evacuees : 0;
  if (run.left_behind + on_exits >= 0.5) {
    remarks.note(
        "not_simulated",
        fmt::format(
            "Vehicles that drive nowhere are not simulated: {} stranded, and {} that start on an exit.",
            grouped(run.left_behind), grouped(on_exits)));
  }
  const Roads& roads = map.roads();
  const auto loops = std::count_if(roads.begin(), roads.end(), [](const Road& r) { return r.from == r.to; });
  if (loops > 0)
    remarks.note("loops_left_out", fmt::format("Roads that end where they start are left out: {}.", loops));
  const auto narrowed = [](double factor) { return factor > 0 && factor < 1; };
  if (scenario.capacity_factor != 1 ||
      std::any_of(map.lasting_factors.begin(), map.lasting_factors.end(), narrowed) ||
      std::any_of(roads.begin(), roads.end(), [](const Road& road) { return !road.closures.empty(); })) {
    remarks.warn("conditions_not_simulated",
                 "SUMO's roads have none of the plan's weather, narrowings and timed closures, so its times "
                 "are too short.");
  }
  // A SUMO network's lanes and signals are fixed for the whole run.
  const double minutes = simulated_setup_min(scenario);
  if (minutes > 0 && !(plan == Plan{no_reversals(scenario.network)})) {
    remarks.warn(
        "setup_not_simulated",
        say("In SUMO the plan's measures are in force from minute 0, but the plan takes {:g} min to set "
            "up. So SUMO's times with the measures may be too short.",
            minutes));
  }
}

}  // namespace

io::Files to_sumo(const io::VectorFile& file, const JobOptions& options, Remarks& remarks,
                  const Monitor& monitor) {
  Run run;
  const SolveOptions saved = run.take_saved_plan(file, options.threads);
  remarks.said = run.remarks.said;
  io::check_limits(run.map, file.path);
  run.map.finish();
  const Scenario& scenario = run.map.scenario;
  const simulation::Replications drivers(scenario, saved);
  const Plan& plan = run.given.value();
  struct Export {
    const char* name;
    const char* meaning;
    Plan plan;
  };
  const std::array<Export, 4> exports{
      {{"baseline", "nothing is done", {no_reversals(scenario.network)}},
       {"baseline_directed", "traffic control alone", search::control_of(plan)},
       {"plan_own", "reversals alone", search::corridors_alone(scenario.network, plan)},
       {"plan", "the whole plan", plan}}};
  std::array<io::Files, 4> made;
  Workers(options.threads).for_each(exports.size(), [&](std::size_t i) {
    const Export& own = exports.at(i);
    const auto streets = drivers.streets_of(own.plan.reversals);
    const Simulation ours =
        simulation::record({*streets, own.plan, drivers.homes()}, drivers.trial(), monitor);
    if (&own == &exports.back()) note_what_is_left_out(run.map, plan, ours, remarks);
    made.at(i) = sumo::files_of(
        {own.name, run.map, streets->graph, streets->right_of_way, streets->lane_groups, own.plan, ours},
        monitor);
  });
  io::Files files;
  for (std::size_t i = 0; i < exports.size(); ++i) {
    files.merge(made.at(i));
    remarks.note("sumo_run", fmt::format("{}.sumocfg: {}.", exports.at(i).name, exports.at(i).meaning));
  }
  return files;
}

}  // namespace contraflow::job
