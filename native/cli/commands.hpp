#pragma once

#include <CLI/CLI.hpp>

#include "contraflow/contraflow.hpp"

namespace contraflow::cli {

void add_commands(CLI::App& app);

/// The options of `plan`, or only those that say how the roads are read.
void add_option_flags(CLI::App& command, PlanOptions& options, bool roads_only);

/// Those of them that `evaluate` takes too.
void add_override_flags(CLI::App& command, EvaluateOptions& options);

}  // namespace contraflow::cli
