#pragma once

#include <string>
#include <vector>

#include "base/monitor.hpp"

namespace contraflow::platform {

enum class Ending { succeeded, failed, not_started };

/// Runs the program on the PATH that the first word names, without a shell, and puts all that it prints into
/// the file `log`. If the job is cancelled meanwhile, the program is ended.
Ending run_program(const std::vector<std::string>& words, const std::string& log, const Monitor& monitor);

}  // namespace contraflow::platform
