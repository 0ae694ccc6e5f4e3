#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "base/message.hpp"
#include "contraflow/contraflow.hpp"
#include "export/export.hpp"
#include "import/formats/readers.hpp"
#include "import/gis/gdal_session.hpp"
#include "jobs/read_roads.hpp"
#include "jobs/run.hpp"
#include "store/saved_plan.hpp"

namespace contraflow {
namespace {

using Exporter = io::Files (*)(const io::VectorFile&, const JobOptions&, Remarks&, const Monitor&);

template <io::LayerFormat format>
io::Files to_layers(const io::VectorFile& file, const JobOptions& /*options*/, Remarks& remarks,
                    const Monitor& monitor) {
  if (io::is_edited(file, monitor)) {
    remarks.warn(
        "edited_plan",
        file.path +
            ": it was edited after its times were worked out, so the exported corridors, routes and times "
            "are those of the old plan. Run `contraflow evaluate` on it, and export the result.");
  }
  return io::export_layers(file, format, remarks, monitor);
}

io::Files to_gmns(const io::VectorFile& file, const JobOptions& /*options*/, Remarks& remarks,
                  const Monitor& /*monitor*/) {
  io::SavedNetwork saved = io::read_saved_network(file, {}, remarks);
  io::check_limits(saved.map, file.path);
  saved.map.finish();
  return io::as_gmns(saved);
}

/// A new format needs only a function that gives its files, and a line here.
Exporter exporter_for(const std::string& format) {
  const std::map<std::string, Exporter> exporters{{"geojson", to_layers<io::LayerFormat::geojson>},
                                                  {"gmns", to_gmns},
                                                  {"shapefile", to_layers<io::LayerFormat::shapefile>},
                                                  {"sumo", job::to_sumo}};
  std::vector<std::string> names;
  for (const auto& [name, exporter] : exporters) {
    if (name == folded(format)) return exporter;
    names.push_back(name);
  }
  throw InputError(say("<to> is \"{}\", but must be one of: {}.", format, fmt::join(names, ", ")));
}

}  // namespace

ExportSummary export_plan(const ExportOptions& options, const Progress& progress) {
  const Exporter exporter = exporter_for(options.format);
  const io::OutputFolder output(options.output, options.overwrite, {options.input});
  const io::GdalSession gdal;
  const Monitor monitor = Monitor(progress).part("Exporting", 0, 1);
  const io::VectorFile file(options.input);
  if (!io::is_saved_network(file))
    throw InputError(
        fmt::format("{}: it is no plan. Give a file that `contraflow plan` wrote.", options.input));
  Remarks remarks;
  const io::Files files = exporter(file, options, remarks, monitor);
  monitor.report(1);
  output.write(files);

  ExportSummary summary;
  remarks.add_to(summary);
  for (const auto& [name, content] : files) summary.files.push_back(name);
  summary.text = fmt::format("{} files: {}.\n", files.size(), fmt::join(summary.files, ", "));
  return summary;
}

}  // namespace contraflow
