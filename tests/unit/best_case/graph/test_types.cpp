#include <catch2/catch.hpp>
#include <functional>
#include <type_traits>

#include "best_case/network/road_graph.hpp"
#include "networks.hpp"

using namespace contraflow;
using namespace contraflow::solver;

namespace {

template <typename Array, typename Index, typename = void>
constexpr bool kSubscripts = false;
template <typename Array, typename Index>
constexpr bool
    kSubscripts<Array, Index, std::void_t<decltype(std::declval<Array&>()[std::declval<Index>()])>> = true;

template <typename A, typename B>
constexpr bool kMixes = std::is_constructible_v<A, B> || std::is_assignable_v<A&, B> ||
                        std::is_invocable_v<std::equal_to<>, A, B>;

template <typename A, typename B>
constexpr bool kMixesInSums =
    kMixes<A, B> || std::is_invocable_v<std::plus<>, A, B> || std::is_invocable_v<std::minus<>, A, B> ||
    std::is_invocable_v<std::less<>, A, B>;

static_assert(kSubscripts<Rates, Arc> && !kSubscripts<Rates, Vertex> && !kSubscripts<Rates, RoadId>);
static_assert(kSubscripts<PerVertex<int>, Vertex> && !kSubscripts<PerVertex<int>, Arc>);
static_assert(!kSubscripts<PerVertex<int>, NodeId> && !kSubscripts<Roads, Arc> && !kSubscripts<Rates, Ticks>);
static_assert(kMixes<Arc, Arc> && !kMixes<Arc, Vertex> && !kMixes<Vertex, Arc> && !kMixes<Vertex, NodeId>);

static_assert(kMixesInSums<Ticks, Ticks> && !kMixesInSums<Ticks, Vertex>);
static_assert(!kMixesInSums<Ticks, Rate> && !kMixesInSums<Ticks, Volume> && !kMixesInSums<Rate, Volume>);
static_assert(!kMixesInSums<Rate, Ticks> && !kMixesInSums<Volume, Ticks> && !kMixesInSums<Volume, Rate>);
static_assert(!std::is_convertible_v<Ticks, std::int64_t> && !std::is_convertible_v<double, Ticks>);
static_assert(std::is_same_v<decltype(Rate() * Ticks()), Volume> && Rate(3) * Ticks(5) == 15);
static_assert(std::is_same_v<decltype(2 * (Ticks() + 1) / 3), Ticks>);
static_assert(std::is_same_v<decltype(Ticks(7) / Ticks(2)), std::int64_t>);
static_assert(!std::is_invocable_v<std::multiplies<>, Ticks, Ticks>);
static_assert(!std::is_invocable_v<std::multiplies<>, Ticks, double>);

static_assert(sizeof(Arc) == 4 && std::is_trivially_copyable_v<Arc>);
static_assert(sizeof(Ticks) == 8 && std::is_trivial_v<Ticks>);

}  // namespace

TEST_CASE("An arc's partner undoes it, and its leg joins the nodes of its ends") {
  const Scenario scenario = test::random_scenario(GENERATE(range(0, 10)), 8, 20);
  const RoadGraph graph(scenario);
  for (const Vertex v : graph.vertices()) {
    for (const Arc arc : graph.arcs_from(v)) {
      REQUIRE(graph.head[graph.partner[arc]] == v);
      REQUIRE(graph.partner[graph.partner[arc]] == arc);
      REQUIRE(start_of(scenario.network, graph.leg_of(arc)) == graph.node_of(v));
    }
  }
}
