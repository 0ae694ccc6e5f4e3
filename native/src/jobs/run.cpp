#include "jobs/run.hpp"

#include "base/message.hpp"
#include "base/text.hpp"
#include "io/map/problems.hpp"
#include "io/planfile/plan_writer.hpp"
#include "io/report/street_remarks.hpp"
#include "io/report/summary.hpp"
#include "io/scenario/build_scenario.hpp"
#include "io/scenario/zone_exits.hpp"
#include "io/tables/input_file.hpp"
#include "model/options.hpp"
#include "solve/engine/engine.hpp"

namespace contraflow::job {
namespace {

constexpr double kMostOfficers = 1e9;

}  // namespace

void Run::place_scenario(const PlanOptions& options, const Monitor& monitor) {
  people = io::build_scenario(map, options, remarks, monitor);
  settings["seed"] = std::to_string(options.seed);
  const auto keep = [&](const char* key, std::optional<double> value) {
    if (value) settings[key] = fmt::format("{}", *value);
  };
  keep("people", people);
  keep("people_per_vehicle", people ? std::optional(options.people_per_vehicle) : std::nullopt);
  if (options.capacity_factor != 1) keep("capacity_factor", options.capacity_factor);
  keep("step_s", options.step_s);
  keep("clear_percent", options.clear_percent);
  keep("max_km", options.max_km);
  keep("max_corridors", options.max_corridors);
  keep("max_officers", options.max_officers);
  if (options.no_simulation) {
    settings["no_simulation"] = "1";
  } else if (!options.step_s) {
    keep("follow_percent", options.follow_percent);
    keep("informed_percent", options.informed_percent);
    keep("max_forks", options.max_forks);
  }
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

  const auto setting = [&](const char* key) {
    const auto found = settings.find(key);
    return found != settings.end() ? parse_number(found->second) : std::nullopt;
  };
  // From the vehicles, which may have been edited too.
  if (const std::optional<double> per_vehicle = setting("people_per_vehicle")) {
    people = *per_vehicle * (total_evacuees(map.scenario.network) + total_stranded(map.scenario.network));
    settings["people"] = fmt::format("{}", *people);
  }
  SolveOptions options;
  options.threads = threads;
  options.step_s = setting("step_s");
  options.clear_percent = setting("clear_percent").value_or(options.clear_percent);
  const io::PlanReader reader(file);
  if (const std::optional<double> most = reader.amount_in_setting("max_officers", kMostOfficers))
    options.max_officers = static_cast<int>(*most);
  options.max_forks =
      static_cast<int>(reader.amount_in_setting("max_forks", kMostOfficers).value_or(options.max_forks));
  options.follow_percent = reader.amount_in_setting("follow_percent", 100).value_or(options.follow_percent);
  options.informed_percent =
      reader.amount_in_setting("informed_percent", 100).value_or(options.informed_percent);
  options.no_simulation = reader.amount_in_setting("no_simulation", 1).value_or(0) > 0;
  options.plan = std::move(saved.plan);
  watch.lap("reading");
  return options;
}

void Run::solve(const SolveOptions& options, const Monitor& monitor) {
  solving_threads = options.threads;
  map.finish();
  if (total_evacuees(map.scenario.network) + total_stranded(map.scenario.network) <= 0)
    throw InputError(
        phrase("{}: it has no evacuees in the zone. Move the zone, or give <population>.", path));
  try {
    solution.emplace(solver::solve_scenario(std::move(map.scenario), options, monitor));
  } catch (const InputError& error) {
    throw about(path, error);
  }
  map.scenario = result().scenario;
  watch.lap(result().timings);

  settings["program"] = version();
  settings["method"] = options.plan ? "edited" : name_of(options.method);
  if (result().method.degree_percent)
    settings["degree_percent"] = fmt::format("{}", *result().method.degree_percent);

  report::remark_on_input(result(), remarks);
  report::remark_on_streets(map, result(), remarks);
  for (const NodeId node : result().responders.value_or(Responders()).unreachable) {
    io::mark(remarks, io::problem::kDisconnected, map.positions[node],
             "No road leads here from outside the zone.",
             "Responders cannot reach some of their points, whatever is reversed.");
  }
  io::check_corridor_ends(map, result().plan, remarks);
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
