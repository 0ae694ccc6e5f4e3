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
#include "report/summary.hpp"
#include "store/plan_reader.hpp"
#include "store/plan_writer.hpp"

namespace contraflow::job {

void Run::place_scenario(const PlanOptions& options, const Monitor& monitor) {
  people = io::build_scenario(map, options, remarks, monitor);
  if (people) settings["people_per_vehicle"] = fmt::format("{}", options.people_per_vehicle);
  if (options.capacity_factor != 1) settings["capacity_factor"] = fmt::format("{}", options.capacity_factor);
  if (!options.hazard.empty()) settings["hazard"] = "1";
  if (!options.title.empty()) settings["title"] = io::as_utf8(options.title);
  if (!options.units.empty()) settings["units"] = folded(options.units);
  watch.lap("scenario");
}

SolveOptions Run::take_saved_plan(const io::VectorFile& file, unsigned threads) {
  path = file.path;
  io::SavedNetwork saved;
  if (io::is_saved_network(file)) saved = io::read_saved_network(file, {}, remarks);
  if (!saved.plan) throw InputError(path + ": it is no plan. Give a file that `contraflow plan` wrote.");
  map = std::move(saved.map);
  settings = std::move(saved.settings);
  remarks.problems = std::move(saved.problems);

  const io::PlanReader reader(file);
  // From the vehicles, which may have been edited too.
  if (const std::optional<double> per_vehicle = parse_number(reader.setting("people_per_vehicle")))
    people = *per_vehicle * (total_evacuees(map.scenario.network) + total_stranded(map.scenario.network));
  SolveOptions options;
  static_cast<MethodOptions&>(options) = io::method_in(reader);
  options.threads = threads;
  given = std::move(saved.plan);
  watch.lap("reading");
  return options;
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

  settings["program"] = version();
  settings["method"] = given ? "edited" : name_of(options.method);
  if (people) settings["people"] = fmt::format("{}", *people);
  io::store_method(result().method, settings);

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
  io::write_plan(output, map, result(), summary, settings, problems, Workers(solving_threads), monitor);
  watch.lap("writing");
  summary.timings = watch.timings();
}

SolveOptions solve_options_of(const PlanOptions& options) {
  SolveOptions solving;
  static_cast<MethodOptions&>(solving) = static_cast<const MethodOptions&>(options);
  solving.threads = options.threads;
  return solving;
}

}  // namespace contraflow::job

namespace contraflow {

// What the library says of itself.

std::string version() { return "contraflow " CONTRAFLOW_VERSION " (" + io::library_versions() + ")"; }

std::string road_profile() { return io::built_in_profile(); }

}  // namespace contraflow
