#pragma once

#include "search/limits.hpp"
#include "simulate/replications.hpp"

namespace contraflow::search {

struct Brief {
  Plan fixed;                          ///< What any plan must hold.
  bool may_reverse = true;             ///< Whether it may reverse more than that.
  std::vector<Reversals> suggestions;  ///< The best case's, the likeliest first.
};

/// Adds the measures that earn their place in the simulation. It strands nobody whom the fixed ones do not.
Plan find_measures(const simulation::Replications& drivers, const Brief& brief, const Limits& limits,
                   const Workers& workers, const Monitor& monitor);

}  // namespace contraflow::search
