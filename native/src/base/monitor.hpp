#pragma once

#include <memory>
#include <string>

#include "contraflow/progress.hpp"

namespace contraflow {

/// Carries progress out of a job and cancellation into it. Safe to share between threads.
/// A default-made monitor reports to nobody.
class Monitor {
 public:
  Monitor() = default;
  explicit Monitor(Progress progress);

  /// A monitor for the part of this one's work that lies between two fractions.
  Monitor part(std::string stage, double from, double to) const;

  /// Throws Cancelled if the listener has asked to stop.
  void report(double fraction) const;

  /// As report(), for work that cannot tell how far it has come.
  void check() const { report(0); }

 private:
  struct Listener;
  std::shared_ptr<Listener> listener_;
  std::string stage_;
  double from_ = 0;
  double to_ = 1;
};

}  // namespace contraflow
