#include "platform/process.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <csignal>
#include <optional>
#include <thread>

namespace contraflow::platform {
namespace {

std::optional<pid_t> start(std::vector<std::string> words, const std::string& log) {
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, words.at(0).c_str(), &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  return error == 0 ? std::optional(child) : std::nullopt;
}

std::atomic<bool> stopping{false};
std::atomic<int> status_when_stopped{1};

void on_stop(int /*signal*/) {
  if (!stopping.exchange(true)) ualarm(1000 * kGraceMilliseconds, 0);
}

void on_grace_over(int /*signal*/) { _exit(status_when_stopped); }

}  // namespace

Ending run_program(const std::vector<std::string>& words, const std::string& log, const Monitor& monitor) {
  const std::optional<pid_t> child = start(words, log);
  if (!child) return Ending::not_started;
  int status = 0;
  try {
    while (waitpid(*child, &status, WNOHANG) == 0) {
      monitor.check();
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
  } catch (...) {
    kill(*child, SIGKILL);
    waitpid(*child, &status, 0);
    throw;
  }
  monitor.check();  // Ctrl-C reaches the child too, and that is no failure.
  return WIFEXITED(status) && WEXITSTATUS(status) == 0 ? Ending::succeeded : Ending::failed;
}

void prepare_process() {
#ifdef __GLIBC__
  // The solvers take and free large arrays many times over. Handing those back to the system each time, only
  // to fault them in again, costs a tenth of a run.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 256 << 20);
#endif
}

// A region's routes leave a gigabyte of small holes, which the simulation's large arrays cannot fill.
void give_back_memory() {
#ifdef __GLIBC__
  using Clock = std::chrono::steady_clock;
  static std::atomic<Clock::time_point> last = Clock::now();
  if (Clock::now() - last.load() < std::chrono::seconds(1)) return;
  constexpr long kLargeKibibytes = 1 << 20;
  if (rusage usage{}; getrusage(RUSAGE_SELF, &usage) == 0 && usage.ru_maxrss > kLargeKibibytes)
    malloc_trim(0);
  last = Clock::now();
#endif
}

std::vector<std::string> arguments(int argc, char** argv) { return {argv + std::min(argc, 1), argv + argc}; }

void stop_on_signals(int exit_status) {
  status_when_stopped = exit_status;
  std::signal(SIGINT, on_stop);
  std::signal(SIGTERM, on_stop);
  std::signal(SIGALRM, on_grace_over);
  std::signal(SIGXFSZ, SIG_IGN);  // A size limit is then a failed write, which cleans up after itself.
}

bool stop_wanted() { return stopping; }

bool standard_error_is_terminal() { return isatty(STDERR_FILENO) != 0; }

bool print(std::FILE* stream, const std::string& text) {
  return std::fputs(text.c_str(), stream) >= 0 && std::fflush(stream) == 0;
}

}  // namespace contraflow::platform
