// The options that scoring a plan again needs, as rows of its `settings`.
#pragma once

#include "io/planfile/plan_reader.hpp"

namespace contraflow::io {

void store_method(const MethodOptions& method, Settings& settings);

/// What the file lacks has its default. Throws InputError for a value that someone has spoilt.
MethodOptions method_in(const PlanReader& file);

}  // namespace contraflow::io
