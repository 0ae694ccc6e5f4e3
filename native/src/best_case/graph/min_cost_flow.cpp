// Cost-scaling push-relabel (Goldberg and Tarjan) with global updates. A vertex's potential is its cost of
// reaching the sink, and excess moves along residual arcs of negative reduced cost. Invariant within
// refine(): the flow is epsilon-optimal, that is, no residual arc has a reduced cost below -epsilon.
#include "best_case/graph/flows.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "base/invariant.hpp"
#include "base/work.hpp"

namespace contraflow::solver {
namespace {

/// There is a bucket for each vertex, and these besides.
constexpr std::uint32_t kSpareSteps = 4096;

}  // namespace

MinCostFlow::MinCostFlow(std::size_t vertices, const std::vector<Topology::Edge>& edges,
                         const MinCostTuning& tuning)
    : tuning_(tuning),
      graph_(vertices, edges),
      residual_(graph_.arc_count()),
      cost_(graph_.arc_count()),
      supply_(vertices),
      excess_(vertices),
      potential_(vertices),
      steps_(vertices) {}

void MinCostFlow::set_supply(Vertex v, Volume supply) {
  excess_[v] += supply - supply_[v];
  excess_.back() -= supply - supply_[v];
  supply_[v] = supply;
}

void MinCostFlow::set_edge(std::size_t edge, Volume capacity, std::int64_t cost) {
  const Arc arc = graph_.arc_of_edge(edge);
  residual_[arc] = capacity - flow(edge);
  if (residual_[arc] < 0) push(graph_.tail(arc), arc, residual_[arc]);
  cost_[arc] = cost;
  cost_[graph_.partner[arc]] = -cost;
}

void MinCostFlow::solve(std::int64_t tolerance, const Monitor& monitor) {
  const double cold =
      static_cast<double>(tuning_.cold_epsilon * tolerance) / tuning_.coarseness(graph_.vertex_count());
  epsilon_ = epsilon_ == 0 ? std::llround(cold) : tolerance;
  for (; epsilon_ >= 2 * tolerance; epsilon_ /= tuning_.scaling) refine(monitor);
  epsilon_ = tolerance;
  refine(monitor);
}

void MinCostFlow::push(Vertex from, Arc arc, Volume amount) {
  residual_[arc] -= amount;
  residual_[graph_.partner[arc]] += amount;
  excess_[from] -= amount;
  excess_[graph_.head[arc]] += amount;
  ++pushes_;
}

void MinCostFlow::refine(const Monitor& monitor) {
  for (const Vertex v : graph_.vertices()) {
    for (const Arc arc : graph_.arcs_from(v)) {
      if (residual_[arc] > 0 && reduced_cost(v, arc) < -epsilon_) push(v, arc, residual_[arc]);
    }
  }
  std::vector<Vertex> current;
  do {
    monitor.check();
    update_potentials();
    // The first pass takes every vertex, far ones first, so that excess gathers on its way.
    for (auto v = order_.rbegin(); v != order_.rend(); ++v) {
      if (excess_[*v] > 0) discharge(*v);
    }
    active_.clear();
    for (const Vertex v : graph_.vertices()) {
      if (excess_[v] > 0) active_.push_back(v);
    }
    for (std::size_t work = 0; !active_.empty() && work <= graph_.vertex_count() / 2;) {
      current.swap(active_);
      active_.clear();
      for (const Vertex v : current) work += discharge(v);
    }
  } while (!active_.empty());
  assert(is_epsilon_optimal());
  WorkCounter::count(Step::push, std::exchange(pushes_, 0));
}

bool MinCostFlow::is_epsilon_optimal() const {
  for (const Arc arc : graph_.arcs()) {
    if (residual_[arc] < 0 || (residual_[arc] > 0 && reduced_cost(graph_.tail(arc), arc) < -epsilon_))
      return false;
  }
  return true;
}

// Raises every potential, by whole steps of epsilon, until its vertex has an admissible path to a deficit.
// Buckets of steps take the place of a heap. Vertices beyond the last bucket are only raised that far.
void MinCostFlow::update_potentials() {
  const std::uint32_t most = graph_.vertex_count() + kSpareSteps;
  std::size_t waiting = 0;
  buckets_.resize(std::max<std::size_t>(1, buckets_.size()));
  for (const Vertex v : graph_.vertices()) {
    steps_[v] = excess_[v] < 0 ? 0 : most;
    if (excess_[v] < 0) buckets_[0].push_back(v);
    if (excess_[v] > 0) ++waiting;
  }
  order_.clear();
  const double per_cost = 1 / static_cast<double>(epsilon_);
  std::uint32_t level = 0;
  bool cut_short = false;
  for (; level < buckets_.size() && waiting > 0; level += waiting > 0 ? 1 : 0) {
    for (std::size_t i = 0; i < buckets_[level].size(); ++i) {
      const Vertex v = buckets_[level][i];
      if (steps_[v] != level) continue;
      order_.push_back(v);
      waiting -= excess_[v] > 0 ? 1 : 0;
      for (const Arc arc : graph_.arcs_from(v)) {
        const Vertex w = graph_.head[arc];
        if (steps_[w] <= level || residual_[graph_.partner[arc]] == 0) continue;
        const std::int64_t slack = epsilon_ - reduced_cost(v, arc);
        auto more = static_cast<std::int64_t>(static_cast<double>(slack) * per_cost);
        more += static_cast<int>((more + 1) * epsilon_ <= slack) - static_cast<int>(more * epsilon_ > slack);
        cut_short = cut_short || level + more >= most;
        if (level + more >= steps_[w]) continue;
        steps_[w] = static_cast<std::uint32_t>(level + more);
        if (steps_[w] >= buckets_.size()) buckets_.resize(steps_[w] + 1);
        buckets_[steps_[w]].push_back(w);
      }
    }
  }
  ensure(waiting == 0 || cut_short, "all the supply of a static flow can reach the sink");
  for (const Vertex v : graph_.vertices())
    potential_[v] += epsilon_ * (waiting > 0 ? steps_[v] : std::min(level, steps_[v]));
  for (std::vector<Vertex>& bucket : buckets_) bucket.clear();
  WorkCounter::count(Step::search, order_.size());
}

// Returns the number of times it raised the potential.
std::size_t MinCostFlow::discharge(Vertex v) {
  for (std::size_t raised = 0;; ++raised) {
    std::int64_t lowest = kUnlimited;
    for (const Arc arc : graph_.arcs_from(v)) {
      if (residual_[arc] == 0) continue;
      const Vertex w = graph_.head[arc];
      if (potential_[w] + cost_[arc] >= potential_[v]) {
        lowest = std::min(lowest, potential_[w] + cost_[arc]);
        continue;
      }
      const Volume amount = std::min(excess_[v], residual_[arc]);
      if (excess_[w] <= 0 && excess_[w] + amount > 0) active_.push_back(w);
      push(v, arc, amount);
      if (excess_[v] == 0) return raised;
    }
    potential_[v] = lowest + epsilon_;
  }
}

}  // namespace contraflow::solver
