#include <catch2/catch.hpp>

#include "lemon.hpp"
// After the rest of LEMON.
#include <mended_lemon/cost_scaling.h>

TEST_CASE("CostScaling solves the chain on which LEMON's own copy writes out of bounds") {
  using Digraph = lemon::SmartDigraph;
  Digraph chain;
  const Digraph::Node first = chain.addNode();
  Digraph::Node last = first;
  for (int i = 1; i < 7; ++i) {
    const Digraph::Node next = chain.addNode();
    chain.addArc(last, next);
    last = next;
  }
  using Solver = lemon::CostScaling<Digraph, std::int64_t>;
  Solver solver(chain);
  solver.upperMap(Digraph::ArcMap<std::int64_t>(chain, 100))
      .costMap(Digraph::ArcMap<std::int64_t>(chain, 60));
  REQUIRE(solver.stSupply(first, last, 10).run() == Solver::OPTIMAL);
  REQUIRE(solver.totalCost() == 3600);
}
