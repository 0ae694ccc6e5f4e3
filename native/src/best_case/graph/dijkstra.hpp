#pragma once

#include <utility>
#include <vector>

#include "base/ledger.hpp"
#include "best_case/graph/topology.hpp"
#include "best_case/graph/units.hpp"

namespace contraflow::solver {

/// The bookkeeping of Dijkstra's search; the caller supplies the arcs. Starting anew costs only as much
/// as the last search touched, so one object serves thousands of small searches.
template <typename Distance>
class Dijkstra {
 public:
  explicit Dijkstra(std::size_t vertices) : distance_(vertices, kUnlimited), via_(vertices) {}

  void clear() {
    count_work();
    counted_ = 0;
    work_ += touched_.size();
    for (const Vertex v : touched_) distance_[v] = kUnlimited;
    touched_.clear();
    heap_.clear();
  }

  /// Offers a way to v. `via` is whatever the caller needs to retrace it.
  void offer(Vertex v, Distance distance, Arc via = kNoArc) {
    if (distance >= distance_[v]) return;
    if (distance_[v] == kUnlimited) touched_.push_back(v);
    distance_[v] = distance;
    via_[v] = via;
    heap_.emplace_back();
    raise(heap_.size() - 1, {distance, v});
  }

  /// Takes the nearest vertex that has not been taken. Returns false if none is left.
  bool next(Vertex& v) {
    while (!heap_.empty()) {
      const Entry entry = take_first();
      v = entry.vertex;
      if (entry.distance == distance_[v]) return true;
    }
    count_work();
    return false;
  }

  Distance distance(Vertex v) const { return distance_[v]; }
  Arc via(Vertex v) const { return via_[v]; }
  const PerVertex<Arc>& vias() const { return via_; }
  const std::vector<Vertex>& touched() const { return touched_; }
  const PerVertex<Distance>& distances() const { return distance_; }

  /// Vertices touched by all the searches before this one, weighted to compare with a breadth-first search's.
  std::size_t work() const { return 3 * work_; }

 private:
  struct Entry {
    Distance distance;
    Vertex vertex;
  };

  void raise(std::size_t hole, Entry entry) {
    for (; hole > 0 && entry.distance < heap_[(hole - 1) / 2].distance; hole = (hole - 1) / 2)
      heap_[hole] = heap_[(hole - 1) / 2];
    heap_[hole] = entry;
  }

  /// std::pop_heap branches on which child is less, and the processor guesses that wrongly half the time.
  Entry take_first() {
    const Entry first = heap_.front();
    std::size_t hole = 0;
    for (std::size_t child = 1; child + 1 < heap_.size(); child = 2 * hole + 1) {
      child += static_cast<std::size_t>(heap_[child + 1].distance < heap_[child].distance);
      heap_[hole] = heap_[child];
      hole = child;
    }
    const Entry last = heap_.back();
    heap_.pop_back();
    if (hole < heap_.size()) raise(hole, last);
    return first;
  }

  void count_work() {
    Ledger::count(Step::search, touched_.size() - std::exchange(counted_, touched_.size()));
  }

  PerVertex<Distance> distance_;
  PerVertex<Arc> via_;
  std::vector<Vertex> touched_;
  std::vector<Entry> heap_;
  std::size_t work_ = 0;
  std::size_t counted_ = 0;
};

}  // namespace contraflow::solver
