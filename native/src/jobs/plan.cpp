#include "import/gis/gdal_session.hpp"
#include "jobs/read_roads.hpp"
#include "jobs/run.hpp"
#include "model/options.hpp"

namespace contraflow {

Summary plan(const PlanOptions& options, const Progress& progress) {
  check_options(options);
  const io::OutputFile output(options.output, options.overwrite, inputs_of(options));
  job::Run run;
  const io::GdalSession gdal(options.encoding);
  const Monitor monitor(progress);

  run.path = options.input;
  io::RoadInput input = io::read_roads(options, run.remarks, monitor.part("Reading the roads", 0, 0.08));
  run.map = std::move(input.map);
  run.watch.lap("reading");
  SolveOptions solving =
      run.place_scenario(options, input.stored, monitor.part("Placing the people", 0.08, 0.12));
  solving.tradeoff = true;
  run.solve(solving, monitor.part("", 0.12, 0.9));
  run.write(output, monitor.part("Writing the plan", 0.9, 1));
  return std::move(run.summary);
}

}  // namespace contraflow
