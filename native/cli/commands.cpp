// Each command: its arguments, and the job that it runs once the whole line is parsed.
#include "commands.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <memory>

#include "console.hpp"
#include "contraflow/generate.hpp"
#include "contraflow/report.hpp"
#include "contraflow/study.hpp"

namespace contraflow::cli {
namespace {

/// The options that every command has.
void add_job_options(CLI::App& command, const char* input_name, const char* input_help, JobOptions& options,
                     bool& json) {
  command.add_option(input_name, options.input, input_help)->required()->type_name("");
  command.add_option("-o,--output", options.output, "The GeoPackage to write")->required()->type_name("FILE");
  command.add_flag("--overwrite", options.overwrite, "Replace the output if it exists");
  command.add_flag("--json", json, "Print the summary as one JSON object");
}

void add_threads_option(CLI::App& command, JobOptions& options) {
  command.add_option("--threads", options.threads, "The most threads to use [one per core]")->type_name("N");
}

constexpr const char* kRoadsHelp =
    "An OSM extract, a line layer, a GMNS, MATSim or TNTP network, or a file that plan or convert wrote";

void add_plan_command(CLI::App& app) {
  const auto options = std::make_shared<PlanOptions>();
  const auto json = std::make_shared<bool>();
  CLI::App& command =
      *app.add_subcommand("plan", "Time an evacuation, and choose the measures that shorten it");
  add_job_options(command, "ROADS", kRoadsHelp, *options, *json);
  add_threads_option(command, *options);
  add_option_flags(command, *options, false);
  command.footer(
      "Example:\n  contraflow plan city.osm.pbf --population blocks.gpkg --around=-51.20,-30.05,4.5 -o "
      "plan.gpkg");
  command.callback([options, json] { run_job(plan, *options, *json); });
}

void add_evaluate_command(CLI::App& app) {
  const auto options = std::make_shared<EvaluateOptions>();
  const auto json = std::make_shared<bool>();
  CLI::App& command = *app.add_subcommand("evaluate", "Score a plan again after editing its measures");
  add_job_options(command, "PLAN", "A GeoPackage that plan wrote", *options, *json);
  add_threads_option(command, *options);
  add_override_flags(command, *options);
  command.callback([options, json] { run_job(evaluate, *options, *json); });
}

void add_convert_command(CLI::App& app) {
  const auto options = std::make_shared<PlanOptions>();
  const auto json = std::make_shared<bool>();
  CLI::App& command =
      *app.add_subcommand("convert", "Write the road graph alone, to inspect and correct in a GIS");
  add_job_options(command, "ROADS", kRoadsHelp, *options, *json);
  add_threads_option(command, *options);
  add_option_flags(command, *options, true);
  command.callback([options, json] { run_job(convert, *options, *json); });
}

void add_report_command(CLI::App& app) {
  const auto options = std::make_shared<JobOptions>();
  CLI::App& command = *app.add_subcommand("report", "Write a plan up as one page to read, print or send");
  command.add_option("PLAN", options->input, "A GeoPackage that plan or evaluate wrote")
      ->required()
      ->type_name("");
  command.add_option("-o,--output", options->output, "The HTML file to write")->required()->type_name("FILE");
  command.add_flag("--overwrite", options->overwrite, "Replace the output if it exists");
  command.callback([options] {
    with_progress(write_report, *options);
    print_result("Written to " + options->output + "\n", {}, {});
  });
}

void parse_shard(const std::string& text, StudyOptions& options) {
  const char* const end = text.data() + text.size();
  const char* const slash = std::from_chars(text.data(), end, options.shard).ptr;
  const bool whole =
      slash != end && *slash == '/' && std::from_chars(slash + 1, end, options.shards).ptr == end;
  if (!whole || options.shards == 0)
    throw InputError("--shard is \"" + text + "\", but takes K/N, such as 2/8.");
}

void run_study(const StudyOptions& options) {
  const StudySummary summary = with_progress(study, options);
  print_result(summary.text, {}, {});
  if (summary.failures.empty()) return;
  const std::string message =
      fmt::format("{} of {} scenarios failed; the others are kept.\n{}", summary.failures.size(),
                  summary.scenarios, fmt::join(summary.failures, "\n"));
  if (summary.failed_on_input) throw InputError(message);
  throw std::runtime_error(message);
}

void add_study_command(CLI::App& app) {
  const auto options = std::make_shared<StudyOptions>();
  CLI::App& command = *app.add_subcommand("study", "Run many scenarios, and compare them");
  command.add_option("STUDY", options->input, "A TOML file of scenarios")->required()->type_name("");
  command.add_option("-o,--output", options->output, "The folder to write, or to resume in")
      ->required()
      ->type_name("FOLDER");
  command.add_flag("--overwrite", options->overwrite, "Replace the table and the page if they exist");
  add_threads_option(command, *options);
  command
      .add_option_function<std::string>(
          "--shard", [options](const std::string& text) { parse_shard(text, *options); },
          "Run only the Kth of N shares of the scenarios")
      ->type_name("K/N");
  command.add_flag("--merge", options->merge, "Run nothing: compare what the shards have left");
  command.callback([options] { run_study(*options); });
}

void add_export_command(CLI::App& app) {
  const auto options = std::make_shared<ExportOptions>();
  const auto json = std::make_shared<bool>();
  CLI::App& command = *app.add_subcommand("export", "Write a plan for other tools");
  add_job_options(command, "PLAN", "A GeoPackage that plan, evaluate or convert wrote", *options, *json);
  command.get_option("--output")->description("The folder to write into")->type_name("FOLDER");
  command.add_option("--to", options->format, "shapefile, geojson, gmns or sumo")
      ->required()
      ->type_name("FORMAT");
  command.callback([options, json] { run_job(export_plan, *options, *json); });
}

/// CLI11 would read 010 as eight, and a seed of -1 as the largest one.
template <typename Whole>
CLI::Option* add_whole_option(CLI::App& command, const std::string& name, Whole& value, const char* help) {
  const auto parse = [name, &value](const std::string& text) {
    const char* const end = text.data() + text.size();
    const auto [next, error] = std::from_chars(text.data(), end, value);
    if (error == std::errc::result_out_of_range)
      throw InputError(name + " is " + text + ", which is too large.");
    if (error != std::errc() || next != end)
      throw InputError(name + " is \"" + text + "\", but takes a whole number in digits alone, such as 47.");
  };
  return command.add_option_function<std::string>(name, parse, help)->type_name("N");
}

void add_generate_command(CLI::App& app) {
  const auto options = std::make_shared<GenerateOptions>();
  const auto json = std::make_shared<bool>();
  CLI::App& command = *app.add_subcommand("generate", "Write a random GMNS network, for experiments");
  add_whole_option(command, "--nodes", options->nodes, "From 10 to 1000000")->required();
  add_whole_option(command, "--evacuees", options->evacuees, "Vehicles, shared among the towns")->required();
  add_whole_option(command, "--seed", options->seed, "Equal options give equal files [1]");
  command.add_option("-o,--output", options->output, "The folder to write into")
      ->required()
      ->type_name("FOLDER");
  command.add_flag("--overwrite", options->overwrite, "Replace the output if it exists");
  command.add_flag("--json", *json, "Print the summary as one JSON object");
  command.footer("Example:\n  contraflow generate --nodes 47 --evacuees 42000 -o network");
  command.callback([options, json] { run_job(generate, *options, *json); });
}

void add_profile_command(CLI::App& app) {
  app.add_subcommand("profile", "Print the built-in road profile, to change and give to --profile")
      ->callback([] { print_result(road_profile(), {}, {}); });
}

}  // namespace

void add_commands(CLI::App& app) {
  add_plan_command(app);
  add_evaluate_command(app);
  add_convert_command(app);
  add_report_command(app);
  add_study_command(app);
  add_export_command(app);
  add_generate_command(app);
  add_profile_command(app);
}

}  // namespace contraflow::cli
