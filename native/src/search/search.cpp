// Greedy, in rounds. Each round records the present plan, and asks each kind of measure for candidates. Every
// candidate gets one run, which is stopped once it cannot win. The best are then added one by one, each if it
// still earns its place for all behaviours, with other drivers. Now and then every measure must earn its
// place again.
#include "search/search.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "model/junctions.hpp"
#include "search/candidates.hpp"
#include "search/plan_scorer.hpp"

namespace contraflow::search {
namespace {

using simulation::kAsGiven;
using simulation::kNeverImpatient;

/// The measures are pruned once this share of the work is done, and again at the end.
constexpr double kFirstPruning = 0.45;

/// It ends after so many rounds in a row that find nothing.
constexpr int kMostIdleRounds = 3;

class Search {
 public:
  Search(const simulation::Replications& drivers, const SearchInput& input, const Limits& limits,
         const Workers& workers, const Monitor& monitor)
      : network_(drivers.scenario().network),
        input_(input),
        limits_(limits),
        workers_(workers),
        monitor_(monitor),
        intersections_(intersections_of(network_)),
        stretches_(network_, Junctions(network_)),
        scorer_(drivers, workers, monitor),
        plan_(input.fixed) {
    for (NodeId id; id < network_.nodes.size(); ++id) {
      const Control control = network_.nodes[id].control;
      if (control == Control::signal || control == Control::assumed_signal)
        signals_.emplace(intersections_[id], id);
    }
  }

  Plan run() && {
    scorer_.expect_no_more_than(plan_);
    nothing_ = scores_ = scorer_.scores_of(plan_).value_or(Scores());
    run_work_ = scorer_.work() / simulation::kBehaviours;
    budget_ = std::min(kMostWork, kRuns * run_work_);
    if (input_.may_reverse) start_from_the_best_case();
    bool pruned = false;
    for (int idle = 0;
         idle < kMostIdleRounds && affords(kReversalsTried + simulation::kBehaviours * count_measures());
         ++round_) {
      idle = improve() ? 0 : idle + 1;
      if (!pruned && (scorer_.work() > kFirstPruning * budget_ || idle == kMostIdleRounds)) {
        pruned = true;
        if (prune()) idle = 0;
      }
    }
    if (changed_) prune();
    return std::move(plan_);
  }

 private:
  /// A candidate's legs and nodes.
  using Key = std::tuple<MeasureKind, std::vector<Leg>, std::vector<NodeId>, std::vector<Leg>>;

  bool affords(std::size_t runs) const {
    monitor_.report(std::min(1.0, scorer_.work() / budget_));
    return scorer_.work() + static_cast<double>(runs) * run_work_ <= budget_;
  }

  std::size_t count_measures() const { return measures_of(network_, intersections_, plan_).size(); }
  double price(const Plan& plan) const { return price_of(network_, intersections_, plan); }

  /// The plan with a change. An officer who must stand at a signal anyway takes it over, one whose corridor
  /// has gone leaves, and no barrier stays on a road that is now closed.
  Plan changed(const Plan& plan, const Candidate& candidate) const {
    Plan next = with(without(plan, candidate.drop), candidate.add);
    if (next.reversals == plan.reversals) return next;
    const std::vector<NodeId> before = posts_of(network_, intersections_, {plan.reversals});
    const std::vector<NodeId> after = posts_of(network_, intersections_, {next.reversals});
    const auto holds = [](const std::vector<NodeId>& posts, NodeId post) {
      return std::binary_search(posts.begin(), posts.end(), post);
    };
    Measure leaving{MeasureKind::officer};
    std::set<NodeId> directed;
    for (const NodeId node : next.officers) {
      directed.insert(intersections_[node]);
      if (holds(before, intersections_[node]) && !holds(after, intersections_[node]) &&
          !network_.nodes[node].kept_officer)
        leaving.officers.push_back(node);
    }
    Measure coming{MeasureKind::officer};
    for (const NodeId post : after) {
      if (!holds(before, post) && signals_.count(post) > 0 && directed.count(post) == 0)
        coming.officers.push_back(signals_.at(post));
    }
    for (const Leg leg : plan.diversions) {
      const Measure barrier{MeasureKind::divert, {leg}};
      if (next.reversals[leg.road] != plan.reversals[leg.road] && !is_kept(network_, barrier))
        next = without(std::move(next), barrier);
    }
    return with(without(std::move(next), leaving), coming);
  }

