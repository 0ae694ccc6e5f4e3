// These concern the whole process, so only the program calls them, and never the library.
#pragma once

#include <cstdio>
#include <string>
#include <vector>

namespace contraflow::platform {

/// The first call of main().
void prepare_process();

/// Lets the system have the memory that the process has freed. A job may call it often: it acts once a second
/// at most, and only in a large process.
void give_back_memory();

/// In UTF-8, without the program's name.
std::vector<std::string> arguments(int argc, char** argv);

/// How long a job has to stop by itself. LEMON's solver cannot be interrupted.
constexpr unsigned kGraceMilliseconds = 500;

/// From now on Ctrl-C and its like make stop_wanted() true. If the process is still there when the grace is
/// over, it ends with this status.
void stop_on_signals(int exit_status);

bool stop_wanted();

bool standard_error_is_terminal();

/// Writes UTF-8 to stdout or stderr at once. False if that fails.
bool print(std::FILE* stream, const std::string& text);

}  // namespace contraflow::platform
