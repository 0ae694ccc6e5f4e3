#include <cmath>

#include "import/tables/sheets.hpp"
#include "report/pages/pages.hpp"

namespace contraflow::report {
namespace {

io::Cell rounded(std::optional<double> number) {
  return number ? io::Cell(std::round(100 * *number) / 100) : io::Cell();
}

std::vector<std::pair<std::string, io::Cell>> figures_of(const Summary& summary) {
  std::string warnings;
  for (const std::string& warning : summary.warnings) warnings += (warnings.empty() ? "" : " ") + warning;
  std::vector<std::pair<std::string, io::Cell>> figures{
      {"people", rounded(summary.people)},
      {"evacuees", rounded(summary.evacuees)},
      {"stranded", rounded(summary.stranded)},
      {"stranded_by_plan", rounded(summary.stranded_by_plan)},
      {"stranded_baseline", rounded(summary.stranded_baseline)},
      {"in_dead_ends", rounded(summary.in_dead_ends)},
      {"baseline_min", rounded(summary.baseline_min)},
      {"plan_min", rounded(summary.plan_min)},
      {"bound_min", rounded(summary.bound_min)},
      {"routes_min", rounded(summary.routes_min)},
      {"baseline_90_min", rounded(summary.baseline_90_min)},
      {"plan_90_min", rounded(summary.plan_90_min)},
      {"responders_min", rounded(summary.responders_min)},
      {"reversed_km", rounded(summary.reversed_km)},
      {"corridors", io::whole(summary.corridors)},
      {"corridor_ends", io::whole(summary.corridor_ends)},
      {"barriers", io::whole(summary.barriers)},
      {"diversions", io::whole(summary.diversions)},
      {"officers", io::whole(summary.officers)},
      {"warnings", warnings}};
  const Simulated all = summary.simulated.value_or(Simulated());
  for (const auto& [name, run] : {std::pair{"baseline_own", all.baseline.own},
                                  {"baseline_directed", all.baseline.directed},
                                  {"plan_own", all.plan.own},
                                  {"plan_directed", all.plan.directed}}) {
    figures.emplace_back(name + std::string("_90"), summary.simulated ? rounded(run.min_90) : io::Cell());
    figures.emplace_back(name + std::string("_100"), summary.simulated ? rounded(run.min_100) : io::Cell());
    figures.emplace_back(name + std::string("_stranded"),
                         summary.simulated ? rounded(run.stranded) : io::Cell());
    figures.emplace_back(name + std::string("_caught"), rounded(run.caught));
  }
  return figures;
}

}  // namespace

std::string study_table(const Study& study) {
  io::Row header{std::string("scenario")};
  // Prefixed, so that a group of choices named "people" cannot pass for the figure.
  for (const std::string& dimension : study.dimensions) header.emplace_back("choice_" + dimension);
  for (const auto& figure : figures_of({})) header.emplace_back(figure.first);
  header.emplace_back(std::string("error"));
  std::string table = io::csv_line(header);
  for (const ScenarioResult& result : study.results) {
    io::Row row{result.name};
    row.insert(row.end(), result.choices.begin(), result.choices.end());
    if (result.summary) {
      for (const auto& figure : figures_of(*result.summary)) row.push_back(figure.second);
    }
    row.resize(header.size() - 1);
    row.emplace_back(for_command_line(result.error));
    table += io::csv_line(row);
  }
  return table;
}

}  // namespace contraflow::report