  /// Takes a plan if it earns its price against the present one.
  bool try_plan(Plan plan) {
    if (plan == plan_ || !limits_.cover(plan)) return false;
    const std::optional<Scores> scores = scorer_.scores_of(plan);
    if (!scores || gain(scores_, *scores, nothing_) <= price(plan) - price(plan_)) return false;
    plan_ = std::move(plan);
    scores_ = *scores;
    scorer_.settle_on(plan_);
    changed_ = true;
    return true;
  }

  void draw_again() {
    scorer_.draw_again();
    scores_ = scorer_.scores_of(plan_).value_or(scores_);
  }

  /// What is new in them, as one measure.
  Measure measure_of(const Reversals& reversals, const std::vector<RoadId>& roads) const {
    Measure measure;
    for (const RoadId id : roads) {
      if (!network_.roads[id].kept && allows(network_.roads[id], reversals[id]))
        measure.legs.push_back(leg_along(id, reversals[id]));
    }
    return measure;
  }

  /// Its corridors are not pruned yet, since some pay only once other bottlenecks have been eased.
  void start_from_the_best_case() {
    std::vector<Candidate> wholes;
    for (const Reversals& reversals : input_.suggestions) {
      Measure whole;
      for (const std::vector<RoadId>& roads : corridors_of(network_, reversals)) {
        const Measure corridor = measure_of(reversals, roads);
        whole.legs.insert(whole.legs.end(), corridor.legs.begin(), corridor.legs.end());
        const auto is_it = [&](const Candidate& known) { return known.add.legs == corridor.legs; };
        if (!corridor.legs.empty() && std::none_of(suggested_.begin(), suggested_.end(), is_it))
          suggested_.push_back({corridor});
      }
      if (!whole.legs.empty() && limits_.cover(changed(plan_, {whole})) &&
          (wholes.empty() || affords(simulation::kBehaviours * wholes.size())))
        wholes.push_back({whole});
    }
    const Plan start = plan_;
    const std::vector<Candidate> best = wholes.size() > 1 ? screened(wholes, scores_, -kNoMinute) : wholes;
    for (std::size_t i = 0; i < std::min<std::size_t>(2, best.size()); ++i) try_plan(changed(start, best[i]));
  }

  /// Those that gain more than the least in one run, less their price, the best first.
  std::vector<Candidate> screened(const std::vector<Candidate>& candidates, const Scores& rivals,
                                  double least) {
    std::vector<std::pair<double, std::size_t>> gains(candidates.size());
    workers_.for_each(candidates.size(), [&](std::size_t i) {
      const Plan plan = changed(plan_, candidates[i]);
      const simulation::Behaviour behaviour = candidates[i].shows_in;
      const double extra = price(plan) - price(plan_);
      Score rival = rivals.at(behaviour);
      rival.tail_min *= 1 - std::max(least, -1.0) - std::min(0.0, extra);
      const std::optional<Score> score = scorer_.race(plan, behaviour, rival);
      // The drivers as given stand for the informed too.
      const double weight = behaviour == kAsGiven ? 1 : 1.5 * kWeights.at(behaviour);
      gains[i] = {score ? extra - weight * gain(rivals.at(behaviour), *score) : kNoMinute, i};
    });
    std::sort(gains.begin(), gains.end());
    std::vector<Candidate> best;
    for (const auto& [loss, i] : gains) {
      if (-loss > least) best.push_back(candidates[i]);
    }
    return best;
  }

  /// Adds the first so many that are new, or have had their rest.
  void take(std::vector<Candidate>& chosen, const std::vector<Candidate>& offered, std::size_t most) {
    for (const Candidate& candidate : offered) {
      if (most == 0) return;
      const Key key{candidate.add.kind, candidate.add.legs, candidate.add.officers, candidate.drop.legs};
      if (const auto tried = tried_.find(key);
          tried != tried_.end() && round_ < tried->second + kRoundsOfRest)
        continue;
      const Plan plan = changed(plan_, candidate);
      if (plan == plan_ || !limits_.cover(plan)) continue;
      tried_[key] = round_;
      chosen.push_back(candidate);
      --most;
    }
  }

