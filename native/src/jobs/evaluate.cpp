#include "import/gis/gdal_session.hpp"
#include "jobs/run.hpp"
#include "model/options.hpp"
#include "prepare/scenario/build_scenario.hpp"

namespace contraflow {

Summary evaluate(const EvaluateOptions& options, const Progress& progress) {
  PlanOptions given;
  given.input = options.input;
  given.departures = options.departures;
  given.setup_min = options.setup_min;
  given.informed_percent = options.informed_percent.value_or(given.informed_percent);
  given.patience_min = options.patience_min.value_or(given.patience_min);
  check_options(given);
  const io::OutputFile output(options.output, options.overwrite, inputs_of(given));
  job::Run run;
  const io::GdalSession gdal;
  const Monitor monitor(progress);

  monitor.part("Reading the plan", 0, 0.1);
  SolveOptions solving = run.take_saved_plan(io::VectorFile(options.input), options.threads);
  io::set_timing(run.map.scenario, options.departures, options.setup_min, run.remarks);
  solving.seed = options.seed.value_or(solving.seed);
  solving.informed_percent = options.informed_percent.value_or(solving.informed_percent);
  solving.patience_min = options.patience_min.value_or(solving.patience_min);
  run.solve(solving, monitor.part("", 0.1, 0.9));
  run.write(output, monitor.part("Writing the plan", 0.9, 1));
  return std::move(run.summary);
}

}  // namespace contraflow
