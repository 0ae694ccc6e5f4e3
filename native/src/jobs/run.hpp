// What plan, evaluate, export and study share: a map goes to the engine, and comes back with a summary.
#pragma once

#include "contraflow/contraflow.hpp"
#include "contraflow/solve.hpp"
#include "import/tables/output_file.hpp"
#include "model/result.hpp"
#include "store/saved_network.hpp"

namespace contraflow::job {

/// One scenario on its way through a job.
struct Run {
  /// Puts the zone, the exits, the people and the conditions onto the roads. Where those are a plan's, its
  /// `stored` options hold unless they are given again. Returns the options for the engine.
  SolveOptions place_scenario(PlanOptions options, const std::optional<io::RunOptions>& stored,
                              const Monitor& monitor);

  /// Takes a plan that was read back, as it now stands. Returns the options that score it again.
  SolveOptions take_saved_plan(const io::VectorFile& file, unsigned threads);

  /// Afterwards the map holds the scenario as it was solved.
  void solve(const SolveOptions& options, const Monitor& monitor);

  void write(const io::OutputFile& output, const Monitor& monitor);

  const Result& result() const { return solution->result(); }

  std::string path;  ///< Of the roads or the plan, for messages.
  io::RoadMap map;
  Remarks remarks;
  io::Settings settings;  ///< The rows that a plan had when it was read. They pass on to the next.
  io::RunOptions to_store;
  std::optional<double> people;
  std::optional<Plan> given;  ///< A plan to score, instead of choosing one.
  Stopwatch watch;
  unsigned solving_threads = 1;  ///< As solve() was given them.

  std::optional<Solution> solution;
  Summary summary;
  std::vector<Problem> problems;
};

/// For `export`: the four simulated evacuations.
io::Files to_sumo(const io::VectorFile& file, const JobOptions& options, Remarks& remarks,
                  const Monitor& monitor);

}  // namespace contraflow::job
