#include "contraflow/report.hpp"

#include "import/gis/gdal_session.hpp"
#include "import/tables/output_file.hpp"
#include "report/pages/pages.hpp"
#include "search/search.hpp"
#include "store/saved_plan.hpp"

namespace contraflow {

void write_report(const JobOptions& options, const Progress& progress) {
  const io::OutputFile output(options.output, options.overwrite, {options.input});
  const io::GdalSession gdal;
  const Monitor monitor(progress);
  const io::SavedPlan plan = io::read_saved_plan(io::VectorFile(options.input), solver::barriers_for,
                                                 monitor.part("Reading the plan", 0, 0.8));
  const Monitor writing = monitor.part("Writing the report", 0.8, 1);
  const std::string page = report::report_page(plan);
  writing.check();
  output.write(page);
}

}  // namespace contraflow