  bool improve() {
    scorer_.draw_again();
    const simulation::Streets& streets = scorer_.settle_on(plan_);
    Plan all_staffed = plan_;
    all_staffed.officers.clear();
    for (const RightOfWay::Intersection& each : streets.right_of_way.intersections)
      all_staffed.officers.push_back(each.nodes.front());
    Simulation as_given;
    Simulation habitual;
    Simulation staffed;
    std::vector<Candidate> diversions;
    workers_.run(
        {[&] {
           habitual = scorer_.record(plan_, kNeverImpatient);
           diversions = diversions_to_try({streets, intersections_, plan_, habitual}, kDiversionsTried);
         },
         [&] { as_given = scorer_.record(plan_, kAsGiven); },
         [&] { staffed = scorer_.record(all_staffed, kAsGiven); }});
    const Situation now{streets, intersections_, plan_, as_given};
    std::vector<Candidate> candidates;
    if (input_.may_reverse) {
      take(candidates, reversals_to_try(now, stretches_), kReversalsTried);
      take(candidates, extensions_to_try(now, stretches_), kReversalsTried / 2);
      take(candidates, suggested_, kReversalsTried / 4);
      std::rotate(
          suggested_.begin(),
          suggested_.begin() + static_cast<std::ptrdiff_t>(std::min(suggested_.size(), kReversalsTried / 4)),
          suggested_.end());
    }
    take(candidates, diversions_from_the_hazard(now, kDiversionsTried), kDiversionsTried);
    take(candidates, diversions, kDiversionsTried);
    take(candidates, teams_to_try(now, staffed), kOfficersTried);
    take(candidates, officers_to_try(now), kOfficersTried);
    std::vector<Candidate> best = screened(candidates, {as_given, Score(), habitual}, 0);
    if (best.empty()) return false;

    best.resize(std::min(best.size(), kConfirmed));
    draw_again();
    bool improved = false;
    for (const Candidate& candidate : best) improved = try_plan(changed(plan_, candidate)) || improved;
    return improved;
  }

  /// Drops the measures that no longer earn their place. Returns whether there were any.
  bool prune() {
    std::vector<Measure> measures;
    for (Measure& measure : measures_of(network_, intersections_, plan_)) {
      const bool fixed =
          is_kept(network_, measure) || (measure.kind == MeasureKind::reverse && !input_.may_reverse);
      if (!fixed) measures.push_back(std::move(measure));
    }
    changed_ = false;
    if (measures.empty() || scorer_.work() + static_cast<double>(measures.size()) * run_work_ > 2 * budget_)
      return false;
    draw_again();
    std::vector<Candidate> drops;
    drops.reserve(measures.size());
    for (const Measure& measure : measures)
      drops.push_back({{}, measure, measure.kind == MeasureKind::divert ? kNeverImpatient : kAsGiven});
    drops = screened(drops, scores_, 0);
    if (drops.empty()) return false;
    draw_again();
    for (const Candidate& drop : drops) try_plan(changed(plan_, drop));
    return std::exchange(changed_, false);
  }

  const Network& network_;
  const SearchInput& input_;
  const Limits& limits_;
  const Workers& workers_;
  const Monitor& monitor_;
  const IdVector<NodeId, NodeId> intersections_;
  const Stretches stretches_;
  std::map<NodeId, NodeId> signals_;  ///< By intersection.
  PlanScorer scorer_;
  Plan plan_;
  Scores scores_;
  Scores nothing_;
  bool changed_ = false;  ///< Since the last pruning.
  std::vector<Candidate> suggested_;
  std::map<Key, int> tried_;  ///< With the round.
  int round_ = 0;
  double run_work_ = 0;
  double budget_ = 0;
};

}  // namespace

Plan find_measures(const simulation::Replications& drivers, const SearchInput& input, const Limits& limits,
                   const Workers& workers, const Monitor& monitor) {
  return Search(drivers, input, limits, workers, monitor).run();
}

}  // namespace contraflow::search
