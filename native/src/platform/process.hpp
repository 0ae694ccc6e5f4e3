#pragma once

#include <pthread.h>

#include <cstdio>
#include <new>
#include <string>
#include <vector>

#include "base/monitor.hpp"

namespace contraflow::platform {

enum class Ending { succeeded, failed, not_started };

/// Runs the program on the PATH that the first word names, without a shell, and puts all that it prints into
/// the file `log`. If the job is cancelled meanwhile, the program is ended.
Ending run_program(const std::vector<std::string>& words, const std::string& log, const Monitor& monitor);

/// One object for each thread that asks, freed when that thread ends. It stands for a thread_local with a
/// destructor, which MinGW runs after it has freed the variable's memory.
template <typename Object, Object* (*make)(), void (*destroy)(Object*)>
Object* per_thread() {
  static const pthread_key_t key = [] {
    pthread_key_t made{};
    if (pthread_key_create(&made, [](void* object) { destroy(static_cast<Object*>(object)); }) != 0)
      throw std::bad_alloc();
    return made;
  }();
  thread_local Object* object = nullptr;
  if (object == nullptr) pthread_setspecific(key, object = make());
  return object;
}

// The rest concern the whole process, so only the program calls them, and never the library.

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
