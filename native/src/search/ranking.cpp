// Measures are lined up by what each gains alone for its price. One that adds nothing to those before it
// waits until the others have had their turn.
#include "search/validation.hpp"

#include <algorithm>
#include <utility>

#include "model/junctions.hpp"
#include "search/plan_scorer.hpp"

namespace contraflow::search {
namespace {

using simulation::kAsGiven;
using simulation::kNeverImpatient;

constexpr int kPasses = 2;
constexpr double kRunsOfARow = 5;

/// A measure that the search has found must show this share of its price again, on other drivers.
constexpr double kShareOfPrice = 0.25;

template <typename Value>
const Value* known_in(const std::list<std::pair<Plan, Value>>& list, const Plan& plan) {
  const auto found =
      std::find_if(list.begin(), list.end(), [&](const auto& entry) { return entry.first == plan; });
  return found != list.end() ? &found->second : nullptr;
}

double gain_between(const std::array<Score, 2>& from, const std::array<Score, 2>& to) {
  const double weight = kWeights[kNeverImpatient];
  return gain_in_vehicles(from[0], to[0])
      .value_or((1 - weight) * share_saved(from[0].min_90, to[0].min_90) +
                weight *
                    gain_in_vehicles(from[1], to[1]).value_or(share_saved(from[1].min_90, to[1].min_90)));
}

}  // namespace

Ranking::Ranking(const simulation::Replications& drivers, double run_work, const Workers& workers,
                 const Monitor& monitor)
    : drivers_(drivers),
      network_(drivers.scenario().network),
      intersections_(intersections_of(network_)),
      run_work_(run_work),
      workers_(workers),
      monitor_(monitor) {}

std::size_t Ranking::affordable_rows() const {
  return static_cast<std::size_t>(kMostWorkOfRanking / kRunsOfARow / (1 + run_work_));
}

const Ranking::Pair& Ranking::runs_of(const Plan& plan) {
  if (const Pair* const known = known_in(in_order_, plan)) return *known;
  const auto streets = drivers_.streets_of(plan.reversals);
  Pair runs;
  workers_.run({[&] { runs[1] = drivers_.rough_middle(*streets, plan, kNeverImpatient, workers_, monitor_); },
                [&] { runs[0] = drivers_.rough_middle(*streets, plan, kAsGiven, workers_, monitor_); }});
  return in_order_.emplace_back(plan, runs).second;
}

Ranking::Order Ranking::order_of(const Plan& plan) {
  std::vector<Measure> waiting = measures_of(network_, intersections_, plan);
  if (waiting.size() < 2 || waiting.size() > affordable_rows()) return {waiting, waiting.size()};
  const Plan nothing{no_reversals(network_)};
  std::vector<Plan> singles{nothing};
  for (const Measure& measure : waiting) {
    if (known_in(alone_, with(nothing, measure)) == nullptr) singles.push_back(with(nothing, measure));
  }
  std::vector<Pair> runs(singles.size() > 1 ? singles.size() : 0);
  workers_.for_each(runs.size(), [&](std::size_t i) {
    const auto streets = drivers_.streets_of(singles[i].reversals);
    for (const Behaviour behaviour : {kAsGiven, kNeverImpatient}) {
      runs[i].at(behaviour == kAsGiven ? 0 : 1) = simulation::score(
          {*streets, singles[i], drivers_.coarse_homes()},
          drivers_.trial(behaviour, simulation::Replications::kFirstDrawOfRanking), monitor_);
    }
  });
  for (std::size_t i = 1; i < runs.size(); ++i)
    alone_.emplace_back(singles[i], gain_between(runs[0], runs[i]) /
                                        (kPostPrice + price_of(network_, intersections_, singles[i])));
  std::stable_sort(waiting.begin(), waiting.end(), [&](const Measure& a, const Measure& b) {
    return *known_in(alone_, with(nothing, a)) > *known_in(alone_, with(nothing, b));
  });

  Order order;
  Plan so_far = nothing;
  for (int pass = 0; pass < kPasses; ++pass) {
    for (Measure& measure : std::exchange(waiting, {})) {
      Plan next = with(so_far, measure);
      const double price =
          price_of(network_, intersections_, next) - price_of(network_, intersections_, so_far);
      const Pair& before = runs_of(so_far);
      const bool earns = gain_between(before, runs_of(next)) > kShareOfPrice * price;
      if (earns) so_far = std::move(next);
      (earns ? order.measures : waiting).push_back(std::move(measure));
    }
  }
  order.earning = order.measures.size();
  order.measures.insert(order.measures.end(), waiting.begin(), waiting.end());
  return order;
}

Plan Ranking::trimmed(const Plan& plan, const Plan& fixed) {
  const Order order = order_of(plan);
  Plan rest = plan;
  for (std::size_t i = order.earning; i < order.measures.size(); ++i) {
    if (without(fixed, order.measures[i]) == fixed) rest = without(std::move(rest), order.measures[i]);
  }
  return rest;
}

std::vector<RankedMeasure> Ranking::table(const Plan& plan, const Scores& nothing, const Scores& whole) {
  const Order order = order_of(plan);
  std::vector<RankedMeasure> rows;
  Plan so_far{no_reversals(network_)};
  std::optional<Pair> before = Pair{nothing[kAsGiven], nothing[kNeverImpatient]};
  for (const Measure& measure : order.measures) {
    so_far = with(std::move(so_far), measure);
    MeasureFigures& figures = rows.emplace_back(RankedMeasure{measure, {measure.kind}}).figures;
    std::optional<Pair> own;
    if (rows.size() == order.measures.size()) {
      own = {whole[kAsGiven], whole[kNeverImpatient]};
    } else if (rows.size() <= affordable_rows()) {
      own = runs_of(so_far);
    }
    if (own) figures.min_90 = own->front().min_90;
    if (own && drivers_.scenario().has_hazard) figures.caught = own->front().caught;
    if (own && before) {
      figures.saves_min = before->front().min_90 - own->front().min_90;
      figures.saves_never_min = before->back().min_90 - own->back().min_90;
    }
    before = own;
  }
  return rows;
}

}  // namespace contraflow::search
