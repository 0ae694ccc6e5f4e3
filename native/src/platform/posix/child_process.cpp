#include "platform/child_process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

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

}  // namespace contraflow::platform
