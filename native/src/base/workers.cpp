#include "base/workers.hpp"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>

#include "base/work.hpp"

namespace contraflow {

struct Workers::Pool {
  struct Batch {
    const std::function<void(std::size_t)>* task;
    std::size_t count;
    WorkCounter* counter = WorkCounter::open_one();
    std::size_t started = 0;
    std::size_t running = 0;
    std::exception_ptr failure{};
    std::size_t failed_task = 0;
  };

  std::mutex mutex;
  std::condition_variable changed;
  std::vector<Batch*> open;  ///< Batches with tasks that nobody has started, oldest first.
  std::vector<std::thread> threads;
  bool closing = false;

  explicit Pool(unsigned helpers) {
    for (unsigned i = 0; i < helpers; ++i) {
      threads.emplace_back([this] {
        std::unique_lock lock(mutex);
        while (!closing) help_or_wait(lock);
      });
    }
  }

  ~Pool() {
    {
      const std::lock_guard lock(mutex);
      closing = true;
    }
    changed.notify_all();
    for (std::thread& thread : threads) thread.join();
  }

  void help_or_wait(std::unique_lock<std::mutex>& lock) {
    if (open.empty()) {
      changed.wait(lock);
    } else {
      run_next(*open.back(), lock);
    }
  }

  void run_next(Batch& batch, std::unique_lock<std::mutex>& lock) {
    const std::size_t index = batch.started++;
    if (batch.started == batch.count) open.erase(std::find(open.begin(), open.end(), &batch));
    if (!batch.failure) {
      ++batch.running;
      lock.unlock();
      std::exception_ptr failure;
      try {
        const WorkCounter::Opening opening(batch.counter);
        (*batch.task)(index);
      } catch (...) {
        failure = std::current_exception();
      }
      lock.lock();
      --batch.running;
      if (failure && (!batch.failure || index < batch.failed_task)) {
        batch.failure = failure;
        batch.failed_task = index;
      }
    }
    changed.notify_all();
  }
};

Workers::Workers(unsigned threads) {
  if (threads == 0) threads = std::max(1U, std::thread::hardware_concurrency());
  pool_ = std::make_shared<Pool>(threads - 1);
}

void Workers::for_each(std::size_t count, const std::function<void(std::size_t)>& task) const {
  if (count == 0) return;
  Pool::Batch batch{&task, count};
  std::unique_lock lock(pool_->mutex);
  pool_->open.push_back(&batch);
  pool_->changed.notify_all();
  while (batch.started < batch.count) pool_->run_next(batch, lock);
  while (batch.running > 0) pool_->help_or_wait(lock);
  if (batch.failure) std::rethrow_exception(batch.failure);
}

void Workers::run(const std::vector<std::function<void()>>& tasks) const {
  for_each(tasks.size(), [&](std::size_t index) { tasks[index](); });
}

}  // namespace contraflow
