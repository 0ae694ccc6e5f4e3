// What a run measures of itself: its steps of work, and the seconds of its stages.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace contraflow {

// What a run has done, counted in steps and not in seconds, and what its budgets have cut short. Neither
// depends on the machine or on the number of threads.

enum class Step : std::uint8_t {
  search,  ///< A search has reached a vertex.
  push,    ///< Flow has been moved along an arc.
  move     ///< A simulated packet has entered a road.
};

/// Where a budget can run out before the work does.
enum class Shortcut : std::uint8_t {
  layers,
  corridor_search,
  corridor_times,
  tradeoff,
  catchments,
  packets,
  news
};

struct Work {
  std::uint64_t searches = 0;
  std::uint64_t pushes = 0;
  std::uint64_t moves = 0;
  std::vector<Shortcut> shortcuts;
};

/// Counting happens deep inside the solvers, so a counter is not handed down to them. It is open on a thread,
/// and Workers open it for the tasks that this thread gives them.
class WorkCounter {
 public:
  /// Until it ends, this thread's work goes into that counter, or nowhere if it is null.
  class Opening {
   public:
    explicit Opening(WorkCounter* counter);
    ~Opening();
    Opening(const Opening&) = delete;
    Opening& operator=(const Opening&) = delete;

   private:
    WorkCounter* before_;
  };

  static WorkCounter* open_one();
  static void count(Step step, std::uint64_t times);
  static void note(Shortcut shortcut);

  Work total() const;

 private:
  std::array<std::atomic<std::uint64_t>, 3> steps_{};
  std::atomic<std::uint32_t> shortcuts_{};
};

/// Seconds on the clock, by stage. They are reported, and never steer a result.
using Timings = std::map<std::string, double>;

/// Shares the time that passes among stages that follow each other.
class Stopwatch {
 public:
  /// Ends a stage, which began when the last one ended.
  void lap(const std::string& stage) {
    const Clock::time_point now = Clock::now();
    timings_[stage] += std::chrono::duration<double>(now - last_).count();
    last_ = now;
  }

  /// Ends a stage that timed its own parts.
  void lap(const Timings& parts) {
    for (const auto& [stage, seconds] : parts) timings_[stage] += seconds;
    last_ = Clock::now();
  }

  const Timings& timings() const { return timings_; }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point last_ = Clock::now();
  Timings timings_;
};

}  // namespace contraflow
