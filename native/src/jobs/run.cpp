#include "jobs/run.hpp"
#include "base/message.hpp"
#include "base/text.hpp"
#include "contraflow/contraflow.hpp"
#include "engine/engine.hpp"
#include "import/gis/gdal_session.hpp"
#include "import/map/problems.hpp"
#include "import/map/road_profile.hpp"
#include "import/tables/input_file.hpp"
#include "model/options.hpp"
#include "prepare/scenario/build_scenario.hpp"
#include "prepare/scenario/zone_exits.hpp"
#include "prepare/turns/twin_roads.hpp"
#include "report/summary.hpp"
#include "store/plan_reader.hpp"
#include "store/plan_writer.hpp"

namespace contraflow::job {
namespace {

/// Takes a plan's own options wherever none is given, and says so.
void inherit(PlanOptions& options, const io::RunOptions& stored, const Scenario& scenario, Remarks& remarks) {
  const PlanOptions defaults;
  std::vector<Message> taken;
  const auto take = [&](const char* name, auto member, const auto& value) {
    if (options.*member != defaults.*member || options.stated.count(name) > 0 || options.*member == value)
      return;
    options.*member = value;
    taken.push_back(option_named(name));
  };
  take("people-per-vehicle", &PlanOptions::people_per_vehicle,
       stored.people_per_vehicle.value_or(defaults.people_per_vehicle));
  take("capacity-factor", &PlanOptions::capacity_factor, scenario.capacity_factor);
  take("seed", &PlanOptions::seed, stored.seed);
  take("informed", &PlanOptions::informed_percent, stored.informed_percent);
  take("patience", &PlanOptions::patience_min, stored.patience_min);
  take("follow", &PlanOptions::follow_percent, stored.follow_percent);
  take("title", &PlanOptions::title, stored.title);
  take("units", &PlanOptions::units, stored.units);
  // The rest mean nothing to some methods.
  if (!options.step_s) take("clear", &PlanOptions::clear_percent, stored.clear_percent);
  if (options.method == Method::automatic) {
    take("max-km", &PlanOptions::max_km, stored.max_km);
    take("max-corridors", &PlanOptions::max_corridors, stored.max_corridors);
  }
  if (options.method == Method::automatic || options.method == Method::none) {
    take("max-officers", &PlanOptions::max_officers, stored.max_officers);
    take("max-barriers", &PlanOptions::max_barriers, stored.max_barriers);
  }
  if (!taken.empty())
    remarks.note("stored_options",
                 say("{}: these are as in that plan: {}.", file_named(options.input), joined(taken, ", ")));
}

std::optional<double> people_in(const Network& network, std::optional<double> per_vehicle) {
  if (!per_vehicle) return std::nullopt;
  return *per_vehicle * (total_evacuees(network) + total_stranded(network));
}

SolveOptions solve_options_of(const MethodOptions& method, unsigned threads) {
  SolveOptions solving;
  static_cast<MethodOptions&>(solving) = method;
  solving.threads = threads;
  return solving;
}

}  // namespace

SolveOptions Run::place_scenario(PlanOptions options, const std::optional<io::RunOptions>& stored,
                                 const Monitor& monitor) {
  if (stored) inherit(options, *stored, map.scenario, remarks);
  // Stored capacities include their weather, which this run's replaces.
  if (const double factor = map.scenario.capacity_factor; factor != 1) {
    for (Road& road : map.roads()) scale_capacity(road, 1 / factor);
  }
  people = io::build_scenario(map, options, remarks, monitor);
  io::fit_twins_to_traffic(map.scenario.network);
  to_store.people_per_vehicle = people   ? options.people_per_vehicle
                                : stored ? stored->people_per_vehicle
                                         : std::nullopt;
  if (!people) people = people_in(map.scenario.network, to_store.people_per_vehicle);
  to_store.title = io::as_utf8(options.title);
  to_store.units = folded(options.units);
  watch.lap("scenario");
  return solve_options_of(options, options.threads);
}

SolveOptions Run::take_saved_plan(const io::VectorFile& file, unsigned threads) {
  path = file.path;
  io::SavedNetwork saved;
  if (io::is_saved_network(file)) saved = io::read_saved_network(file, {}, remarks);
  if (!saved.plan) throw InputError(path + ": it is no plan. Give a file that `contraflow plan` wrote.");
  map = std::move(saved.map);
  settings = std::move(saved.settings);
  remarks.problems = std::move(saved.problems);
  to_store = saved.options;
  // From the vehicles, which may have been edited too.
  people = people_in(map.scenario.network, to_store.people_per_vehicle);
  given = std::move(saved.plan);
  watch.lap("reading");
  return solve_options_of(to_store, threads);
}

void Run::solve(const SolveOptions& options, const Monitor& monitor) {
  solving_threads = options.threads;
  map.finish();
  if (total_evacuees(map.scenario.network) + total_stranded(map.scenario.network) <= 0)
    throw InputError(say("{}: it has no evacuees in the zone. Move the zone, or give <population>.", path));
  try {
    solution.emplace(solver::solve_scenario(std::move(map.scenario), options, given, monitor));
  } catch (const InputError& error) {
    throw about(path, error);
  }
  map.scenario = result().scenario;
  watch.lap(result().timings);

  report::remark_on_input(result(), remarks);
  report::remark_on_streets(map, result(), remarks);
  for (const NodeId node : result().responders.value_or(Responders()).unreachable) {
    io::mark(remarks, io::problem::kDisconnected, map.positions[node],
             "No road leads here from outside the zone.",
             "Responders cannot reach some of their points, whatever is reversed.");
  }
  io::check_corridor_ends(map, result().plan.reversals, remarks);
  problems = io::collect_problems(map, remarks);
  summary = report::summarise(result(), people, remarks);
  watch.lap("summary");
  summary.timings = watch.timings();
}

void Run::write(const io::OutputFile& output, const Monitor& monitor) {
  static_cast<MethodOptions&>(to_store) = result().method;
  to_store.program = version();
  to_store.edited = given.has_value();
  io::store_options(to_store, settings);
  io::write_plan(output, map, result(), summary, settings, problems, Workers(solving_threads), monitor);
  watch.lap("writing");
  summary.timings = watch.timings();
}

}  // namespace contraflow::job

namespace contraflow {

// What the library says of itself.

std::string version() { return "contraflow " CONTRAFLOW_VERSION " (" + io::library_versions() + ")"; }

std::string road_profile() { return io::built_in_profile(); }

}  // namespace contraflow
