#include <catch2/catch.hpp>

#include "model/options.hpp"
#include "model/plan.hpp"

using namespace contraflow;

namespace {

template <typename Vector, typename Index, typename = void>
constexpr bool kSubscripts = false;
template <typename Vector, typename Index>
constexpr bool kSubscripts<Vector, Index, std::void_t<decltype(std::declval<Vector&>()[Index()])>> = true;

static_assert(kSubscripts<Roads, RoadId> && kSubscripts<Nodes, NodeId> && kSubscripts<Reversals, RoadId>);
static_assert(!kSubscripts<Roads, NodeId> && !kSubscripts<const Nodes, RoadId> &&
              !kSubscripts<Reversals, NodeId>);
static_assert(!std::is_constructible_v<NodeId, RoadId>);

}  // namespace

TEST_CASE("The table of options is whole, and its defaults pass its own checks") {
  for (const Option& option : all_options()) {
    REQUIRE(find_option(option.name) == &option);
    if (option.needs != nullptr) REQUIRE(find_option(option.needs) != nullptr);
    if (option.excludes != nullptr) REQUIRE(find_option(find_option(option.excludes)->excludes) == &option);
  }
  REQUIRE_NOTHROW(check_options({}));
}

TEST_CASE("Clearing an option clears those that need it") {
  PlanOptions options;
  options.population = options.population_field = options.boundaries = options.join = options.zone = "x";
  clear_option(*find_option("population"), options);
  REQUIRE((options.population + options.population_field + options.boundaries + options.join).empty());
  REQUIRE(options.zone == "x");
}
