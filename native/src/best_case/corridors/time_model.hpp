#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <mutex>
#include <optional>

#include "best_case/timing/confirmation.hpp"
#include "paper/objective.hpp"
#include "paper/time_expanded.hpp"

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

/// How the planners time a network: in continuous time, or in the paper's whole steps.
/// Times are in minutes, and kForever where someone cannot get out.
/// It remembers every costly result, and may be shared between threads.
class TimeModel : public Objective {
 public:
  /// With a step, the graph's travel times must be whole steps. `allowance` is the volume that may stay
  /// behind.
  explicit TimeModel(const RoadGraph& road_graph, std::optional<double> step = {}, Volume left_behind = 0)
      : graph(road_graph), step_s(step), allowance(left_behind) {}

  const Network& network() const override { return graph.network(); }

  double estimate(const Rates& rates) const;
  double estimate(const Reversals& plan) const override { return estimate(graph.rates_under(plan)); }

  double measure(const Rates& rates, const Monitor& monitor = {}) const;
  double measure(const Reversals& plan, const Monitor& monitor = {}) const override {
    return measure(graph.rates_under(plan), monitor);
  }

  /// The estimate in continuous time. Unlike estimate(), it is remembered.
  const EvacuationTime& proof(const Rates& rates) const;

  /// The confirmed continuous time with its proof, whether or not there is a step.
  const EvacuationTime& continuous(const Rates& rates, const Monitor& monitor = {}) const;

  /// Only a model without a step has schedules.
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
    return results_for(rates).expected_ticks || measure(rates, monitor) < kForever;
  }

  /// Only a model with a step has this. It is empty if not everyone can get out.
  const std::optional<SteppedEvacuation>& stepped(const Rates& rates, const Monitor& monitor = {}) const;

  FlowHistory history(const Rates& rates, const Monitor& monitor = {}) const;
  FlowHistory history(const Reversals& plan, const Monitor& monitor) const override {
    return history(graph.rates_under(plan), monitor);
  }

  /// A continuous time as this model counts it.
  double minutes_of(double ticks) const;

  /// The latest continuous time that this model counts as within `share` of that one.
  Ticks horizon_within(double share, double ticks) const;

  const RoadGraph& graph;
  const std::optional<double> step_s;
  const Volume allowance;

 private:
  struct Results {
    Once<EvacuationTime> proof;
    Once<EvacuationTime> continuous;
    double most_ticks = kForever;
    std::optional<double> expected_ticks;
    Once<std::shared_ptr<const Schedule>> schedule;
    Once<std::optional<SteppedEvacuation>> stepped;
  };

  Results& results_for(const Rates& rates) const;

  mutable std::mutex mutex_;
  mutable std::map<Rates, Results> results_;
};

}  // namespace contraflow::solver
