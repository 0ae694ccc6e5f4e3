#include <fmt/format.h>

#include "base/text.hpp"
#include "contraflow/contraflow.hpp"
#include "import/gis/gdal_session.hpp"
#include "jobs/read_roads.hpp"
#include "prepare/scenario/build_scenario.hpp"
#include "store/plan_writer.hpp"

namespace contraflow {

NetworkSummary convert(const ConvertOptions& options, const Progress& progress) {
  const io::OutputFile output(options.output, options.overwrite, {options.input, options.profile});
  const io::GdalSession gdal(options.encoding);
  const Monitor monitor(progress);
  Remarks remarks;
  io::RoadMap map = io::read_roads(options, remarks, monitor.part("Reading the roads", 0, 0.6)).map;
  map.finish();

  const std::vector<Problem> problems = io::collect_problems(map, remarks);
  io::write_network(output, map, {{"program", version()}}, problems, remarks.said, Workers(options.threads),
                    monitor.part("Writing the network", 0.6, 1));

  NetworkSummary summary;
  summary.roads = map.roads().size();
  summary.nodes = map.nodes().size();
  double assumed_km = 0;
  for (const Road& road : map.roads()) {
    summary.road_km += road.length_m / 1000;
    assumed_km += road.lanes_assumed ? road.length_m / 1000 : 0;
  }
  remarks.add_to(summary);
  summary.text = fmt::format(
      "{} roads and {} nodes, {:.1f} km in all. On {:.1f} km the lanes are assumed from the class.\n",
      grouped(summary.roads), grouped(summary.nodes), summary.road_km, assumed_km);
  return summary;
}

}  // namespace contraflow
