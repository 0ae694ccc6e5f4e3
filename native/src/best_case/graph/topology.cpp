#include "best_case/graph/topology.hpp"

#include <numeric>

namespace contraflow::solver {

Topology::Topology(std::size_t vertex_total, const std::vector<Edge>& edges)
    : head(2 * edges.size()), partner(2 * edges.size()), first_(vertex_total + 1) {
  PerVertex<std::uint32_t> next(vertex_total + 1);
  for (const Edge& edge : edges) {
    ++next[edge.from + 1];
    ++next[edge.to + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (std::size_t i = 0; i < next.size(); ++i) first_[i] = Arc(next[i]);
  forward_.reserve(edges.size());
  for (const Edge& edge : edges) {
    const Arc there(next[edge.from]++);
    const Arc back(next[edge.to]++);
    head[there] = edge.to;
    head[back] = edge.from;
    partner[there] = back;
    partner[back] = there;
    forward_.push_back(there);
  }
}

}  // namespace contraflow::solver
