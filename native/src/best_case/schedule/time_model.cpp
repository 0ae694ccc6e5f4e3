#include "best_case/schedule/time_model.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/invariant.hpp"
#include "base/text.hpp"
#include "best_case/schedule/scheduler.hpp"

namespace contraflow::solver {

TimeModel::Results& TimeModel::results_for(const Rates& rates) const {
  const std::lock_guard lock(mutex_);
  return results_[rates];
}

const EvacuationTime& TimeModel::proof(const Rates& rates) const {
  return results_for(rates).proof.get([&] { return estimate_time(graph, rates, allowance); });
}

const EvacuationTime& TimeModel::continuous(const Rates& rates, const Monitor& monitor) const {
  Results& results = results_for(rates);
  return results.continuous.get([&] {
    EvacuationTime time = proof(rates);
    EvacuationTime confirmed = confirm_time(graph, rates, time, allowance, monitor);
    // What holds up the bound holds up every plan, and rounding may have hidden it.
    if (const Rates best = graph.rates_at_best(); graph.is_plain() && rates != best)
      confirmed = with_suspect(graph, rates, std::move(confirmed), continuous(best, monitor).area, allowance);
    ensure(confirmed.ticks >= time.ticks, "an estimate is never above the confirmed time");
    if (confirmed.ticks <= results.most_ticks) return confirmed;
    time.unproven = results.most_ticks - std::min(time.ticks, results.most_ticks);
    time.ticks = results.most_ticks;
    return time;
  });
}

std::shared_ptr<const Schedule> TimeModel::shared_schedule(const Rates& rates, const Monitor& monitor) const {
  Results& results = results_for(rates);
  return results.schedule.get([&] {
    const double ticks = results.expected_ticks ? *results.expected_ticks : continuous(rates, monitor).ticks;
    return std::make_shared<const Schedule>(ticks == kForever ? Schedule()
                                                              : make_schedule(graph, rates, ticks, monitor));
  });
}

Ticks TimeModel::horizon_within(double share, double ticks) const {
  return std::max(ticks_up(ticks), static_cast<Ticks>(ticks * (1 + share)));
}

double TimeModel::estimate(const Reversals& plan) const {
  return minutes_of(estimate_time(graph, graph.rates_under(plan), allowance).ticks);
}

double TimeModel::minutes_under(const Rates& rates, const Monitor& monitor) const {
  return continuous(rates, monitor).minutes();
}

double TimeModel::proven_minutes(const Rates& rates, const Monitor& monitor) const {
  return (graph.is_plain() ? continuous(rates, monitor) : proof(rates)).minutes();
}

FlowHistory TimeModel::history(const Reversals& plan, const Monitor& monitor) const {
  return history_of(graph.network(), schedule(graph.rates_under(plan), monitor));
}

void TimeModel::describe(const Rates& rates, Outcome& outcome, const Monitor& monitor) const {
  outcome.schedule = shared_schedule(rates, monitor);
  const double vehicles = total_evacuees(graph.network());
  if (const double missing = vehicles - vehicles_out(*outcome.schedule, kForever);
      missing > 0.01 + 1e-6 * vehicles) {
    throw std::runtime_error(
        fmt::format("No routes were found for {} vehicles: the shelters within their reach fill up. "
                    "Give those shelters more room.",
                    grouped(std::ceil(missing))));
  }
  outcome.minutes_90 = minutes_to_clear(*outcome.schedule, 0.9);
  outcome.history = history_of(graph.network(), *outcome.schedule);
}

}  // namespace contraflow::solver
