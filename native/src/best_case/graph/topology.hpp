#pragma once

#include <cstdint>
#include <vector>

#include "base/dijkstra.hpp"
#include "base/ids.hpp"

namespace contraflow::solver {

using Vertex = Id<struct VertexTag>;
using Arc = Id<struct ArcTag>;
constexpr Vertex kNoVertex{~std::uint32_t{0}};
constexpr Arc kNoArc{~std::uint32_t{0}};

template <typename Value>
using PerVertex = IdVector<Vertex, Value>;
template <typename Value>
using PerArc = IdVector<Arc, Value>;

/// Over ticks or costs. What it does not reach is at kUnlimited.
template <typename Distance>
using PathSearch = Dijkstra<Vertex, Distance, Arc>;

/// A graph in flat arrays. Every edge is two arcs, one each way, which are each other's residual partner:
/// flow along one adds to the residual capacity of the other. The arcs into a vertex are the partners of
/// those that leave it.
class Topology {
 public:
  struct Edge {
    Vertex from;
    Vertex to;
  };

  Topology(std::size_t vertex_total, const std::vector<Edge>& edges);

  std::uint32_t vertex_count() const { return static_cast<std::uint32_t>(first_.size() - 1); }
  std::uint32_t arc_count() const { return static_cast<std::uint32_t>(head.size()); }
  IdRange<Vertex> vertices() const { return {Vertex(0), Vertex(vertex_count())}; }
  IdRange<Arc> arcs() const { return {Arc(0), Arc(arc_count())}; }
  IdRange<Arc> arcs_from(Vertex v) const { return {first_[v], first_[v + 1]}; }
  Vertex tail(Arc arc) const { return head[partner[arc]]; }

  /// The arc from that edge's `from` to its `to`.
  Arc arc_of_edge(std::size_t edge) const { return forward_[edge]; }

  PerArc<Vertex> head;
  PerArc<Arc> partner;

 private:
  PerVertex<Arc> first_;
  std::vector<Arc> forward_;
};

}  // namespace contraflow::solver
