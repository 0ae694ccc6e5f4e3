#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <mutex>
#include <optional>

#include "best_case/timing/evacuation_time.hpp"
#include "model/result.hpp"

namespace contraflow::solver {

/// A value that is worked out by the first thread to ask for it. The others wait, so the work must not use
/// Workers: a worker that waits for others takes any task, and that might ask for the same value.
template <typename T>
class Once {
 public:
  template <typename Make>
  const T& get(Make make) {
    const std::lock_guard lock(mutex_);
    if (!value_) value_.emplace(make());
    return *value_;
  }

 private:
  std::mutex mutex_;
  std::optional<T> value_;
};

/// How the planners time a network. Times are in minutes, and kForever where someone cannot get out. It
/// remembers every costly result, and may be shared between threads. Time is continuous here; the paper's
/// model, in whole steps, overrides the virtual functions.
class TimeModel {
 public:
  /// `left_behind` is the volume that need not get out.
  explicit TimeModel(const RoadGraph& road_graph, Volume left_behind = 0)
      : graph(road_graph), allowance(left_behind) {}
  virtual ~TimeModel() = default;

  /// Quick, and never above measure(): the objective inside a search.
  double estimate(const Reversals& plan) const;

  /// The figure to report.
  double measure(const Reversals& plan, const Monitor& monitor = {}) const {
    return minutes_under(graph.rates_under(plan), monitor);
  }
  virtual double minutes_under(const Rates& rates, const Monitor& monitor) const;

  /// The part of that time which is proven from below.
  virtual double proven_minutes(const Rates& rates, const Monitor& monitor) const;

  /// Where the vehicles drive in a quickest evacuation.
  virtual FlowHistory history(const Reversals& plan, const Monitor& monitor) const;

  /// Fills in when and where the vehicles drive.
  virtual void describe(const Rates& rates, Outcome& outcome, const Monitor& monitor) const;

  /// Whether its times are those of continuous(), and its traffic that of schedule().
  virtual bool is_continuous() const { return true; }

  /// A continuous time as this model counts it.
  virtual double minutes_of(double ticks) const { return ticks / kTicksPerMinute; }

  /// The latest continuous time that this model counts as within `share` of that one.
  virtual Ticks horizon_within(double share, double ticks) const;

  /// The estimate in continuous time. Unlike estimate(), it is remembered.
  const EvacuationTime& proof(const Rates& rates) const;

  /// The confirmed continuous time, with its proof.
  const EvacuationTime& continuous(const Rates& rates, const Monitor& monitor = {}) const;

  std::shared_ptr<const Schedule> shared_schedule(const Rates& rates, const Monitor& monitor = {}) const;
  const Schedule& schedule(const Rates& rates, const Monitor& monitor = {}) const {
    return *shared_schedule(rates, monitor);
  }

  /// Has schedule() give this one for these rates.
  void adopt(const Rates& rates, Schedule made) const {
    results_for(rates).schedule.get([&] { return std::make_shared<const Schedule>(std::move(made)); });
  }

  /// Tells continuous(), before it is asked, that these rates need no longer than that.
  void cap(const Rates& rates, double ticks) const { results_for(rates).most_ticks = ticks; }

  /// Has schedule() aim at this time, by which a flow over time has got everyone out, and not wait for
  /// continuous(). No other thread may be asking about these rates.
  void expect(const Rates& rates, double ticks) const { results_for(rates).expected_ticks = ticks; }

  /// Whether everyone gets out in the end, but for the allowance.
  bool clears(const Rates& rates, const Monitor& monitor) const {
    return results_for(rates).expected_ticks || minutes_under(rates, monitor) < kForever;
  }

  const RoadGraph& graph;
  const Volume allowance;

 private:
  struct Results {
    Once<EvacuationTime> proof;
    Once<EvacuationTime> continuous;
    double most_ticks = kForever;
    std::optional<double> expected_ticks;
    Once<std::shared_ptr<const Schedule>> schedule;
  };

  Results& results_for(const Rates& rates) const;

  mutable std::mutex mutex_;
  mutable std::map<Rates, Results> results_;
};

/// A plan and its measured time.
struct TimedPlan {
  Reversals plan;
  double minutes = kForever;
};

/// Of plans that hold their estimated time, the one with the least measured time; of equals, the first.
/// An estimate is a lower bound, so few need measuring.
template <typename Timed>
Timed quickest_of(const TimeModel& model, std::vector<Timed> plans, const Monitor& monitor) {
  std::vector<bool> measured(plans.size());
  for (;;) {
    const auto best = std::min_element(plans.begin(), plans.end(),
                                       [](const Timed& a, const Timed& b) { return a.minutes < b.minutes; });
    if (measured[best - plans.begin()]) return std::move(*best);
    measured[best - plans.begin()] = true;
    const double minutes = model.measure(best->plan, monitor);
    for (Timed& same : plans) {
      if (same.plan == best->plan) same.minutes = minutes;
    }
  }
}

}  // namespace contraflow::solver
