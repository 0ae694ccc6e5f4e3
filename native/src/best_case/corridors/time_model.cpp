#include "best_case/corridors/time_model.hpp"

#include "base/invariant.hpp"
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

const std::optional<SteppedEvacuation>& TimeModel::stepped(const Rates& rates, const Monitor& monitor) const {
  return results_for(rates).stepped.get(
      [&] { return evacuate_in_steps(graph, rates, step_s.value(), monitor); });
}

double TimeModel::minutes_of(double ticks) const {
  if (!step_s || ticks == kForever) return ticks / kTicksPerMinute;
  return static_cast<double>(last_step_of(ticks, *step_s)) * *step_s / 60;
}

Ticks TimeModel::horizon_within(double share, double ticks) const {
  if (!step_s) return std::max(ticks_up(ticks), static_cast<Ticks>(ticks * (1 + share)));
  const auto last_step =
      static_cast<std::int64_t>(static_cast<double>(last_step_of(ticks, *step_s)) * (1 + share));
  return (last_step + 1) * ticks_of_seconds(*step_s);
}

double TimeModel::estimate(const Rates& rates) const {
  return minutes_of(estimate_time(graph, rates, allowance).ticks);
}

double TimeModel::measure(const Rates& rates, const Monitor& monitor) const {
  if (!step_s) return continuous(rates, monitor).minutes();
  const auto& evacuation = stepped(rates, monitor);
  if (!evacuation) return kForever;
  return std::max(static_cast<double>(evacuation->last_step()) * *step_s / 60,
                  minutes_of(static_cast<double>(graph.last_ready_at_exits)));
}

FlowHistory TimeModel::history(const Rates& rates, const Monitor& monitor) const {
  return step_s ? stepped(rates, monitor).value().history
                : history_of(graph.network(), schedule(rates, monitor));
}

}  // namespace contraflow::solver
