// What a run has done, counted in steps and not in seconds, and what its budgets have cut short. Neither
// depends on the machine or on the number of threads.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <vector>

namespace contraflow {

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

/// Counting happens deep inside the solvers, so a ledger is not handed down to them. It is open on a thread,
/// and Workers open it for the tasks that this thread gives them.
class Ledger {
 public:
  /// Until it ends, this thread's work goes into that ledger, or nowhere if it is null.
  class Opening {
   public:
    explicit Opening(Ledger* ledger);
    ~Opening();
    Opening(const Opening&) = delete;
    Opening& operator=(const Opening&) = delete;

   private:
    Ledger* before_;
  };

  static Ledger* open_one();
  static void count(Step step, std::uint64_t times);
  static void note(Shortcut shortcut);

  Work total() const;

 private:
  std::array<std::atomic<std::uint64_t>, 3> steps_{};
  std::atomic<std::uint32_t> shortcuts_{};
};

}  // namespace contraflow
