#pragma once

#include "model/result.hpp"

namespace contraflow::solver {

/// What the plan asks of the police: its posts, barriers and diversions, and what each measure needs of them.
/// Without a simulation it also lists the measures, with the corridors in the order of their best-case worth.
void list_duties(Result& result);

}  // namespace contraflow::solver
