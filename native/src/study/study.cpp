#include "contraflow/study.hpp"

#include <fmt/format.h>

#include <atomic>
#include <filesystem>
#include <set>

#include "base/message.hpp"
#include "base/workers.hpp"
#include "import/gis/gdal_session.hpp"
#include "import/gis/layer_table.hpp"
#include "import/tables/input_file.hpp"
#include "model/options.hpp"
#include "prepare/scenario/scenario_tables.hpp"
#include "study/study.hpp"

namespace contraflow {
namespace {

namespace fs = std::filesystem;

void check_shard(const StudyOptions& options) {
  if (options.shard > options.shards || (options.shard == 0) != (options.shards == 0))
    throw InputError(say("<shard> is {}/{}, but K must lie between 1 and N.", options.shard, options.shards));
  if (options.merge && options.shards > 0) throw InputError(say("Give <shard> or <merge>, not both."));
  if (options.threads > 1024) throw InputError(say("<threads> must lie between 0 and 1024."));
}

/// A slip in one of these should not wait for its scenario's turn, hours later.
void check_tables(const job::StudyFile& study) {
  std::set<std::string> checked{""};
  for (const job::StudyScenario& scenario : study.scenarios) {
    if (const std::string& path = scenario.options.departures;
        !names_a_curve(path) && checked.insert(path).second) {
      io::read_departures(path);
    }
    if (const std::string& path = scenario.options.closures; checked.insert(path).second) {
      const io::VectorFile file(path, io::GeometryHints{scenario.options.geometry_columns, {}, false});
      for (io::LayerTable table(file, file.only_layer({1, 2}, "lines or polygons")); table.next();)
        io::read_closure(table);
    }
  }
}

std::string file_name_of(const std::string& path) {
  return io::as_utf8(fs::u8path(path).filename().u8string());
}

/// Refuses a folder that cannot take the table and the page, before the work that they need.
io::OutputFolder folder_for(const StudyOptions& options, const job::StudyFile& study) {
  std::set<std::string> unique{options.input, study.fixed_plan};
  for (const job::StudyScenario& scenario : study.scenarios) {
    for (const std::string& input : inputs_of(scenario.options)) unique.insert(input);
  }
  const std::vector<std::string> inputs(unique.begin(), unique.end());
  io::OutputFolder folder(options.output, options.overwrite, inputs);
  if (options.shards == 0 && fs::is_directory(fs::u8path(options.output))) {
    for (const char* name : {"study.csv", "study.html"})
      const io::OutputFile checked((fs::u8path(options.output) / name).u8string(), options.overwrite, inputs);
  }
  return folder;
}

}  // namespace

StudySummary study(const StudyOptions& options, const Progress& progress) {
  check_shard(options);
  const Monitor monitor(progress);
  const job::StudyFile file = job::read_study(options.input);
  const io::GdalSession gdal(file.scenarios.at(0).options.encoding);
  check_tables(file);
  const io::OutputFolder folder = folder_for(options, file);

  const job::ScenarioRunner runner(file, monitor.part("Reading the roads", 0, 0.04));
  // How much of the roads is read depends on the zones of all the scenarios, and so may each result.
  const job::StudyStore store(options.output, file,
                              fmt::format("{} {}\n", version(), runner.map().roads().size()),
                              monitor.part("Looking for earlier results", 0.04, 0.05));
  std::vector<std::size_t> own;
  std::vector<std::size_t> missing;
  for (std::size_t i = 0; i < file.scenarios.size(); ++i) {
    if (options.shards > 0 && i % options.shards + 1 != options.shard) continue;
    own.push_back(i);
    // A failure may have been the machine's, so it gets another try.
    const std::optional<report::ScenarioResult> result = store.load(i);
    if (!result || (!result->summary && !options.merge)) missing.push_back(i);
  }
  if (options.merge && !missing.empty()) {
    throw InputError(say(
        "{}: {} of {} scenarios have no result for the inputs as they are now, such as number {} ({}). Run "
        "their shards, or leave out <merge> to run them here.",
        options.output, missing.size(), own.size(), missing[0] + 1, file.scenarios[missing[0]].name()));
  }

  const Workers workers(options.threads);
  std::atomic<std::size_t> done = 0;
  workers.for_each(missing.size(), [&](std::size_t i) {
    const double fraction = 0.05 + 0.9 * static_cast<double>(done) / static_cast<double>(missing.size());
    const Monitor silent([&](std::string_view, double) {
      monitor.part("Running the scenarios", fraction, fraction);
      return true;
    });
    // One thread each, or a thread that waits would start the next scenario and leave its own unsaved.
    store.save(missing[i], runner.run(file.scenarios[missing[i]].options,
                                      missing.size() > 1 ? 1 : options.threads, silent));
    ++done;
  });

  report::Study compared{
      file_name_of(options.input), file_name_of(file.fixed_plan), version(), file.dimensions, {}};
  StudySummary summary{own.size(), own.size() - missing.size(), {}, true, {}};
  for (const std::size_t i : own) {
    std::optional<report::ScenarioResult> result = store.load(i);
    if (!result)
      throw std::runtime_error(options.output + ": a result vanished from it. Run the study again.");
    result->name = file.scenarios[i].name();
    result->choices = file.scenarios[i].choices;
    if (!result->summary) summary.failures.push_back(result->name + ": " + for_command_line(result->error));
    summary.failed_on_input = summary.failed_on_input && (result->summary || result->input_at_fault);
    compared.results.push_back(std::move(*result));
  }
  summary.failed_on_input = summary.failed_on_input && !summary.failures.empty();
  summary.text =
      fmt::format("Ran {} and reused {} of {} scenarios.\n", missing.size(), summary.reused, own.size());
  if (options.shards > 0) return summary;

  folder.write({{"study.csv", report::study_table(compared)},
                {"study.html", report::study_page(compared, runner.map())}});
  summary.text += fmt::format("{}\nRead the warnings in study.html.\nWritten to {}\n",
                              report::study_answer(compared), options.output);
  return summary;
}

}  // namespace contraflow
