#include "console.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "base/text.hpp"
#include "platform/process.hpp"
#include "store/summary_json.hpp"

namespace contraflow::cli {
namespace {

constexpr int kBarWidth = 30;
constexpr std::chrono::milliseconds kRedraw{100};

}  // namespace

ProgressBar::ProgressBar()
    : as_lines_(std::getenv("CONTRAFLOW_PROGRESS") != nullptr),
      visible_(!as_lines_ && platform::standard_error_is_terminal()) {}

ProgressBar::~ProgressBar() {
  if (visible_) platform::print(stderr, fmt::format("\r{}\r", std::string(width_, ' ')));
}

bool ProgressBar::update(std::string_view stage, double fraction) {
  if (as_lines_) {
    std::string line = fmt::format("{:.0f} {}", 100 * fraction, stage);
    if (line != last_line_) print_message("progress", line);
    last_line_ = std::move(line);
  }
  if (visible_ && std::chrono::steady_clock::now() - drawn_ >= kRedraw) {
    drawn_ = std::chrono::steady_clock::now();
    const std::string filled(static_cast<std::size_t>(fraction * kBarWidth), '#');
    const std::string bar = fmt::format("[{:<{}}] {:3.0f}% {}", filled, kBarWidth, 100 * fraction, stage);
    width_ = std::max(width_, bar.size());
    platform::print(stderr, fmt::format("\r{:<{}}", bar, width_));
  }
  platform::give_back_memory();
  return !platform::stop_wanted();
}

void print_message(const char* kind, const std::string& text) {
  platform::print(stderr, fmt::format("{}: {}\n", kind, printable(text)));
}

void print_error(const InputError& error) {
  if (std::getenv("CONTRAFLOW_PROGRESS") != nullptr)
    print_message("error-parts", io::front_end_json(error.message()));
  print_message("error", error.what());
}

void print_result(const std::string& result, const std::vector<std::string>& notes,
                  const std::vector<std::string>& warnings) {
  for (const std::string& note : notes) print_message("note", note);
  for (const std::string& warning : warnings) print_message("warning", warning);
  if (!notes.empty()) platform::print(stderr, "\n");
  if (!platform::print(stdout, printable(result))) {
    throw std::runtime_error("The output was written, but its summary could not be printed.");
  }
}

}  // namespace contraflow::cli
