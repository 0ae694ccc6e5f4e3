#include "contraflow/report.hpp"

#include "import/gis/gdal_session.hpp"
#include "import/tables/output_file.hpp"
#include "prepare/places/plan_words.hpp"
#include "report/pages/page.hpp"
#include "search/search.hpp"
#include "store/saved_network.hpp"

namespace contraflow {
namespace {

/// For a plan of format 1, which lists none. It is unedited, so its roads are read in the same order twice.
std::vector<report::SavedPlan::Barrier> barriers_of(const report::SavedPlan& plan, const std::string& path) {
  if (plan.corridors.empty()) return {};
  const io::VectorFile file(path);
  Remarks unheard;
  io::SavedNetwork saved = io::read_saved_network(file, {}, unheard);
  saved.map.finish();
  FlowHistory traffic;
  std::vector<Corridor> corridors(plan.corridors.size());
  for (RoadId id; id < plan.roads.size(); ++id) {
    const report::SavedPlan::Road& road = plan.roads[id];
    traffic.push_back({road.vehicles_ab, road.vehicles - road.vehicles_ab});
    for (std::size_t i = 0; road.corridor > 0 && i < corridors.size(); ++i) {
      if (plan.corridors[i].number == road.corridor) corridors[i].roads.push_back(id);
    }
  }
  const Scenario& scenario = saved.map.scenario;
  const Reversals& directions = saved.plan.value().reversals;
  const std::vector<RoadBlock> blocks = solver::barriers_for(scenario, directions, corridors, traffic);
  const std::vector<io::BarrierWords> words = io::words_for(blocks, scenario.network, directions);
  std::vector<report::SavedPlan::Barrier> barriers;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    barriers.push_back({plan.corridors[blocks[i].corridor].number, blocks[i].oncoming, blocks[i].in_advance,
                        words[i].place, words[i].diversion,
                        plan.nodes.at(scenario.network.nodes[blocks[i].node].source_id).position});
  }
  return barriers;
}

}  // namespace

void write_report(const JobOptions& options, const Progress& progress) {
  const io::OutputFile output(options.output, options.overwrite, {options.input});
  const io::GdalSession gdal;
  const Monitor monitor(progress);
  report::SavedPlan plan = report::read_saved_plan(options.input, monitor.part("Reading the plan", 0, 0.8));
  if (!plan.barriers) plan.barriers = barriers_of(plan, options.input);
  const Monitor writing = monitor.part("Writing the report", 0.8, 1);
  const std::string page = report::page_of(plan);
  writing.check();
  output.write(page);
}

}  // namespace contraflow
