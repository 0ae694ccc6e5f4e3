// The bound's network tells cheaply whether any site could matter, and which. Only then is a plan made with
// them, so the gain that is reported is that of a real plan.
#include "best_case/evaluator.hpp"

#include "best_case/corridors/corridor_planner.hpp"

namespace contraflow::solver {
namespace {

using Sites = std::vector<CrossoverSite>;

/// The crossovers are its last roads, in the order of the sites.
Scenario with_crossovers(Scenario scenario, const Sites& sites) {
  Network& network = scenario.network;
  Roads crossovers;
  for (const CrossoverSite& site : sites) {
    Road& crossover = crossovers.emplace_back(site.crossover);
    crossover.from = NodeId(network.nodes.size());
    crossover.to = NodeId(network.nodes.size() + 1);
    network.nodes.resize(network.nodes.size() + 2);
    split_road(network, site.roads[0], crossover.from, site.shares[0]);
    split_road(network, site.roads[1], crossover.to, site.shares[1]);
  }
  network.roads.insert(network.roads.end(), crossovers.begin(), crossovers.end());
  return scenario;
}

class Adviser {
 public:
  Adviser(const Result& result, const Monitor& monitor) : result_(result), monitor_(monitor) {}

  std::optional<CrossoverAdvice> advise(const Workers& workers) const {
    Sites sites = result_.scenario.crossover_sites;
    const double least = bound_with(sites);
    if (!helps_much(least, result_.goal_bound_minutes) || !helps_much(least, bound_with({})))
      return std::nullopt;
    // Sites go in ever smaller batches, for as long as the rest keep most of the gain.
    const double enough = least + tuning_.crossover_gain_given_up * (result_.goal_bound_minutes - least);
    for (std::size_t batch = (sites.size() + 1) / 2; batch > 0; batch /= 2) {
      for (std::size_t first = 0; first < sites.size();) {
        Sites rest = sites;
        rest.erase(rest.begin() + first, rest.begin() + std::min(first + batch, rest.size()));
        if (bound_with(rest) <= enough) {
          sites = std::move(rest);
        } else {
          first += batch;
        }
      }
    }
    return planned_with(sites, workers);
  }

 private:
  bool helps_much(double minutes, double without) const {
    return minutes <= (1 - tuning_.least_crossover_gain) * without;
  }

  double bound_with(const Sites& sites) const {
    monitor_.check();
    const Scenario scenario = with_crossovers(result_.scenario, sites);
    const RoadGraph graph(scenario);
    return estimate_time(graph, graph.rates_at_best(),
                         graph.allowance_for(result_.method.clear_percent.value_or(100) / 100))
        .minutes();
  }

  std::optional<CrossoverAdvice> planned_with(const Sites& sites, const Workers& workers) const {
    const Scenario scenario = with_crossovers(result_.scenario, sites);
    const Evaluator evaluator(scenario, result_.method);
    const Reversals plan = plan_corridors(evaluator.problem, result_.method.seed, workers, monitor_);
    CrossoverAdvice advice{{}, evaluator.goal.measure(plan, monitor_)};
    for (std::size_t i = 0; i < sites.size(); ++i) {
      if (plan[plan.size() - sites.size() + i] != Direction::unchanged) advice.sites.push_back(sites[i]);
    }
    if (advice.sites.empty() || !helps_much(advice.plan_minutes, result_.after.goal_minutes))
      return std::nullopt;
    return advice;
  }

  const Result& result_;
  const Monitor& monitor_;
  const ExplanationTuning tuning_{};
};

}  // namespace

std::optional<CrossoverAdvice> advise_on_crossovers(const Result& result, const Workers& workers,
                                                    const Monitor& monitor) {
  if (result.scenario.crossover_sites.empty()) return std::nullopt;
  return Adviser(result, monitor).advise(workers);
}

}  // namespace contraflow::solver
