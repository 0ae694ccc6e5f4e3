#include "base/work.hpp"

#include <utility>

namespace contraflow {
namespace {

thread_local WorkCounter* open_ledger = nullptr;

}  // namespace

WorkCounter::Opening::Opening(WorkCounter* counter) : before_(std::exchange(open_ledger, counter)) {}

WorkCounter::Opening::~Opening() { open_ledger = before_; }

WorkCounter* WorkCounter::open_one() { return open_ledger; }

void WorkCounter::count(Step step, std::uint64_t times) {
  if (open_ledger != nullptr)
    open_ledger->steps_[static_cast<std::size_t>(step)].fetch_add(times, std::memory_order_relaxed);
}

void WorkCounter::note(Shortcut shortcut) {
  if (open_ledger != nullptr) open_ledger->shortcuts_ |= 1U << static_cast<unsigned>(shortcut);
}

Work WorkCounter::total() const {
  const auto of = [&](Step step) { return steps_[static_cast<std::size_t>(step)].load(); };
  Work work{of(Step::search), of(Step::push), of(Step::move), {}};
  for (unsigned bit = 0; shortcuts_ >> bit != 0; ++bit) {
    if ((shortcuts_ >> bit & 1U) != 0) work.shortcuts.push_back(static_cast<Shortcut>(bit));
  }
  return work;
}

}  // namespace contraflow
