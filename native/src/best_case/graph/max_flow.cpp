// Push-relabel (Goldberg and Tarjan) in waves, with global relabelling. Each wave starts at the far end and
// takes the labels in falling order, so that excess gathers on its way and moves in bulk. What is pushed back
// waits for the next wave.
// Invariant: a label never exceeds the number of arcs to the nearest vertex with room.
#include "best_case/graph/flows.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "base/work.hpp"

namespace contraflow::solver {
namespace {

/// In a larger graph most of the time goes to waiting for memory, unless it is asked for ahead, for so many
/// vertices at a time.
constexpr std::uint32_t kArcsInCache = 150'000;
constexpr std::size_t kBatch = 64;

class PushRelabel {
 public:
  PushRelabel(const Topology& graph, MaxFlow& flow)
      : graph_(graph),
        residual_(flow.residual),
        excess_(flow.excess),
        label_(graph.vertex_count()),
        order_(graph.vertex_count() + 1) {}

  void run(const Monitor& monitor) {
    for (relabel_all(); !waiting_.empty(); relabel_all()) {
      monitor.check();
      // Labels drift from the truth as they are raised one by one; renew them once that has cost half as
      // much as renewing does.
      for (std::size_t work = 0; !waiting_.empty() && work < reached_ / 2 + 16;) work += wave();
      assert(labels_are_valid());
      if (waiting_.empty()) break;
    }
    WorkCounter::count(Step::push, pushes_);
  }

 private:
  bool labels_are_valid() const {
    for (const Arc arc : graph_.arcs()) {
      if (residual_[arc] > 0 && label_[graph_.tail(arc)] > label_[graph_.head[arc]] + 1) return false;
    }
    return true;
  }

  void relabel_all() {
    const std::uint32_t unreached = graph_.vertex_count();
    std::size_t end = 0;
    for (const Vertex v : graph_.vertices()) {
      label_[v] = excess_[v] < 0 ? 0 : unreached;
      if (excess_[v] < 0) order_[end++] = v;
    }
    // Whether an arc leads anywhere new cannot be guessed, so this loop does without a branch.
    for (std::size_t i = 0; i < end; ++i) {
      if (beyond_cache_ && i % kBatch == 0) fetch(&order_[i], &order_[std::min(end, i + kBatch)]);
      const std::uint32_t label = label_[order_[i]] + 1;
      for (const Arc arc : graph_.arcs_from(order_[i])) {
        const Vertex w = graph_.head[arc];
        const std::uint32_t known = label_[w];
        const auto is_new = static_cast<std::uint32_t>(known == unreached) &
                            static_cast<std::uint32_t>(residual_[graph_.partner[arc]] != 0);
        label_[w] = known + ((label - known) & -is_new);
        order_[end] = w;
        end += is_new;
      }
    }
    reached_ = end;
    WorkCounter::count(Step::search, end);
    waiting_.clear();
    for (const Vertex v : graph_.vertices()) {
      if (excess_[v] > 0 && label_[v] < unreached) waiting_.push_back(v);
    }
  }

  void fetch(const Vertex* first, const Vertex* last) const {
    for (const Vertex* v = first; v != last; ++v) {
      const Arc arc = graph_.arcs_from(*v).first;
      __builtin_prefetch(graph_.head.data() + arc);
      __builtin_prefetch(graph_.partner.data() + arc);
      __builtin_prefetch(residual_.data() + arc);
      __builtin_prefetch(residual_.data() + graph_.arcs_from(*v).last - 1);
    }
    for (const Vertex* v = first; v != last; ++v) {
      for (const Arc arc : graph_.arcs_from(*v)) {
        __builtin_prefetch(&label_[graph_.head[arc]]);
        __builtin_prefetch(&residual_[graph_.partner[arc]]);
      }
    }
  }

  /// Returns the number of times it raised a label.
  std::size_t wave() {
    level_ = 0;
    for (const Vertex v : waiting_) level_ = std::max(level_, label_[v]);
    if (levels_.size() <= level_) levels_.resize(level_ + 1);
    for (const Vertex v : waiting_) levels_[label_[v]].push_back(v);
    waiting_.clear();
    std::size_t raised = 0;
    for (;; --level_) {
      std::vector<Vertex>& level = levels_[level_];
      for (std::size_t i = 0; i < level.size(); ++i) {
        if (beyond_cache_ && i % kBatch == 0)
          fetch(&level[i], level.data() + std::min(level.size(), i + kBatch));
        raised += discharge(level[i]);
      }
      level.clear();
      if (level_ == 0) return raised;
    }
  }

  std::size_t discharge(Vertex v) {
    const std::uint32_t unreached = graph_.vertex_count();
    for (std::size_t raised = 0;; ++raised) {
      if (label_[v] >= unreached) return raised;
      std::uint32_t lowest = unreached;
      for (const Arc arc : graph_.arcs_from(v)) {
        if (residual_[arc] == 0) continue;
        const Vertex w = graph_.head[arc];
        if (label_[w] >= label_[v]) {
          lowest = std::min(lowest, label_[w]);
          continue;
        }
        const Volume amount = std::min(excess_[v], residual_[arc]);
        residual_[arc] -= amount;
        residual_[graph_.partner[arc]] += amount;
        ++pushes_;
        if (excess_[w] <= 0 && excess_[w] + amount > 0)
          label_[w] < level_ ? levels_[label_[w]].push_back(w) : waiting_.push_back(w);
        excess_[w] += amount;
        excess_[v] -= amount;
        if (excess_[v] == 0) return raised;
      }
      label_[v] = std::min(unreached, lowest + 1);
    }
  }

  const Topology& graph_;
  PerArc<Volume>& residual_;
  PerVertex<Volume>& excess_;
  PerVertex<std::uint32_t> label_;
  std::vector<Vertex> waiting_;              ///< Those with excess that this wave has passed.
  std::vector<std::vector<Vertex>> levels_;  ///< The others, by their labels.
  std::uint32_t level_ = 0;
  std::vector<Vertex> order_;
  std::size_t reached_ = 0;
  std::size_t pushes_ = 0;
  const bool beyond_cache_ = graph_.arc_count() > kArcsInCache;
};

}  // namespace

Volume MaxFlow::drain(const Monitor& monitor) {
  PushRelabel(*topology_, *this).run(monitor);
  Volume stuck = 0;
  for (const Volume amount : excess) stuck += std::max<Volume>(0, amount);
  return stuck;
}

std::vector<Vertex> MaxFlow::source_side() const {
  std::vector<Vertex> side;
  PerVertex<std::uint8_t> seen(excess.size());
  for (const Vertex v : topology_->vertices()) {
    if (excess[v] <= 0) continue;
    seen[v] = 1;
    side.push_back(v);
  }
  for (std::size_t i = 0; i < side.size(); ++i) {
    for (const Arc arc : topology_->arcs_from(side[i])) {
      const Vertex w = topology_->head[arc];
      if (seen[w] || residual[arc] == 0) continue;
      seen[w] = 1;
      side.push_back(w);
    }
  }
  return side;
}

}  // namespace contraflow::solver
