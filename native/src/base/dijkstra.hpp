#pragma once

#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/ids.hpp"
#include "base/work.hpp"

namespace contraflow {

/// Dijkstra's search for shortest paths, over ids of any kind. The caller offers the starts, then takes each
/// next() vertex and offers its neighbours. Starting anew costs only as much as the last search touched, so
/// one object serves thousands of small searches.
template <typename Vertex, typename Distance, typename Via = std::uint32_t>
class Dijkstra {
 public:
  /// For integers it leaves room to add to, without overflow.
  static constexpr Distance kUnreached = [] {
    if constexpr (std::is_floating_point_v<Distance>)
      return std::numeric_limits<Distance>::infinity();
    else
      return Distance(std::int64_t{1} << 60);
  }();
  static constexpr Via kNoVia = Via(~std::uint32_t{0});

  explicit Dijkstra(std::size_t vertices) : distance_(vertices, kUnreached), via_(vertices) {}

  void clear() {
    count_work();
    counted_ = 0;
    work_ += touched_.size();
    for (const Vertex v : touched_) distance_[v] = kUnreached;
    touched_.clear();
    heap_.clear();
  }

  /// Offers a way to v. `via` is whatever the caller needs to retrace it.
  void offer(Vertex v, Distance distance, Via via = kNoVia) {
    if (distance >= distance_[v]) return;
    if (distance_[v] == kUnreached) touched_.push_back(v);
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
  Via via(Vertex v) const { return via_[v]; }
  const IdVector<Vertex, Via>& vias() const { return via_; }
  const std::vector<Vertex>& touched() const { return touched_; }
  const IdVector<Vertex, Distance>& distances() const { return distance_; }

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
    WorkCounter::count(Step::search, touched_.size() - std::exchange(counted_, touched_.size()));
  }

  IdVector<Vertex, Distance> distance_;
  IdVector<Vertex, Via> via_;
  std::vector<Vertex> touched_;
  std::vector<Entry> heap_;
  std::size_t work_ = 0;
  std::size_t counted_ = 0;
};

}  // namespace contraflow
