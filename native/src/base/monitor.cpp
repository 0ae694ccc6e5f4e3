#include "base/monitor.hpp"

#include <algorithm>
#include <mutex>

#include "contraflow/errors.hpp"

namespace contraflow {

struct Monitor::Listener {
  Progress progress;
  std::mutex mutex;
  std::string stage;
  double fraction = 0;
  bool cancelled = false;
};

Monitor::Monitor(Progress progress) {
  if (!progress) return;
  listener_ = std::make_shared<Listener>();
  listener_->progress = std::move(progress);
}

Monitor Monitor::part(std::string stage, double from, double to) const {
  Monitor part = *this;
  if (!stage.empty()) part.stage_ = std::move(stage);
  part.from_ = from_ + from * (to_ - from_);
  part.to_ = from_ + to * (to_ - from_);
  part.check();
  return part;
}

void Monitor::report(double fraction) const {
  if (!listener_) return;
  const std::lock_guard lock(listener_->mutex);
  // Threads report out of order; the listener sees only the furthest point.
  const double overall = from_ + std::clamp(fraction, 0.0, 1.0) * (to_ - from_);
  if (overall >= listener_->fraction) {
    listener_->fraction = overall;
    listener_->stage = stage_;
  }
  listener_->cancelled = listener_->cancelled || !listener_->progress(listener_->stage, listener_->fraction);
  if (listener_->cancelled) throw Cancelled();
}

}  // namespace contraflow
